package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class SolveCommandTest {
    @TempDir
    Path folder;

    @Test
    void solvesAGeneratedFileAndWritesTheAnswer() throws IOException {
        Path matrix = folder.resolve("a \"b\".mtx.gz");
        Path rhs = folder.resolve("b.txt");
        Path x = folder.resolve("x.mtx");
        assertThat(Run.of("generate convection3d:9 -o", matrix).status()).isZero();
        double[] solution = Fixtures.random(729, 1);
        Files.write(
                rhs,
                Arrays.stream(Fixtures.times(Models.matrix("convection3d:9"), solution))
                        .mapToObj(Double::toString)
                        .toList());

        JsonObject json = Run.of(
                        "solve", matrix, "--rhs", rhs, "-o", x, "--tol 1e-12 --solver gmres --set restart=20 --json")
                .json();
        assertThat(json.get("status").getAsString()).isEqualTo("converged");
        assertThat(json.get("solver").getAsString()).isEqualTo("gmres");
        assertThat(json.get("matrix").getAsString()).isEqualTo(matrix.toString());
        assertThat(MatrixFiles.readVector(x)).containsExactly(solution, within(1e-10));
        assertThat(Run.of("solve", matrix, "--rhs", rhs, "--x0", x, "--json")
                        .json()
                        .get("iterations")
                        .getAsInt())
                .isZero();
    }

    @Test
    void coordinatesAndNearNullVectorsReachEveryCommandThatSolves() throws IOException {
        Mesh mesh = new Mesh(1, 60, 6);
        Path matrix = folder.resolve("beam.mtx");
        Path nodes = folder.resolve("nodes.mtx");
        Path modes = folder.resolve("modes.mtx");
        MatrixFiles.writeMatrix(matrix, mesh.cantilever());
        double[][] axes = mesh.coordinates();
        MatrixFiles.writeColumns(nodes, axes);
        double[][] rigid = new double[3][2 * mesh.nodes()];
        for (int row = 0; row < rigid[0].length; row++) {
            rigid[row % 2][row] = 1;
            rigid[2][row] = row % 2 == 0 ? -axes[1][row / 2] : axes[0][row / 2];
        }
        MatrixFiles.writeColumns(modes, rigid);
        int without = iterations(Run.of("solve", matrix, "--precond amg --json"));
        int with = iterations(Run.of("solve", matrix, "--precond amg --json --coordinates", nodes));
        assertThat(with).isLessThan(without / 2);
        assertThat(iterations(Run.of("solve", matrix, "--precond amg --json --near-null", modes)))
                .isBetween(with - 1, with + 1);
        assertThat(Run.of("tune", matrix, "--budget 0.1 --coordinates", nodes).out())
                .contains("krylane solve MATRIX --coordinates FILE");
        for (String command : List.of("solve", "compare", "tune")) {
            Run.of(command, "poisson2d:30 --coordinates", nodes)
                    .isRefusedWith(nodes + ": the coordinates are of 427 nodes, but the matrix has 900 rows");
        }
    }

    private static int iterations(Run run) {
        return run.json().get("iterations").getAsInt();
    }

    @Test
    void saysWhichRightHandSideItMadeUpAndDrawsTheHistory() throws IOException {
        Run run = Run.of("solve poisson2d:30 --plot", folder.resolve("p.png"));
        assertThat(run.out()).contains("pseudo-random x*", "converged", "auto chose");
        assertThat(run.err()).isEmpty();
        assertThat(ImageIO.read(folder.resolve("p.png").toFile()).getWidth()).isEqualTo(900);
    }

    @Test
    void saysWhenRoundingIsTheLimit() {
        Run run = Run.of("solve poisson2d:30 --tol 1e-18 --json");
        assertThat(run.status()).isOne();
        assertThat(run.json().get("status").getAsString()).isEqualTo("stagnated");
        assertThat(run.json().get("roundingLimited").getAsBoolean()).isTrue();
        assertThat(run.json().get("backwardError").getAsDouble()).isLessThan(1e-15);
        assertThat(Run.of("solve poisson2d:30 --tol 1e-18").out()).containsOnlyOnce("as good as doubles allow");
        JsonObject loose =
                Run.of("solve poisson2d:30 --tol 1e-18 --atol 1e-3 --json").json();
        assertThat(loose.get("status").getAsString()).isEqualTo("converged");
        assertThat(loose.get("roundingLimited").getAsBoolean()).isFalse();
    }

    @Test
    void notConvergingIsStatusOne() {
        Run run = Run.of("solve poisson2d:30 --precond none --max-iter 3 --json");
        assertThat(run.status()).isOne();
        assertThat(run.json().get("status").getAsString()).isEqualTo("iteration-limit");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            missing.mtx                           | missing.mtx: there is no such file
            .                                     | this is a folder
            pom.xml                               | pom.xml, line 1: expected a Matrix Market file
            poisson3d:0                           | positive whole numbers
            poisson2d:5 --solver cgs              | unknown solver 'cgs'
            poisson2d:5 --set restart=3           | unknown parameter 'restart'
            poisson2d:5 --set restart             | KEY=VALUE
            poisson2d:5 --tol 1e-3 --set tol=1e-4 | given both
            poisson2d:5 --tol -1                  | tol must be a number
            poisson2d:5 --threads 0               | threads must be a whole number
            poisson2d:5 --frobnicate              | Unknown option
            poisson2d:5 --rhs pom.xml             | pom.xml, line
            poisson2d:5 --plot nowhere/p.png      | its folder does not exist
            convection3d:5 --precond ic0          | ic0 needs a symmetric matrix
            """)
    void badInputGetsOneMessageAndLeavesTheOutputAlone(String arguments, String message) throws IOException {
        Path output = Files.writeString(folder.resolve("x.mtx"), "kept");
        Run.of("solve", arguments, "-o", output).isRefusedWith(message);
        assertThat(output).hasContent("kept");
    }

    @Test
    void aRightHandSideOfTheWrongLengthIsRefusedWithBothNumbers() throws IOException {
        Run.of("solve poisson2d:5 --rhs", Files.writeString(folder.resolve("b"), "1\n2\n"))
                .isRefusedWith("2 x 1 values, but the matrix has 25 rows");
    }

    @Test
    void infoFindsTheStructure() {
        JsonObject json = Run.of("info neumann3d:6x5x4 --json").json();
        assertThat(json.get("nonzeros").getAsInt()).isEqualTo(7 * 120 - 2 * (30 + 24 + 20));
        assertThat(json.get("grid").toString()).isEqualTo("[6,5,4]");
        assertThat(json.get("symmetric").getAsBoolean()).isTrue();
        assertThat(json.get("floatingParts").getAsInt()).isOne();
        assertThat(json.get("bandwidth").getAsInt()).isEqualTo(30);
    }

    @Test
    void jsonKeepsAnyText() throws IOException {
        String text = "\"\\ \n\u0007 \u00e9 \ud83c\udf0a $1";
        String json = new Report().put("name", text).put("value", Double.NaN).toJson();
        assertThat(json).matches("[\\x00-\\x7e]*");
        assertThat(JsonParser.parseString(json).getAsJsonObject().get("name").getAsString())
                .isEqualTo(text);
        assertThat(JsonParser.parseString(json).getAsJsonObject().get("value").isJsonNull())
                .isTrue();
    }

    @Test
    void aDirectSolverTakesColumnsAsABlockAndExplainsItsFactors() throws IOException {
        SparseMatrix a = Models.matrix("poisson2d:30");
        double[][] solutions =
                IntStream.range(0, 5).mapToObj(k -> Fixtures.random(900, k)).toArray(double[][]::new);
        Path rhs = folder.resolve("b.mtx");
        Path x = folder.resolve("x.mtx");
        MatrixFiles.writeColumns(
                rhs,
                Arrays.stream(solutions)
                        .map(solution -> Fixtures.times(a, solution))
                        .toArray(double[][]::new));
        JsonObject json = Run.of("solve poisson2d:30 --precond direct --explain --json --rhs", rhs, "-o", x)
                .json();
        assertThat(json.get("iterations").getAsInt()).isZero();
        assertThat(MatrixFiles.readColumns(x)[4]).containsExactly(solutions[4], within(1e-12));
        assertThat(json.getAsJsonObject("explain")
                        .getAsJsonObject("factors")
                        .get("kind")
                        .getAsString())
                .isEqualTo("cholesky");
    }

    @Test
    void explainsItselfOnlyWhenAsked() {
        assertThat(Run.of("solve poisson2d:30 --json").json().has("explain")).isFalse();
        JsonObject explain =
                Run.of("solve poisson2d:30 --explain --json").json().getAsJsonObject("explain");
        assertThat(explain.get("entries").getAsInt()).isEqualTo(5 * 900 - 4 * 30);
        assertThat(explain.getAsJsonObject("bytes").get("matrix").getAsLong()).isGreaterThan(12 * (5 * 900 - 4 * 30));
        assertThat(explain.getAsJsonObject("seconds").keySet()).contains("setup", "iterating", "confirming");
        assertThat(Run.of("solve poisson2d:30 --explain").out()).contains("900 rows, 4,380 entries", "Memory", "Time");
    }
}
