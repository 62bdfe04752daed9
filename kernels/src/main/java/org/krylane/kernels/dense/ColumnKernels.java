package org.krylane.kernels.dense;

import org.krylane.kernels.simd.Simd;

/**
 * Products of four vectors, each an array of its own, with two packed columns. The vectors are {@code v[first]} and the
 * next three, in the rows {@code from..to}. The columns begin at {@code at} and at {@code at + ROWS}.
 */
public interface ColumnKernels {
    ColumnKernels BEST = Simd.ENABLED ? new SimdColumnKernels() : new ScalarColumnKernels();

    /** The most rows of a call. Its four vectors then stay in the first-level cache for the next two columns. */
    int ROWS = 512;

    /**
     * Adds the eight dot products to {@code sums[sumsAt + 4 j + i]}, for vector i and column j.
     *
     * @param lanes a workspace of eight vector registers
     */
    void dots(
            double[][] v,
            int first,
            int from,
            int to,
            double[] packed,
            int at,
            double[] sums,
            int sumsAt,
            double[] lanes);

    /** Adds to column j the sum of {@code c[cAt + 4 j + i]} times vector i. */
    void accumulate(double[][] v, int first, int from, int to, double[] packed, int at, double[] c, int cAt);
}
