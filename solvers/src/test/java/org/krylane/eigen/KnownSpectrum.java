package org.krylane.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.krylane.EigenResult;
import org.krylane.EigenSolver;
import org.krylane.SparseMatrix;
import org.krylane.testing.Fixtures;

/**
 * An eigenproblem with its finite eigenvalues, in ascending order.
 *
 * @param m null for the identity
 * @param noise the absolute error that rounding may give an eigenvalue
 * @param wildUnits whether the rounding errors of some rows may outweigh the tolerance of others
 */
record KnownSpectrum(SparseMatrix k, SparseMatrix m, double[] values, double noise, boolean wildUnits) {
    KnownSpectrum(SparseMatrix k, SparseMatrix m, double[] values, double noise) {
        this(k, m, values, noise, false);
    }

    /** The Laplacian on a box of cells, with free or with fixed sides. */
    static KnownSpectrum grid(boolean free, int... sides) {
        int n = Arrays.stream(sides).reduce(1, (a, b) -> a * b);
        SparseMatrix.Builder k = SparseMatrix.builder(n, n);
        double[] values = new double[n];
        for (int row = 0; row < n; row++) {
            for (int axis = 0, stride = 1; axis < sides.length; stride *= sides[axis++]) {
                int at = row / stride % sides[axis];
                double angle = free ? Math.PI * at / sides[axis] : Math.PI * (at + 1) / (sides[axis] + 1);
                values[row] += 4 * Math.pow(Math.sin(angle / 2), 2);
                k.add(row, row, !free ? 2 : (at > 0 ? 1 : 0) + (at + 1 < sides[axis] ? 1 : 0));
                if (at > 0) {
                    k.add(row, row - stride, -1).add(row - stride, row, -1);
                }
            }
        }
        Arrays.sort(values);
        return new KnownSpectrum(k.build(), null, values, 1e-13);
    }

    /** The eigenvalues of a dense pencil with a definite M, by Cholesky's factor and Jacobi's rotations. */
    static double[] denseValues(double[][] k, double[][] m) {
        int n = k.length;
        double[][] a = Arrays.stream(k).map(double[]::clone).toArray(double[][]::new);
        double[][] b = Arrays.stream(m).map(double[]::clone).toArray(double[][]::new);
        for (int p = 0; p < n; p++) {
            for (int q = p + 1; q < n; q++) {
                double factor = -b[q][p] / b[p][p];
                mix(a, q, p, 1, factor, 0, 1);
                mix(b, q, p, 1, factor, 0, 1);
            }
        }
        for (int p = 0; p < n * n; p++) {
            a[p / n][p % n] /= Math.sqrt(b[p / n][p / n] * b[p % n][p % n]);
        }
        for (int sweep = 0; sweep < 20; sweep++) {
            for (int p = 0; p < n; p++) {
                for (int q = p + 1; q < n; q++) {
                    if (Math.abs(a[p][q]) > 1e-18 * (Math.abs(a[p][p]) + Math.abs(a[q][q]))) {
                        double angle = Math.atan(2 * a[p][q] / (a[p][p] - a[q][q])) / 2;
                        mix(a, p, q, Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle));
                        a[p][q] = 0;
                        a[q][p] = 0;
                    }
                }
            }
        }
        return IntStream.range(0, n).mapToDouble(p -> a[p][p]).sorted().toArray();
    }

    /** The congruence that replaces rows p and q by pp p + pq q and qp p + qq q, and the columns likewise. */
    static void mix(double[][] a, int p, int q, double pp, double pq, double qp, double qq) {
        for (int i = 0; i < a.length; i++) {
            double old = a[p][i];
            a[p][i] = pp * old + pq * a[q][i];
            a[q][i] = qp * old + qq * a[q][i];
        }
        for (double[] row : a) {
            double old = row[p];
            row[p] = pp * old + pq * row[q];
            row[q] = qp * old + qq * row[q];
        }
        a[p][q] = a[q][p];
    }

    EigenSolver.Builder builder() {
        return m == null ? EigenSolver.builder(k) : EigenSolver.builder(k).mass(m);
    }

    double[] lowest(int count) {
        return Arrays.copyOf(values, count);
    }

    double[] largest(int count) {
        return Arrays.copyOfRange(values, values.length - count, values.length);
    }

    double[] nearest(int count, double shift) {
        return Arrays.stream(values)
                .boxed()
                .sorted(Comparator.comparingDouble(value -> Math.abs(value - shift)))
                .limit(count)
                .mapToDouble(value -> value)
                .sorted()
                .toArray();
    }

    double[] between(double low, double high) {
        return Arrays.stream(values)
                .filter(value -> value >= low - noise && value <= high + noise)
                .toArray();
    }

    /** Checks a result of the default tolerance against the expected values, and its vectors against the matrices. */
    EigenResult check(EigenResult result, double[] expected) {
        return check(result, expected, 1e-8);
    }

    EigenResult check(EigenResult result, double[] expected, double tolerance) {
        assertThat(result.converged() || (wildUnits && result.roundingLimited()))
                .as("%s %s", result, result.notes())
                .isTrue();
        assertThat(result.proved()).isEqualTo(result.factorisations() > 0 || result.count() == 0);
        assertThat(result.values())
                .as(result.toString())
                .hasSameSizeAs(expected)
                .isSorted();
        for (int j = 0; j < expected.length; j++) {
            assertThat(result.values()[j])
                    .as("value %d, %s", j, result)
                    .isCloseTo(expected[j], within(noise + 10 * tolerance * Math.abs(expected[j])));
        }
        assertThat(Arrays.stream(result.residuals()).allMatch(residual -> residual <= tolerance))
                .isEqualTo(result.converged());
        checkPairs(result);
        return result;
    }

    /** What holds whatever the status: the vectors are M-orthonormal, and the residuals are true. */
    void checkPairs(EigenResult result) {
        double[][] vectors =
                IntStream.range(0, result.count()).mapToObj(result::vector).toArray(double[][]::new);
        for (int j = 0; j < vectors.length; j++) {
            double[] x = vectors[j];
            double value = result.values()[j];
            double[] mx = m == null ? x : Fixtures.times(m, x);
            for (int i = 0; i <= j; i++) {
                assertThat(dot(vectors[i], mx))
                        .as("product of %d and %d", i, j)
                        .isCloseTo(i == j ? 1 : 0, within(1e-11));
            }
            double[] kx = Fixtures.times(k, x);
            double[] terms = new double[x.length];
            Fixtures.forEach(k, (row, column, entry) -> terms[row] += Math.abs(entry * x[column]));
            if (m != null) {
                double largest = Math.max(-values[0], values[values.length - 1]);
                Fixtures.forEach(m, (row, column, entry) -> terms[row] += Math.abs(largest * entry * x[column]));
            }
            Arrays.setAll(kx, row -> kx[row] - value * mx[row]);
            double claimed = result.residuals()[j] * Math.abs(value) * norm(mx);
            assertThat(norm(kx))
                    .as("residual %d", j)
                    .isLessThanOrEqualTo(1.01 * claimed
                            + Math.max(1, result.residuals()[j] / 1e-8) * (6e-14 * norm(terms) + noise * norm(mx)));
        }
    }

    private static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    private static double norm(double[] x) {
        double largest = Arrays.stream(x).map(Math::abs).max().orElse(0);
        return largest == 0
                ? 0
                : largest
                        * Math.sqrt(Arrays.stream(x)
                                .map(entry -> entry / largest * (entry / largest))
                                .sum());
    }

    static EigenResult solve(EigenSolver.Builder builder, Function<EigenSolver, EigenResult> request) {
        try (EigenSolver solver = builder.build()) {
            return request.apply(solver);
        }
    }
}
