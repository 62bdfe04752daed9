package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.testing.Needs;

/** A JVM can load one hypre, so each version gets its own. */
class HypreVersionsTest {
    @ParameterizedTest
    @CsvSource({"libHYPRE-2.26.0.so, hypre 2.26", "hypre-3/lib/libHYPRE.so, hypre 3."})
    void bothOfItsMultigridsRunInEachVersion(String file, String version) throws IOException, InterruptedException {
        Path third = NativeLibrary.peersFolder().resolve(file);
        Needs.require(
                file.contains("/") ? Files.exists(third) : Files.exists(Path.of("/usr/include/hypre")),
                version + ": run native-bridge/install-peers hypre hypre-3");
        Run run = Run.process(
                Run.javaWithVectors(),
                Map.of("KRYLANE_HYPRE", file.contains("/") ? third.toString() : file),
                "compare diffusion3d:12 --with boomeramg,pfmg --rounds 1 --json");
        assertThat(run.json().get("versions").toString()).contains(version);
        assertThat(run.results())
                .hasSize(3)
                .allSatisfy(result ->
                        assertThat(result.get("relativeResidual").getAsDouble()).isLessThan(1e-8));
    }
}
