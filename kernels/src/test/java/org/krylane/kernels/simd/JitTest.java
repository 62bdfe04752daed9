package org.krylane.kernels.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JitTest {
    @ParameterizedTest
    @CsvSource({
        "-Xmixed, true",
        "-XX:-TieredCompilation, true",
        "--limit-modules=java.base, true",
        "-Xint, false",
        "-XX:TieredStopAtLevel=1, false",
        "-XX:CompilationMode=quick-only, false"
    })
    void bothWaysOfAskingKnowWhetherC2Runs(String option, boolean expected) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process child = new ProcessBuilder(
                        java, option, "-cp", System.getProperty("java.class.path"), Probe.class.getName())
                .start();

        assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualTo(expected + " " + expected);
    }

    static final class Probe {
        public static void main(String[] arguments) {
            System.out.print(Jit.hasC2() + " " + Jit.optionsAllowC2());
        }
    }
}
