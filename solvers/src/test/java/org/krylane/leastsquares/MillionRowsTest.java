package org.krylane.leastsquares;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.LeastSquares;
import org.krylane.LeastSquaresResult;
import org.krylane.SparseMatrix;
import org.krylane.testing.Launch;

/** A million rows of ten entries each, in a heap of five times the matrix. */
class MillionRowsTest {
    private static final int ROWS = 1_000_000;
    private static final int LENGTH = 10;
    private static final long MATRIX_BYTES = 12L * ROWS * LENGTH + 4L * ROWS;

    @ParameterizedTest
    @CsvSource({"50000, 10, DIRECT", "200000, 10, AUTO", "100000, 100000, AUTO"})
    void fitsTheHeap(String unknowns, String reach, String algorithm) throws Exception {
        Launch run = Launch.of(
                List.of(
                        Launch.JAVA,
                        "-Xmx" + 5 * MATRIX_BYTES / 1024 + "k",
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        unknowns,
                        reach,
                        algorithm),
                Map.of());
        assertThat(run.out()).as(run.err()).startsWith("converged ");
        assertThat(Double.parseDouble(run.out().split(" ")[1])).isLessThan(1e-10);
    }

    /** Fits a consistent problem, whose rows each reach over some unknowns, and prints the error. */
    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            SparseMatrix a = matrix(Integer.parseInt(arguments[0]), Integer.parseInt(arguments[1]));
            double[] exact = new Random(2).doubles(a.columns()).toArray();
            double[] b = new double[ROWS];
            double[] x = new double[a.columns()];
            a.apply(exact, b);
            try (LeastSquares fit = LeastSquares.builder(a)
                    .algorithm(LeastSquares.Algorithm.valueOf(arguments[2]))
                    .build()) {
                LeastSquaresResult result = fit.solve(b, x);
                double error = 0;
                for (int j = 0; j < x.length; j++) {
                    error = Math.max(error, Math.abs(x[j] - exact[j]));
                }
                System.out.print(result.status() + " " + error);
            }
        }

        private static SparseMatrix matrix(int unknowns, int reach) {
            Random random = new Random(1);
            int[] start = new int[ROWS + 1];
            int[] index = new int[ROWS * LENGTH];
            int step = reach / LENGTH;
            for (int k = 0; k < index.length; k++) {
                int first = (int) ((long) (k / LENGTH) * unknowns / ROWS);
                index[k] = (first + k % LENGTH * step + random.nextInt(step)) % unknowns;
                start[k / LENGTH + 1] = k + 1;
            }
            return SparseMatrix.fromCsr(
                    ROWS,
                    unknowns,
                    start,
                    index,
                    random.doubles(index.length, -1, 1).toArray());
        }
    }
}
