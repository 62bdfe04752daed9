package org.krylane.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.krylane.Inertia;
import org.krylane.SparseMatrix;
import org.krylane.differential.Oracle.Verdict;

/** The oracle against closed forms. */
class OracleTest {
    private static SparseMatrix matrix(int n, ToDoubleBiFunction<Integer, Integer> entry) {
        SparseMatrix.Builder builder = SparseMatrix.builder(n, n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                builder.add(i, j, entry.applyAsDouble(i, j));
            }
        }
        return builder.build();
    }

    private static Oracle oracle(int n, ToDoubleBiFunction<Integer, Integer> entry) {
        return new Oracle(matrix(n, entry), Units.natural(n));
    }

    private static Oracle oracle(double[]... rows) {
        return oracle(rows.length, (i, j) -> rows[i][j]);
    }

    private static double chain(int i, int j, double diagonal) {
        return i == j ? diagonal : Math.abs(i - j) == 1 ? -1 : 0;
    }

    @Test
    void solvesAHilbertSystemThatDoublesCannot() {
        int n = 13;
        double multiple = 26_771_144_400.0; // of 1 to 25, so that the entries are exact
        Oracle oracle = oracle(n, (i, j) -> multiple / (i + j + 1));
        double[] x = IntStream.range(0, n).mapToDouble(i -> i % 2 == 0 ? 1 : -2).toArray();
        assertThat(oracle.verdict()).isEqualTo(Verdict.ILL_CONDITIONED);
        assertThat(oracle.solve(oracle.rows().times(x)).orElseThrow()).containsExactly(x, within(1e-13));
        assertThat(oracle.inverse(0, 0).high() * multiple).isCloseTo(n * n, within(1e-11));
    }

    @Test
    void findsTheInertiaAndDeterminantOfAShiftedChain() {
        int n = 40;
        for (double diagonal : new double[] {2, 1.25, 0, 1e-17, -0.5, -3}) {
            double[] eigenvalues = IntStream.rangeClosed(1, n)
                    .mapToDouble(k -> diagonal - 2 * Math.cos(k * Math.PI / (n + 1)))
                    .toArray();
            int negative = (int) Arrays.stream(eigenvalues).filter(e -> e < 0).count();
            double log =
                    Arrays.stream(eigenvalues).map(e -> Math.log(Math.abs(e))).sum();
            Oracle oracle = oracle(n, (i, j) -> chain(i, j, diagonal));
            assertThat(oracle.inertia()).isEqualTo(new Inertia(n - negative, negative, 0));
            assertThat(oracle.determinantSign()).isEqualTo(negative % 2 == 0 ? 1 : -1);
            assertThat(oracle.logDeterminant()).isCloseTo(log, within(1e-11));
        }
    }

    @Test
    void isNotMisledByUnitsThatItIsNotTold() {
        int n = 30;
        Oracle plain = oracle(n, (i, j) -> j == (i + 1) % n ? 2 : i == j ? 1 : 0);
        Oracle scaled = oracle(n, (i, j) -> Math.scalb(j == (i + 1) % n ? 2.0 : i == j ? 1 : 0, 3 * i - 4 * j));
        // det(I + 2 P) = 1 - 2^n, and the rows of the inverse add up to 1 in magnitude.
        assertThat(plain.logDeterminant()).isCloseTo(Math.log(Math.pow(2, n) - 1), within(1e-12));
        assertThat(scaled.determinantSign()).isEqualTo(-1);
        assertThat(scaled.logDeterminant() - plain.logDeterminant()).isCloseTo(-435 * Math.log(2), within(1e-11));
        assertThat(plain.condition()).isCloseTo(3, within(1e-6));
        assertThat(scaled.condition()).isBetween(2.99, 6.0);
    }

    @Test
    void solvesWithABarrierAndWithTheTranspose() {
        double[][] rows = {{1e30, 1}, {2, 0}};
        Oracle oracle = oracle(rows);
        assertThat(oracle.verdict()).isEqualTo(Verdict.REGULAR);
        assertThat(oracle.solve(new double[] {0, 2}).orElseThrow()).containsExactly(1, -1e30);
        assertThat(oracle.transposed(matrix(2, (i, j) -> rows[j][i]))
                        .solve(new double[] {0, 2})
                        .orElseThrow())
                .containsExactly(2, -1e30);
    }

    @Test
    void knowsTheNullSpacesOfASingularMatrix() {
        int n = 9;
        Oracle floating = oracle(n, (i, j) -> chain(i, j, i == 0 || i == n - 1 ? 1 : 2));
        assertThat(floating.verdict()).isEqualTo(Verdict.SINGULAR);
        assertThat(floating.inertia()).isEqualTo(new Inertia(n - 1, 0, 1));
        assertThat(floating.determinantSign()).isZero();
        assertThat(floating.inconsistency(Units.natural(n).row())).isCloseTo(1, within(1e-15));

        double[][] rows = {{1, 2}, {3, 6}};
        Oracle oracle = oracle(rows);
        Oracle transpose = oracle.transposed(matrix(2, (i, j) -> rows[j][i]));
        assertThat(oracle.inconsistency(new double[] {1, 3})).isLessThan(1e-15);
        assertThat(transpose.inconsistency(new double[] {1, 2})).isLessThan(1e-15);
        assertThat(transpose.inconsistency(new double[] {1, 3})).isCloseTo(1.0 / 9, within(1e-15));
    }

    @Test
    void tellsOneBitFromSingular() {
        assertThat(oracle(new double[] {1, 1}, new double[] {1, Math.nextUp(1.0)})
                        .verdict())
                .isEqualTo(Verdict.ILL_CONDITIONED);
    }
}
