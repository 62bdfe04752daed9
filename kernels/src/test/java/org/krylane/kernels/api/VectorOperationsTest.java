package org.krylane.kernels.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.kernels.Samples;
import org.krylane.kernels.matrix.Csr;

class VectorOperationsTest {
    @AutoClose
    private final Kernels kernels = Kernels.withThreads(2);

    private static void expect(double[] found, IntToDoubleFunction formula) {
        Operands.assertClose(
                found, IntStream.range(0, found.length).mapToDouble(formula).toArray(), 1e-14);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 37, 200_003})
    void eachOperationFollowsItsFormula(int n) {
        VectorOperations vectors = kernels.vectors(n);
        double[] x = Samples.vector(n, 1);
        double[] y = Samples.vector(n, 2);
        double[] z = Samples.poisoned(n);
        assertThat(vectors.dot(x, y)).isCloseTo(Operands.dot(x, y), within(1e-9));
        vectors.scale(3, x, z);
        vectors.axpy(-2, y, z);
        expect(z, i -> 3 * x[i] - 2 * y[i]);
        assertThat(vectors.combineAndNorm(1, z, 2, y, z)).isCloseTo(3 * Math.sqrt(Operands.dot(x, x)), within(1e-9));
        vectors.multiply(x, y, z);
        expect(z, i -> x[i] * y[i]);

        double[] u = x.clone();
        double[] v = y.clone();
        vectors.rotate(0.6, 0.8, u, v);
        expect(u, i -> 0.6 * x[i] + 0.8 * y[i]);
        expect(v, i -> 0.6 * y[i] - 0.8 * x[i]);
        assertThat(vectors.step(0.6, x, y, u, v)).isCloseTo(0.8 * Math.sqrt(Operands.dot(x, x)), within(1e-9));
        expect(u, i -> 1.2 * x[i] + 0.8 * y[i]);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-300, 1e-160, 1, 1e200})
    void normsNeitherOverflowNorUnderflow(double unit) {
        assertThat(kernels.vectors(2).norm(new double[] {3 * unit, 4 * unit}))
                .isCloseTo(5 * unit, withinPercentage(1e-12));
    }

    /** With as many steps as unknowns, GMRES is exact, and each residual that it predicts is the true one. */
    @Test
    void thePartsMakeGmres() {
        int n = 12;
        Csr a = Samples.banded(n, 1, -3, -1, 0, 1, 2);
        double[] solution = Samples.vector(n, 2);
        double[] b = Operands.times(a, false, solution);
        SparseProduct product = kernels.product(Operands.rowsOf(a));
        VectorOperations vectors = kernels.vectors(n);
        GivensLeastSquares small = GivensLeastSquares.withCapacity(n);
        double[][] v = new double[n + 1][n];
        double[] h = new double[n + 1];
        double[] x = new double[n];
        small.reset(vectors.norm(b));
        vectors.scale(1 / vectors.norm(b), b, v[0]);
        for (int j = 0; j < n; j++) {
            product.multiply(v[j], v[j + 1]);
            vectors.dots(v, j + 1, v[j + 1], h);
            h[j + 1] = vectors.addCombination(v, j + 1, h, -1, v[j + 1]);
            vectors.scale(-1 / h[j + 1], v[j + 1], v[j + 1]);
            assertThat(small.append(h)).isTrue();
            assertThat(Math.hypot(small.cosine(j), small.sine(j))).isCloseTo(1, within(1e-15));
            double[] y = new double[n];
            small.solve(y);
            vectors.addCombination(v, j + 1, y, 0, x);
            assertThat(small.residualNorm()).isCloseTo(product.residual(b, x, new double[n]), within(1e-9));
        }
        Operands.assertClose(x, solution, 1e-7);
        assertThatIllegalStateException().isThrownBy(() -> small.append(new double[n + 2]));
    }

    @Test
    void mistakesAreNamed() {
        VectorOperations vectors = kernels.vectors(100);
        double[][] v = {Samples.vector(100, 1), Samples.vector(100, 2)};
        double[] w = new double[100];
        double[] h = {1, 2};
        assertThatIllegalArgumentException()
                .isThrownBy(() -> vectors.dot(w, h))
                .withMessage("y has 2 values, but these operations are for 100");
        assertThatIllegalArgumentException().isThrownBy(() -> vectors.addCombination(v, 2, h, 1, v[1]));
        assertThatIllegalArgumentException().isThrownBy(() -> vectors.dots(v, 3, w, h));
    }
}
