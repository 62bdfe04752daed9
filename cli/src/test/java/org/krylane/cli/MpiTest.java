package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.krylane.io.MatrixFiles;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Launch;
import org.krylane.testing.Needs;

/**
 * The command line under real {@code mpirun}. Many JVMs on few cores would spend their time compiling vector code, so
 * most runs are scalar.
 */
class MpiTest {
    private static final String[] LIGHT = {"-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dkrylane.vector.bits=0"};

    @TempDir
    Path folder;

    private static Run on(int ranks, String[] options, Object... arguments) throws IOException, InterruptedException {
        return Run.process(
                Stream.concat(Launch.mpirun(ranks).stream(), Run.javaWithVectors(options).stream())
                        .toList(),
                Map.of(),
                arguments);
    }

    private static double number(Run run, String key) {
        assertThat(run.status()).as(run.err()).isZero();
        return run.json().get(key).getAsDouble();
    }

    @Test
    void iterationsStayWithinThirtyPerCentOfOneProcess() throws Exception {
        String solve = "solve poisson3d:128 --threads 1 --json";
        String perm = "perm core:64 --axis z --threads 1 --json";
        Run flow = Run.of(perm);
        double iterations = number(Run.of(solve), "iterations");
        for (int ranks : new int[] {2, 3, 4, 8}) {
            assertThat(number(on(ranks, LIGHT, solve), "iterations")).isLessThanOrEqualTo(1.3 * iterations);
            Run spread = on(ranks, LIGHT, perm);
            assertThat(number(spread, "iterations")).isLessThanOrEqualTo(1.3 * number(flow, "iterations"));
            assertThat(spread.permeability("z")).isCloseTo(flow.permeability("z"), withinPercentage(1e-4));
        }
    }

    /** A heap that four ranks fit in, and two and a half times which one process does not. */
    @Test
    void eachOfFourRanksNeedsAtMostFortyPerCentOfTheHeap() throws Exception {
        for (String command : List.of("solve diffusion3d:128 --json", "perm core:100 --axis z --tol 1e-3 --json")) {
            int megabytes = command.startsWith("solve") ? 162 : 130;
            IntFunction<String[]> heap = size -> new String[] {
                "-XX:+UseG1GC", "-XX:TieredStopAtLevel=1", "-Dkrylane.vector.bits=0", "-Xmx" + size + "m"
            };
            assertThat(number(on(4, heap.apply(megabytes), command), "iterations"))
                    .isPositive();
            Run.process(Run.javaWithVectors(heap.apply(megabytes * 5 / 2)), Map.of(), command)
                    .isRefusedWith("JAVA_OPTS=-Xmx");
        }
    }

    @Test
    void filesAreReadInSharesAndWrittenOnce() throws Exception {
        Path matrix = Needs.data("matrices/sherman1.mtx.gz");
        Path rhs = Needs.data("matrices/sherman1_rhs1.mtx.gz");
        Path x = folder.resolve("x.mtx");
        assertThat(number(on(3, LIGHT, "solve", matrix, "--rhs", rhs, "--json -o", x), "ranks"))
                .isEqualTo(3);
        assertThat(Fixtures.residual(
                        MatrixFiles.readMatrix(matrix), MatrixFiles.readVector(rhs), MatrixFiles.readVector(x)))
                .isLessThan(1e-8);
        Path[] fields = {folder.resolve("one.vti"), folder.resolve("three.vti")};
        String perm = "perm core:15 --axis z --periodic --json -o";
        assertThat(on(3, LIGHT, perm, fields[1]).permeability("z"))
                .isCloseTo(Run.of(perm, fields[0]).permeability("z"), withinPercentage(1e-4));
        assertThat(fields[1]).hasSize(Files.size(fields[0]));
        assertThat(on(2, LIGHT, "info poisson2d:5").out()).containsOnlyOnce("symmetric ");
    }

    @Test
    void compareRacesBoomerAmgOnTheSameRanks() throws Exception {
        Run run = on(2, new String[0], "compare poisson3d:16 --with boomeramg,mkl --rounds 1 --json");
        assertThat(run.results())
                .extracting(row -> row.get("status").getAsString())
                .containsExactly("converged", "converged", "skipped");
    }

    @Test
    void aFailureOnAllRanksOrOnOneEndsThemWithOneMessage() throws Exception {
        on(3, LIGHT, "solve", folder.resolve("absent.mtx")).isRefusedWith("no such file");
        assertThat(on(2, LIGHT, "solve poisson2d:40 --max-iter 1").status()).isEqualTo(Main.NOT_CONVERGED);
        List<String> uneven = new ArrayList<>(Launch.mpirun(1));
        uneven.addAll(Run.javaWithVectors(LIGHT));
        uneven.addAll(List.of("solve", "poisson3d:100", ":", "-np", "1"));
        uneven.addAll(Run.javaWithVectors("-Xmx24m"));
        Run.process(uneven, Map.of(), "solve poisson3d:100").isRefusedWith("out of memory");
    }
}
