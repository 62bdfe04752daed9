package org.krylane.leastsquares;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.LeastSquares;
import org.krylane.LeastSquaresResult;
import org.krylane.RectangularOperator;
import org.krylane.SparseMatrix;
import org.krylane.Status;
import org.krylane.io.MatrixFiles;
import org.krylane.kernels.checked.Checks;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

class LeastSquaresTest {
    /** The differences of height along the edges of a square grid, which is a free levelling network. */
    private static SparseMatrix.Builder levelling(int side, int moreRows) {
        SparseMatrix.Builder a = SparseMatrix.builder(2 * side * (side - 1) + moreRows, side * side);
        for (int k = 0; k < side * (side - 1); k++) {
            int left = k / (side - 1) * side + k % (side - 1);
            a.add(2 * k, left, -1).add(2 * k, left + 1, 1).add(2 * k + 1, k, -1).add(2 * k + 1, k + side, 1);
        }
        return a;
    }

    /** A x plus a residual that runs round some cells, and so is at right angles to every column of W^2 A. */
    private static double[] withMisclosures(SparseMatrix a, int side, double[] x, double[] weights) {
        double[] b = new double[a.rows()];
        a.apply(x, b);
        for (int row = 0; row < side - 1; row += 3) {
            int[] loop = {2 * row * (side - 1), 2 * (row * side + 1) + 1, 2 * (row + 1) * (side - 1), 2 * row * side + 1
            };
            for (int k = 0; k < 4; k++) {
                b[loop[k]] += (k < 2 ? 0.25 : -0.25) / weights[loop[k]] / weights[loop[k]];
            }
        }
        return b;
    }

    private static double[] ones(int count) {
        double[] ones = new double[count];
        Arrays.fill(ones, 1);
        return ones;
    }

    private static double[] centred(int count) {
        double[] x = Fixtures.random(count, 3);
        double mean = Arrays.stream(x).average().orElseThrow();
        return Arrays.stream(x).map(entry -> entry - mean).toArray();
    }

    private static LeastSquaresResult assertFinds(
            LeastSquares.Builder builder, double[] b, double[] exact, double error) {
        double[][] x = new double[2][exact.length];
        LeastSquaresResult result = null;
        for (int threads = 1; threads <= 2; threads++) {
            try (LeastSquares fit = builder.threads(threads).build()) {
                result = fit.solve(b, x[threads - 1]);
                assertThat(result.converged()).as("%s", result).isTrue();
            }
        }
        assertThat(x[0]).containsExactly(exact, within(error)).containsExactly(x[1]);
        return result;
    }

    private static RectangularOperator operatorOf(SparseMatrix a, SparseMatrix transpose) {
        return new RectangularOperator() {
            @Override
            public int rows() {
                return a.rows();
            }

            @Override
            public int columns() {
                return a.columns();
            }

            @Override
            public void apply(double[] x, double[] y) {
                a.apply(x, y);
            }

            @Override
            public void applyTransposed(double[] y, double[] x) {
                transpose.apply(y, x);
            }
        };
    }

    @Test
    void fitsAStraightLine() {
        SparseMatrix a = Fixtures.dense(new double[] {1, 0}, new double[] {1, 1}, new double[] {1, 2});
        double[] x = new double[2];
        try (LeastSquares fit = LeastSquares.builder(a).build()) {
            LeastSquaresResult result = fit.solve(new double[] {6, 0, 0}, x);
            assertThat(x).containsExactly(new double[] {5, -3}, within(1e-15));
            assertThat(result.residualNorm()).isCloseTo(Math.sqrt(6), within(1e-15));
            assertThat(result.optimality()).isLessThan(1e-14);
            assertThat(result.leastNorm()).isFalse();
            assertThat(result.method()).isEqualTo("normal");
            assertThat(fit.variances()).containsExactly(new double[] {5.0 / 6, 0.5}, within(1e-14));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, normal", "1e8, augmented"})
    void aFreeNetworkGetsTheAnswerOfLeastNorm(double heavy, String method) {
        SparseMatrix a = levelling(120, 0).build();
        Random random = new Random(1);
        double[] weights = IntStream.range(0, a.rows())
                .mapToDouble(row -> random.nextInt(5) == 0 ? heavy : 1)
                .toArray();
        double[] exact = centred(a.columns());
        LeastSquaresResult result = assertFinds(
                LeastSquares.builder(a).weights(weights), withMisclosures(a, 120, exact, weights), exact, 1e-12);
        assertThat(result.leastNorm()).isTrue();
        assertThat(result.notes()).anyMatch(note -> note.contains("least norm"));
        assertThat(result.method()).isEqualTo(method);
    }

    @Test
    void denseRowsStayOutOfTheFactors() {
        SparseMatrix.Builder builder = levelling(200, 3);
        int first = 2 * 200 * 199;
        Random random = new Random(2);
        IntStream.range(0, 3 * 200 * 200).forEach(k -> builder.add(first + k % 3, k / 3, random.nextDouble()));
        SparseMatrix a = builder.build();
        double[] exact = Fixtures.random(a.columns(), 1);
        LeastSquaresResult result = assertFinds(
                LeastSquares.builder(a).algorithm(LeastSquares.Algorithm.DIRECT),
                withMisclosures(a, 200, exact, ones(a.rows())),
                exact,
                1e-12);
        assertThat(result.method()).isEqualTo("augmented");
        assertThat(result.leastNorm()).isFalse();
    }

    /** The shortest flow with given sources is a gradient. With the datum it has full row rank, and without it not. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void fewerRowsThanUnknownsGiveTheShortestAnswer(int datum) {
        SparseMatrix.Builder builder = levelling(60, datum);
        SparseMatrix gradient = (datum == 0 ? builder : builder.add(2 * 60 * 59, 0, 1)).build();
        double[] exact = new double[gradient.rows()];
        gradient.apply(Fixtures.random(gradient.columns(), 1), exact);
        double[] b = new double[gradient.columns()];
        gradient.transpose().apply(exact, b);
        assertThat(assertFinds(LeastSquares.builder(gradient.transpose()), b, exact, 1e-12)
                        .leastNorm())
                .isTrue();
    }

    @Test
    void lsmrNeedsOnlyProducts() {
        SparseMatrix a = levelling(30, 0).build();
        double[] weights = Arrays.stream(Fixtures.random(a.rows(), 4))
                .map(entry -> 2 + entry)
                .toArray();
        double[] exact = centred(a.columns());
        double[] b = withMisclosures(a, 30, exact, weights);
        LeastSquares.Builder builder =
                LeastSquares.builder(operatorOf(a, a.transpose())).weights(weights);
        int toRounding = assertFinds(builder, b, exact, 1e-11).iterations();
        assertThat(assertFinds(builder.tolerance(1e-4), b, exact, 1e-2).iterations())
                .isLessThan(toRounding / 2);
        try (LeastSquares fit = builder.maxIterations(5).build()) {
            assertThat(fit.solve(b, new double[exact.length]).status()).isEqualTo(Status.ITERATION_LIMIT);
            assertThatIllegalStateException().isThrownBy(fit::variances).withMessageContaining("matrix-free");
        }
        try (LeastSquares fit = builder.cancelWhen(() -> true).build()) {
            assertThat(fit.solve(b, new double[exact.length]).status()).isEqualTo(Status.CANCELLED);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> LeastSquares.builder(operatorOf(a, a.transpose().times(2)))
                                .build())
                .withMessageContaining("not the transpose");
    }

    /** Its factors would be dense, and its condition number is about 2. */
    @Test
    void theDefaultIteratesWhereFactorsWouldCostFarMore() {
        Random random = new Random(1);
        SparseMatrix.Builder builder = SparseMatrix.builder(100_000, 10_000);
        IntStream.range(0, 1_000_000).forEach(k -> builder.add(k / 10, random.nextInt(10_000), random.nextGaussian()));
        SparseMatrix a = builder.build();
        double[] exact = Fixtures.random(a.columns(), 1);
        double[] b = new double[a.rows()];
        a.apply(exact, b);
        assertThat(assertFinds(LeastSquares.builder(a), b, exact, 1e-13).method())
                .isEqualTo("lsmr");
    }

    /** The columns of the Hilbert matrix leave no gap between large singular values and those that rounding makes. */
    @Test
    void anIllPosedProblemIsNotCalledSolvedUnlessItIsDamped() {
        double[][] hilbert = new double[60][30];
        IntStream.range(0, 60 * 30).forEach(k -> hilbert[k / 30][k % 30] = 1.0 / (k / 30 + k % 30 + 1));
        double[] b = Fixtures.random(60, 1);
        double[] x = new double[30];
        try (LeastSquares fit = LeastSquares.builder(Fixtures.dense(hilbert)).build()) {
            LeastSquaresResult result = fit.solve(b, x);
            assertThat(result.status()).isEqualTo(Status.STAGNATED);
            assertThat(result.message()).contains("damping");
            assertThat(Arrays.stream(x)).allMatch(Double::isFinite);
        }
        assertFinds(
                LeastSquares.builder(Fixtures.dense(hilbert)).damping(1e-8),
                b,
                new ExactFit(hilbert, b, ones(60), 1e-8).x,
                1e-6);
    }

    @Test
    void surveyingProblemAgreesWithExtendedPrecision() throws IOException {
        SparseMatrix a = MatrixFiles.readMatrix(Needs.data("other/illc1033.mtx.gz"));
        double[] b = MatrixFiles.readVector(Needs.data("other/illc1033_rhs1.mtx.gz"));
        double[] exact = ExactFit.fullRank(Fixtures.toDense(a), b);
        LeastSquaresResult result = assertFinds(LeastSquares.builder(a), b, exact, 4 * Math.ulp(Checks.largest(exact)));
        assertThat(result.residualNorm()).isCloseTo(0.75215787, within(1e-8));
    }

    @Test
    void emptyRowsAndColumnsAreNoFault() {
        SparseMatrix a = SparseMatrix.builder(3, 3)
                .add(0, 0, 2)
                .add(1, 0, 2)
                .add(1, 2, 0)
                .build();
        double[] x = {7, 7, 7};
        try (LeastSquares fit = LeastSquares.builder(a).build()) {
            LeastSquaresResult result = fit.solve(new double[] {1, 3, 4}, x);
            assertThat(x).containsExactly(1, 0, 0);
            assertThat(result.residualNorm()).isCloseTo(Math.sqrt(18), within(1e-14));
            assertThat(result.leastNorm()).isTrue();
            assertThat(fit.variances()).containsExactly(0.125, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        for (int[] shape : new int[][] {{0, 0}, {0, 2}, {2, 0}, {2, 2}}) {
            assertFinds(
                    LeastSquares.builder(
                            SparseMatrix.builder(shape[0], shape[1]).build()),
                    ones(shape[0]),
                    new double[shape[1]],
                    0);
        }
    }

    @Test
    void badInputIsRefusedAndLeavesX() {
        LeastSquares.Builder builder = LeastSquares.builder(Fixtures.dense(new double[] {1}, new double[] {2}));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.weights(new double[] {1, -1}))
                .withMessageContaining("row 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.weights(new double[3]))
                .withMessageContaining("3 values");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.damping(Double.NaN))
                .withMessageContaining("damping");
        double[] x = {7};
        try (LeastSquares fit = builder.build()) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> fit.solve(new double[] {1, Double.NaN}, x))
                    .withMessageContaining("NaN");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> fit.solve(new double[3], x))
                    .withMessageContaining("needs 2");
        }
        assertThat(x).containsExactly(7);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.weights(new double[] {1, 1e-200}).build())
                .withMessageContaining("powers of ten");
    }
}
