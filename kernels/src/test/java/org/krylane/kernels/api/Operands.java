package org.krylane.kernels.api;

import static org.assertj.core.api.Assertions.assertThat;

import org.krylane.kernels.matrix.Csr;

/** What the tests of the public kernels share. */
final class Operands {
    private Operands() {}

    static CompressedRows rowsOf(Csr a) {
        return CompressedRows.of(a.rows(), a.columns(), a.start(), a.index(), a.value());
    }

    /** A x or A' x, an entry at a time. */
    static double[] times(Csr a, boolean transposed, double[] x) {
        double[] y = new double[transposed ? a.columns() : a.rows()];
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                y[transposed ? a.index()[k] : row] += a.value()[k] * x[transposed ? row : a.index()[k]];
            }
        }
        return y;
    }

    static void assertClose(double[] found, double[] expected, double tolerance) {
        assertThat(found).hasSameSizeAs(expected);
        double worst = 0;
        for (int i = 0; i < found.length; i++) {
            worst = Math.max(worst, Math.abs(found[i] - expected[i]));
        }
        assertThat(worst).isBetween(0.0, tolerance);
    }

    static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }
}
