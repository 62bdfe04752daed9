package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.io.MatrixFiles;

class LeastSquaresCommandTest {
    @TempDir
    Path folder;

    private Path a;
    private Path b;
    private Path x;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Three measurements of one unknown. */
    @BeforeEach
    void write() throws IOException {
        a = file("a.mtx", "%%MatrixMarket matrix array real general\n3 1\n1\n1\n1\n");
        b = file("b.txt", "1\n2\n6\n");
        x = folder.resolve("x.mtx");
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "direct", "lsmr"})
    void givesTheWeightedAndDampedMean(String solver) throws IOException {
        Path variances = folder.resolve("v.mtx");
        JsonObject result = Run.of(
                        "least-squares --json --damping 2 --solver " + solver,
                        a,
                        "--rhs",
                        b,
                        "--weights",
                        file("w", "2\n1\n1\n"),
                        "-o",
                        x,
                        "--variances",
                        variances)
                .json();
        assertThat(MatrixFiles.readVector(x)).containsExactly(new double[] {1.2}, within(1e-14));
        assertThat(MatrixFiles.readVector(variances)).containsExactly(new double[] {0.1}, within(1e-14));
        assertThat(result.get("residualNorm").getAsDouble())
                .isCloseTo(Math.sqrt(0.16 + 0.64 + 4.8 * 4.8), within(1e-13));
        assertThat(result.get("optimality").getAsDouble()).isLessThan(1e-13);
        assertThat(result.get("leastNorm").getAsBoolean()).isFalse();
    }

    @Test
    void saysWhenTheAnswerIsThatOfLeastNorm() throws IOException {
        Path wide = file("wide.mtx", "%%MatrixMarket matrix array real general\n1 2\n3\n4\n");
        assertThat(Run.of("least-squares", wide, "--rhs", file("one", "25\n"), "-o", x)
                        .out())
                .contains("least norm");
        assertThat(MatrixFiles.readVector(x)).containsExactly(new double[] {3, 4}, within(1e-14));
    }

    @Test
    void badInputIsRefused() throws IOException {
        Run.of("solve", a).isRefusedWith("krylane least-squares");
        Run.of("least-squares", a).isRefusedWith("--rhs");
        Run.of("least-squares", a, "--rhs", file("short", "1\n2\n")).isRefusedWith("3 rows");
        Run.of("least-squares --damping -1", a, "--rhs", b).isRefusedWith("damping");
        Run.of("least-squares", a, "--rhs", b, "--weights", file("w", "1\n-1\n1\n"))
                .isRefusedWith("negative");
        assertThat(Run.of("least-squares --solver lsmr --max-iter 0", a, "--rhs", b)
                        .status())
                .isEqualTo(Main.NOT_CONVERGED);
    }
}
