package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a JVM of its own can show. */
class ProcessTest {
    private static final Map<String, String> NO_PEERS =
            Map.of("KRYLANE_MKL", "/none", "KRYLANE_HYPRE", "/none", "KRYLANE_KLU", "/none");

    @Test
    void theVectorKernelsRunWithNothingOnStandardError() throws Exception {
        Run run = Run.process(Run.javaWithVectors(), NO_PEERS, "compare poisson2d:20 --rounds 1 --json");
        assertThat(run.err()).isEmpty();
        assertThat(run.json().get("versions").toString()).contains("-bit vectors");
        assertThat(run.results().subList(1, 6)).allSatisfy(peer -> {
            assertThat(peer.get("status").getAsString()).isEqualTo("missing");
            assertThat(peer.get("detail").getAsString()).contains("install-peers");
        });
    }

    /** The JVM is told to print, and so is the one that bench forks. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "solve poisson2d:9", "info poisson2d:9", "generate poisson2d:9 -o /dev/null",
                        "compare poisson2d:9 --rounds 1",
                "perm duct:6 --axis z", "darcy GRID --size 2x2x1 --cell 1x1x1", "study multigrid",
                        "tune poisson2d:9 --budget 0.1",
                "bench vector --matrix poisson2d:9 --rounds 1"
            })
    void standardOutputHoldsOneJsonObjectAndNothingElse(String command, @TempDir Path folder) throws Exception {
        Path grid = Files.writeString(folder.resolve("k.txt"), "1 2 3 4\n");
        Object[] words = Stream.of((command + " --json").split(" "))
                .map(word -> word.equals("GRID") ? grid : word)
                .toArray();
        Run run = Run.process(Run.javaWithVectors("-XX:+PrintCommandLineFlags"), Map.of(), words);
        assertThat(run.json().keySet()).isNotEmpty();
    }

    @Test
    void aFailedBenchmarkSaysWhyOnStandardErrorAlone() throws Exception {
        Run.process(Run.javaWithVectors("-Xmx32m"), NO_PEERS, "bench spmv --matrix poisson3d:100 --rounds 1 --json")
                .isRefusedWith("heap");
    }

    @Test
    void oneTaskOfASchedulerNeedsNoMpi() throws Exception {
        for (String rank : List.of("PMI_RANK", "PMIX_RANK")) {
            Run run =
                    Run.process(Run.javaWithVectors(), Map.of(rank, "0", "KRYLANE_MPI", "/none"), "solve poisson2d:9");
            assertThat(run.err()).isEmpty();
            assertThat(run.out()).contains("converged");
        }
    }

    @Test
    void oneOfSeveralRanksNeedsMpiForAllButHelp() throws Exception {
        Map<String, String> rank = Map.of("PMI_RANK", "1", "PMI_SIZE", "2", "KRYLANE_MPI", "/none");
        assertThat(Run.process(Run.java(), rank, "solve --help").out()).contains("Usage: krylane solve");
        assertThat(Run.process(Run.java(), rank, "--version").out()).startsWith("krylane");
        Run.process(Run.java(), rank, "solve poisson2d:9").isRefusedWith("one of several ranks, but Open MPI was not");
    }

    @Test
    void tasksThatWereStartedWithoutMpiSayThatTheyWorkAlone() throws Exception {
        Run run = Run.process(Run.javaWithVectors(), Map.of("SLURM_STEP_NUM_TASKS", "4"), "solve poisson2d:9");
        assertThat(run.status()).isZero();
        assertThat(run.err()).contains("one of 4 tasks", "works alone");
    }

    @Test
    void withoutTheVectorModuleThereIsOneWarningAndTheSameAnswer() throws Exception {
        Run run = Run.process(Run.java(), Map.of(), "solve diffusion3d:20 --json");
        assertThat(run.err()).containsOnlyOnce("--add-modules jdk.incubator.vector");
        assertThat(run.json().get("iterations"))
                .isEqualTo(Run.of("solve diffusion3d:20 --json").json().get("iterations"));
    }

    @Test
    void aMissingLibrarySaysHowToGetIt() throws Exception {
        Run.process(Run.javaWithVectors(), NO_PEERS, "solve poisson2d:9 --solver mkl-cg")
                .isRefusedWith("MKL was not found: run native-bridge/install-peers");
    }

    @Test
    void runningOutOfHeapGivesAdvice() throws Exception {
        Run.process(Run.javaWithVectors("-Xmx64m"), Map.of(), "solve poisson3d:90")
                .isRefusedWith("JAVA_OPTS=-Xmx");
    }

    @Test
    void aHeaderThatPromisesBillionsIsRefusedInASmallHeap(@TempDir Path folder) throws Exception {
        Path text = Files.writeString(
                folder.resolve("a"),
                "%%MatrixMarket matrix coordinate real general\n1000000000" + " 1000000000 2000000000\n1 1 1\n");
        Path binary = Files.write(
                folder.resolve("b"),
                ByteBuffer.allocate(16)
                        .putInt(1_211_216)
                        .putInt(1 << 30)
                        .putInt(1 << 30)
                        .putInt(1 << 30)
                        .array());
        for (Path file : List.of(text, binary)) {
            Run.process(Run.javaWithVectors("-Xmx256m"), Map.of(), "solve", file)
                    .isRefusedWith("more than the file can hold");
        }
    }

    @Test
    void aSignalWhileWritingLeavesTheOldFileAndNoOther(@TempDir Path folder) throws Exception {
        Path output = Files.writeString(folder.resolve("a.mtx.gz"), "old");
        List<String> command = new ArrayList<>(Run.javaWithVectors());
        command.addAll(List.of("generate", "diffusion3d:100", "-o", output.toString()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        while (process.isAlive() && folder.toFile().list().length == 1) {
            Thread.sleep(5);
        }
        process.toHandle().destroy();
        assertThat(process.waitFor()).isEqualTo(143);
        assertThat(process.getInputStream()).isEmpty();
        assertThat(folder.toFile().list()).containsExactly("a.mtx.gz");
        assertThat(output).hasContent("old");
    }

    @Test
    void withNoJdk25TheLauncherSaysSoInOneLine() throws Exception {
        Run.process(List.of("../krylane"), Map.of("KRYLANE_JDK", "/none"), "solve poisson2d:9")
                .isRefusedWith("needs JDK 25");
    }

    @Test
    @Timeout(120)
    void aLongFactorisationOnATerminalShowsItsShareOfTheWork() throws Exception {
        List<String> command = new ArrayList<>(Run.java("-Dkrylane.terminal=true", "-Xmx2g"));
        command.addAll(List.of("solve poisson3d:40 --precond lu --set ordering=natural --threads 1".split(" ")));
        Process slow = new ProcessBuilder(command).start();
        try (Scanner err = new Scanner(slow.getErrorStream(), StandardCharsets.UTF_8)) {
            assertThat(err.findWithinHorizon("\\rsolve +[1-9]\\d*% \\[.*factoring", 0))
                    .isNotNull();
        } finally {
            slow.destroy();
        }
    }

    @Test
    @Timeout(120)
    void aLongSolveOnATerminalShowsItsProgress() throws Exception {
        List<String> command = new ArrayList<>(Run.javaWithVectors("-Dkrylane.terminal=true"));
        command.addAll(
                List.of("solve poisson2d:600 --solver richardson --precond jacobi --max-iter 2000000000".split(" ")));
        Process endless = new ProcessBuilder(command).start();
        try (Scanner err = new Scanner(endless.getErrorStream(), StandardCharsets.UTF_8)) {
            assertThat(err.findWithinHorizon("\rsolve +\\d+% \\[.*it \\d+", 0)).isNotNull();
            assertThat(endless.getInputStream().available()).isZero();
        } finally {
            endless.destroy();
        }
    }
}
