package org.krylane.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.testing.Needs;

/**
 * The public matrices under the changes of units and values that {@link DifferentialTest} makes to small ones. {@code
 * -Dkrylane.seed=S} replays a run, and {@code -Dkrylane.matrix=NAME} keeps to the files whose paths contain the name.
 */
class PublicMatricesTest {
    /** The data's matrices that are singular, or whose optimally scaled condition is not known to be moderate. */
    private static final Set<String> DOUBTFUL = Set.of("saylr3", "stokes64", "bayer10", "cryg2500", "oscil_dcop_02");

    @Test
    @Tag("full")
    void solvesThePublicMatricesInAnyUnits() throws IOException {
        long seed = Long.getLong("krylane.seed", DifferentialTest.newSeed());
        String wanted = System.getProperty("krylane.matrix", "");
        Tally tally = new Tally(Integer.MAX_VALUE);
        for (String folder : List.of("small", "power", "matrices", "collection")) {
            for (Path file : files(folder)) {
                String name = file.getFileName().toString().replaceFirst("\\..*", "");
                if ((folder + "/" + name).contains(wanted) && !name.contains("_rhs")) {
                    SparseMatrix a = MatrixFiles.readMatrix(file);
                    if (a.rows() == a.columns()) {
                        DataTrial.run(name, a, !DOUBTFUL.contains(name), seed, tally);
                    }
                }
            }
        }
        DifferentialTest.assertNoFailure(tally, "-Dkrylane.seed=" + seed);
        assertThat(tally.judged(Check.BACKWARD_ERROR)).isGreaterThan(wanted.isEmpty() ? 500 : 0);
        assertThat(tally.judged(Check.ERROR_WITHIN_ROUNDING)).isGreaterThanOrEqualTo(wanted.isEmpty() ? 250 : 0);
    }

    private static List<Path> files(String folder) throws IOException {
        try (Stream<Path> files = Files.list(Needs.data(folder))) {
            return files.filter(file -> file.toString().matches(".*\\.(mtx|mtx\\.gz|mat)"))
                    .sorted()
                    .toList();
        }
    }
}
