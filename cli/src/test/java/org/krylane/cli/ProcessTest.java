package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What only a JVM of its own can show. */
class ProcessTest {
    private static final Map<String, String> NO_PEERS = Map.of("KRYLANE_MKL", "/none", "KRYLANE_HYPRE", "/none");

    @Test
    void theVectorKernelsRunWithNothingOnStandardError() throws Exception {
        Run run = Run.process(Run.javaWithVectors(), NO_PEERS, "compare poisson2d:20 --rounds 1 --json");
        assertThat(run.err()).isEmpty();
        assertThat(run.json().get("versions").toString()).contains("-bit vectors");
        assertThat(run.results().subList(1, 5)).allSatisfy(peer -> {
            assertThat(peer.get("status").getAsString()).isEqualTo("missing");
            assertThat(peer.get("detail").getAsString()).contains("install-peers");
        });
    }

    @Test
    void withoutTheVectorModuleThereIsOneWarningAndTheSameAnswer() throws Exception {
        Run run = Run.process(Run.java(), Map.of(), "solve diffusion3d:20 --json");
        assertThat(run.err()).containsOnlyOnce("--add-modules jdk.incubator.vector");
        assertThat(run.json().get("iterations")).isEqualTo(Run.of("solve diffusion3d:20 --json").json().get("iterations"));
    }

    @Test
    void aMissingLibrarySaysHowToGetIt() throws Exception {
        Run.process(Run.javaWithVectors(), NO_PEERS, "solve poisson2d:9 --solver mkl-cg").isRefusedWith("MKL was not found: run native-bridge/install-peers");
    }

    @Test
    void runningOutOfHeapGivesAdvice() throws Exception {
        Run.process(Run.javaWithVectors("-Xmx64m"), Map.of(), "solve poisson3d:90").isRefusedWith("JAVA_OPTS=-Xmx");
    }

    @Test
    void withNoJdk25TheLauncherSaysSoInOneLine() throws Exception {
        Run.process(List.of("../krylane"), Map.of("KRYLANE_JDK", "/none"), "solve poisson2d:9").isRefusedWith("needs JDK 25");
    }

    @Test
    void aLongSolveOnATerminalShowsItsProgress() throws Exception {
        Run run = Run.process(Run.javaWithVectors("-Dkrylane.terminal=true", "-Xint"), Map.of(), "solve poisson2d:64 --precond none --json");
        assertThat(run.err()).containsPattern("\rsolve +\\d+% \\[.*it \\d+").endsWith("\r");
        assertThat(run.json().get("status").getAsString()).isEqualTo("converged");
    }
}
