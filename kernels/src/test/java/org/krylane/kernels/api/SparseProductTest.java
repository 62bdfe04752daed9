package org.krylane.kernels.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.krylane.kernels.api.Operands.rowsOf;
import static org.krylane.kernels.api.Operands.times;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.krylane.kernels.Samples;
import org.krylane.kernels.matrix.Csr;

class SparseProductTest {
    @AutoClose
    private final Kernels kernels = Kernels.withThreads(2);

    static Stream<Arguments> cases() {
        Csr banded = Samples.banded(60_001, 1, -40, -1, 0, 1, 7);
        return Stream.concat(
                Kernels.layouts().stream().map(layout -> Arguments.of(layout, banded)),
                Stream.of(Samples.scattered(301, 77, 1), Samples.scattered(9, 5000, 1), Samples.blocked(2000, 3, 1))
                        .map(a -> Arguments.of("auto", a)));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("cases")
    void everyProductIsRightBeforeAndAfterNewValues(String layout, Csr first) {
        SparseProduct product = kernels.product(rowsOf(first), layout);
        assertThat(product.layout()).startsWith(layout.equals("auto") ? "" : layout);
        check(product, first);
        Csr second = first.withValues(Samples.vector(first.nonzeros(), 9));
        product.update(second.value());
        check(product, second);
    }

    private static void check(SparseProduct product, Csr a) {
        double[] x = Samples.vector(a.columns(), 2);
        double[] b = Samples.vector(a.rows(), 3);
        double[] ax = times(a, false, x);
        double[] y = Samples.poisoned(a.rows());
        product.multiply(x, y);
        Operands.assertClose(y, ax, 1e-11);

        y = b.clone();
        product.multiply(2, x, -3, y);
        Operands.assertClose(y, combination(2, ax, -3, b), 1e-11);
        double norm = product.residual(b, x, y);
        Operands.assertClose(y, combination(-1, ax, 1, b), 1e-11);
        assertThat(norm).isCloseTo(Math.sqrt(Operands.dot(y, y)), within(1e-9));

        double[] z = x.clone();
        product.multiplyTransposed(0.5, b, 1, z);
        Operands.assertClose(z, combination(0.5, times(a, true, b), 1, x), 1e-11);

        double[][] many = IntStream.range(0, 11)
                .mapToObj(k -> Samples.vector(x.length, k))
                .toArray(double[][]::new);
        double[][] images = new double[many.length][a.rows()];
        product.multiply(many, images);
        for (int k = 0; k < many.length; k++) {
            Operands.assertClose(images[k], times(a, false, many[k]), 1e-11);
        }
        if (a.rows() == a.columns()) {
            assertThat(product.multiplyAndDot(x, y)).isCloseTo(Operands.dot(x, ax), within(1e-9));
        }
    }

    private static double[] combination(double a, double[] x, double b, double[] y) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> a * x[i] + b * y[i])
                .toArray();
    }

    @Test
    void aSymmetricMatrixMayBecomeUnsymmetric() {
        Csr unsymmetric = Samples.banded(500, 1, -20, -1, 0, 1, 20);
        double[] ones = new double[unsymmetric.nonzeros()];
        Arrays.fill(ones, 1);
        SparseProduct product = kernels.product(rowsOf(unsymmetric.withValues(ones)));
        long half = product.matrixBytes();
        product.update(unsymmetric.value());
        check(product, unsymmetric);
        assertThat(product.matrixBytes()).isGreaterThan(half);
    }

    @Test
    void newValuesComeInTheCallersOrderAndRepeatsAreAdded() {
        double[] values = {1, 2, 3, 4, 99};
        SparseProduct product =
                kernels.product(CompressedRows.of(2, 2, new int[] {0, 3, 4}, new int[] {1, 0, 1, 1, 0}, values));
        values[0] = 1000;
        double[] y = new double[2];
        product.multiply(new double[] {1, 10}, y);
        assertThat(y).containsExactly(42, 40);
        product.update(new double[] {5, 6, 7, 8});
        assertThatIllegalArgumentException().isThrownBy(() -> product.update(new double[] {1, Double.NaN, 1, 1}));
        product.multiply(new double[] {1, 10}, y);
        assertThat(y).containsExactly(126, 80);
    }

    @Test
    void theBitsDoNotDependOnTheThreads() {
        Csr a = Samples.scattered(50_000, 50_000, 1);
        double[] x = Samples.vector(a.rows(), 2);
        double[] one = new double[x.length];
        double[] two = new double[x.length];
        try (Kernels serial = Kernels.withThreads(1)) {
            assertThat(kernels.product(rowsOf(a)).multiplyAndDot(x, two))
                    .isEqualTo(serial.product(rowsOf(a)).multiplyAndDot(x, one));
        }
        assertThat(two).isEqualTo(one);
    }

    @Test
    void mistakesAreNamed() {
        Csr a = Samples.scattered(5, 4, 1);
        SparseProduct product = kernels.product(rowsOf(a));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> product.multiply(new double[5], new double[5]))
                .withMessageContainingAll("x has 5", "4");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> product.multiplyAndDot(new double[4], new double[5]))
                .withMessageContaining("square");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> kernels.product(rowsOf(a), "coo"))
                .withMessageContainingAll("csr", "'coo'");
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> kernels.product(CompressedRows.of(1, 1, new int[] {0, 1}, new int[] {3}, new double[1])))
                .withMessageContaining("3");
        double[] x = new double[6];
        SparseProduct square = kernels.product(rowsOf(Samples.scattered(6, 6, 1)));
        assertThatIllegalArgumentException().isThrownBy(() -> square.multiply(x, x));
        kernels.close();
        assertThatIllegalStateException()
                .isThrownBy(() -> square.multiply(x, new double[6]))
                .withMessageContaining("closed");
    }
}
