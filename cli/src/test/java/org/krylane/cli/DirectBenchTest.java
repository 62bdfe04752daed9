package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.krylane.bridge.klu.KluLibrary;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.io.MatrixFiles;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

/** {@code krylane bench direct}. */
class DirectBenchTest {
    private static final List<String> PHASES = List.of("analyse", "factor", "factorAgain", "solve");

    @TempDir
    Path folder;

    private static void needsThePeers() {
        Needs.require(Mkl.isAvailable() && KluLibrary.isAvailable(), "MKL and KLU: run native-bridge/install-peers");
    }

    private Path write(String name, double[]... rows) throws IOException {
        MatrixFiles.writeMatrix(folder.resolve(name), Fixtures.dense(rows));
        return folder.resolve(name);
    }

    private static List<JsonObject> rows(Run run) {
        return run.json().getAsJsonArray("direct").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    private static String text(JsonObject row, String key) {
        return row.get(key).getAsString();
    }

    private static double number(JsonObject row, String phase, String key) {
        return row.getAsJsonObject(phase).get(key).getAsDouble();
    }

    /** The LU factors of a full matrix have as many entries as it has. PARDISO's own count is a little higher. */
    @Test
    void everySettingOfEverySolverGetsFourTimesAndACheckedAnswer() throws IOException {
        needsThePeers();
        Path full = write("full.mtx", new double[] {9, 1, 2}, new double[] {3, 8, 1}, new double[] {1, 2, 7});
        Run run = Run.of("bench direct --rounds 1 --json --matrix", full);
        List<JsonObject> rows = rows(run);
        assertThat(rows)
                .extracting(row -> text(row, "name") + ": " + text(row, "detail"))
                .startsWith("krylane: defaults", "krylane: answers not checked")
                .contains("pardiso: minimum degree", "pardiso: nested dissection", "klu: AMD", "klu: COLAMD")
                .hasSize(Mkl.hasOlderVersion() ? 8 : 6);
        assertThat(rows).allSatisfy(row -> {
            assertThat(row.get("relativeResidual").getAsDouble()).isLessThan(1e-14);
            long most = text(row, "name").equals("pardiso") ? 12 : 9;
            assertThat(row.get("entries").getAsLong()).isBetween(9L, most);
            for (String phase : PHASES) {
                double ratio = number(row, phase, "seconds") / number(rows.getFirst(), phase, "seconds");
                assertThat(number(row, phase, "ratio")).isPositive().isCloseTo(ratio, withinPercentage(1e-9));
            }
        });
        assertThat(run.results()).isEmpty();
        assertThat(run.json().get("versions").toString()).contains("KLU");
    }

    /** The second matrix has a positive diagonal but the eigenvalue -1, so PARDISO must give up Cholesky. */
    @Test
    void aSingularMatrixGetsRowsThatSayWhyAndStaysOutOfTheMeans() throws IOException {
        needsThePeers();
        write("singular.mtx", new double[] {1, 2}, new double[] {3, 6});
        write("indefinite.mtx", new double[] {1, 2}, new double[] {2, 1});
        String[] blocks =
                Run.of("bench direct --rounds 1 --matrix", folder).out().split("\n\n");
        assertThat(blocks[0])
                .startsWith("indefinite, threads: 1")
                .containsSubsequence("analyse ms", "factor ms", "factor again ms", "solve ms")
                .doesNotContain("failed", "not-converged");
        assertThat(blocks[1]).containsPattern("krylane +failed .*singular").containsPattern("klu +failed .*singular");
        assertThat(blocks[2]).containsPattern("factor again +1 ");
    }

    @Test
    void itRunsWithoutThePeersAndBesideAKernel() throws Exception {
        Run run = Run.process(
                Run.javaWithVectors(),
                Map.of("KRYLANE_MKL", "/none", "KRYLANE_KLU", "/none"),
                "bench vector direct --matrix poisson2d:9 --rounds 1 --json");
        assertThat(rows(run))
                .extracting(row -> text(row, "status"))
                .containsExactly("converged", "converged", "missing", "missing");
        assertThat(run.results()).extracting(row -> text(row, "kernel")).containsExactly("vector");
    }

    @Test
    void optionsThatItWouldIgnoreAreRefused() {
        Run.of("bench direct --order 48").isRefusedWith("--order does not apply to direct");
        Run.of("bench direct --width 128").isRefusedWith("--width does not apply to direct");
        Run.of("bench direct --variant csr").isRefusedWith("--variant does not apply to direct");
        Run.of("bench direct --plot", folder.resolve("a.png")).isRefusedWith("--plot does not apply to direct");
        Run.of("bench dirct").isRefusedWith("lu, direct");
    }
}
