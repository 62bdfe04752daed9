package org.krylane.kernels.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.krylane.kernels.dense.ColumnAlgebraTest.combination;
import static org.krylane.kernels.dense.ColumnAlgebraTest.dot;
import static org.krylane.kernels.dense.ColumnAlgebraTest.random;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SymmetricEigenTest {
    /** H diag(values) H, for two reflections H. */
    private static double[][] withValues(double[] values) {
        int n = values.length;
        double[][] a = new double[n][n];
        List<double[]> normals = random(2, n);
        for (int k = 0; k < n; k++) {
            double[] q = new double[n];
            q[k] = 1;
            for (double[] normal : normals) {
                q = combination(List.of(q, normal), new double[] {1, -2 * dot(q, normal) / dot(normal, normal)});
            }
            for (int entry = 0; entry < n * n; entry++) {
                a[entry / n][entry % n] += values[k] * q[entry / n] * q[entry % n];
            }
        }
        return a;
    }

    private static void check(double[][] a, double[] values, double scale) {
        SymmetricEigen eigen = SymmetricEigen.of(a, values.length);
        assertThat(eigen.values()).containsExactly(values, within(1e-14 * scale));
        for (int j = 0; j < values.length; j++) {
            double[] x = eigen.vectors()[j];
            assertThat(combination(List.of(a), x))
                    .containsExactly(combination(List.of(x), new double[] {values[j]}), within(1e-14 * scale));
            for (int i = 0; i <= j; i++) {
                assertThat(dot(x, eigen.vectors()[i])).isCloseTo(i == j ? 1 : 0, within(1e-14));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-300, 1e300, 0})
    void repeatedGradedAndSignedValuesAreFoundAtAnyScale(double scale) {
        for (int n = 1; n < 40; n++) {
            double[] values = IntStream.range(0, n)
                    .mapToDouble(k -> scale * (k % 3 == 0 ? -0.5 : Math.pow(0.1, k - 1)) + 0.0)
                    .sorted()
                    .toArray();
            check(withValues(values), values, scale);
        }
    }

    @Test
    void theSecondDifferenceHasItsSines() {
        int n = 120;
        double[][] a = new double[n][n];
        for (int entry = 0; entry < n * n; entry++) {
            int distance = Math.abs(entry / n - entry % n);
            a[entry / n][entry % n] = distance == 0 ? 2 : distance == 1 ? -1 : 0;
        }
        check(
                a,
                IntStream.rangeClosed(1, n)
                        .mapToDouble(k -> 2 - 2 * Math.cos(Math.PI * k / (n + 1)))
                        .toArray(),
                4);
    }

    /** To second order, the small eigenvalue loses the square of its coupling over the large one. */
    @Test
    void jacobiKeepsTheDigitsOfASmallValueAndSkipsWhatIsNegligible() {
        double[][] a = {{1, 1e-16, 0, 0}, {1e-16, 1e-30, 0, 0}, {0, 0, 5, 1e-9}, {0, 0, 1e-9, 5}};
        double[][] vectors = JacobiRotations.diagonalise(a, new double[] {1, 0, 1e-8, 1e-8});
        assertThat(a[1][1]).isCloseTo(0.99e-30, withinPercentage(1e-12));
        assertThat(vectors[1]).containsExactly(new double[] {-1e-16, 1, 0, 0}, within(1e-30));
        assertThat(vectors[2]).containsExactly(0, 0, 1, 0);
    }

    @Test
    void jacobiAlsoSolvesAFullMatrix() {
        double[] values = {-3, -1, 0, 2, 2, 7, 11};
        double[][] a = withValues(values);
        List<double[]> columns = Arrays.stream(a).map(double[]::clone).toList();
        double[][] vectors = JacobiRotations.diagonalise(a, new double[7]);
        for (int j = 0; j < 7; j++) {
            assertThat(combination(columns, vectors[j]))
                    .containsExactly(combination(List.of(vectors[j]), new double[] {a[j][j]}), within(1e-13));
        }
        assertThat(IntStream.range(0, 7).mapToDouble(j -> a[j][j]).sorted().toArray())
                .containsExactly(values, within(1e-13));
    }
}
