package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;

/** A string of 50 elements, whose eigenvalues are (1 - cos t) / (2 + cos t) for t = j pi / 50. */
class EigenCommandTest {
    @TempDir
    Path folder;

    private Path k;
    private Path m;

    private Path tridiagonal(String name, double diagonal, double beside) throws IOException {
        SparseMatrix.Builder a = SparseMatrix.builder(49, 49).add(0, 0, diagonal);
        for (int i = 1; i < 49; i++) {
            a.add(i, i, diagonal).add(i, i - 1, beside).add(i - 1, i, beside);
        }
        MatrixFiles.writeMatrix(folder.resolve(name), a.build());
        return folder.resolve(name);
    }

    @BeforeEach
    void writeMatrices() throws IOException {
        k = tridiagonal("k \"1\".mtx", 2, -1);
        m = tridiagonal("m.mtx", 4, 1);
    }

    @ParameterizedTest
    @CsvSource({
        "--count 4, 1, 4",
        "--count 2 --largest, 48, 49",
        "--count 3 --near 0.5, 24, 26",
        "--count 1 --near -7, 1, 1",
        "--between -1e3 0.5, 1, 25",
        "--between 5 Infinity, 1, 0",
        "--count 3 --precond ic0 --tol 1e-9, 1, 3"
    })
    void eachRequestGivesItsValuesAndVectors(String request, int first, int last) throws IOException {
        Path vectors = folder.resolve("v.mtx");
        JsonObject json =
                Run.of("eigen", k, "--mass", m, request, "--json -o", vectors).json();
        assertThat(json.get("status").getAsString()).isEqualTo("converged");
        assertThat(json.get("proved").getAsBoolean()).isEqualTo(!request.contains("ic0"));
        assertThat(json.get("matrix").getAsString()).isEqualTo(k.toString());
        assertThat(json.get("setupSeconds").getAsDouble()
                        * json.get("solveSeconds").getAsDouble())
                .isPositive();
        double[] expected = IntStream.rangeClosed(first, last)
                .mapToDouble(j -> Math.cos(j * Math.PI / 50))
                .map(cosine -> (1 - cosine) / (2 + cosine))
                .toArray();
        assertThat(json.getAsJsonArray("values").asList().stream()
                        .mapToDouble(JsonElement::getAsDouble)
                        .toArray())
                .containsExactly(expected, within(1e-12));
        if (last < first) {
            assertThat(Files.readString(vectors)).endsWith(" 0\n");
            return;
        }
        double[][] columns = MatrixFiles.readColumns(vectors);
        assertThat(columns.length).isEqualTo(expected.length);
        double t = first * Math.PI / 50;
        double size = Math.signum(columns[0][0]) / Math.sqrt(25 * (4 + 2 * Math.cos(t)));
        assertThat(columns[0])
                .containsExactly(
                        IntStream.rangeClosed(1, 49)
                                .mapToDouble(i -> size * Math.sin(i * t))
                                .toArray(),
                        within(1e-7));
    }

    @Test
    void theTextListsTheValuesAndThePlotIsAPicture() throws IOException {
        Path plot = folder.resolve("spectrum.png");
        Run run = Run.of("eigen", k, "--count 25 --plot", plot);
        assertThat(run.status()).isZero();
        assertThat(run.out())
                .contains("auto chose lanczos", "proves that none is missing")
                .containsPattern("25 +2.00000000000e\\+00");
        assertThat(ImageIO.read(plot.toFile()).getWidth()).isPositive();
    }

    @Test
    void anUnfinishedSearchHasTheStatusOne() {
        Run run = Run.of("eigen poisson2d:40 --count 9 --max-iter 2");
        assertThat(run.status()).isOne();
        assertThat(run.out()).contains("iteration-limit", "no proof", "ran out");
    }

    @Test
    void aModelsCoordinatesAndFixedRowsAreNoticed() {
        assertThat(Run.of("eigen solidmesh:8 --count 3 --solver lobpcg --max-iter 60")
                        .status())
                .isZero();
        assertThat(Run.of("eigen heatmesh:3 --between 1 1").out()).contains("16 of the eigenvalues come from rows");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "poisson2d:4 | either --count",
                "poisson2d:4 --count 2 --between 0 1 | either --count",
                "poisson2d:4 --count 2 --near 1 --largest | only one of",
                "poisson2d:4 --between 0 1 --largest | only one of",
                "poisson2d:4 --between 1 0 | lower end first",
                "poisson2d:4 --count 0 | at least 1",
                "poisson2d:4 --count 17 | only 16 rows",
                "poisson2d:4 --count 1 --near NaN | not a number",
                "poisson2d:4 --count 1 --mass poisson2d:5 | 16 x 16",
                "poisson2d:4 --count 1 --solver cg | lanczos or lobpcg",
                "poisson2d:4 --count 1 --tol 2 | tol",
                "convection3d:4 --count 1 | K is not symmetric",
                "poisson3d:4 --count 1 --mass convection3d:4 | M is not symmetric"
            })
    void badInputIsRefusedWithItsCause(String arguments, String cause) {
        Run run = Run.of("eigen", arguments);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(cause);
    }
}
