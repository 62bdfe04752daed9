package org.krylane.kernels.spmv;

import org.krylane.kernels.simd.Simd;

/** The inner loops of the vectorised layouts. Each computes y = A x on the rows {@code from..to}. */
interface SpmvKernels {
    SpmvKernels BEST = Simd.ENABLED ? new TieredSpmvKernels() : new ScalarSpmvKernels();

    /** The rows that {@link #grouped} takes together. */
    int GROUP = 8;

    /** The most columns in a run of {@link #blocks}. */
    int WIDEST = 3;

    /** y[i] = the sum of c[k][i + shift[k]] x[i + offset[k]] over k in {@code first..last}. */
    void diagonals(
            double[][] c, int[] shift, int[] offset, int first, int last, double[] x, double[] y, int from, int to);

    /**
     * Slice s covers {@link Simd#LANES} rows. Each of its runs k, in {@code start[s]..start[s + 1]}, has one value for
     * each row, and they multiply the consecutive columns from {@code column[k]}. Only whole slices are computed.
     */
    void slices(int[] start, int[] column, double[] value, double[] x, double[] y, int from, int to);

    /**
     * Group g covers the rows {@code row[g]..row[g + 1]}, at most {@link Simd#LANES} of them. Each of its runs k, in
     * {@code start[g]..start[g + 1]}, has {@code width} consecutive columns from {@code column[k]}, and each column one
     * value for each row. The values end with a vector of padding.
     */
    void blocks(int width, int[] row, int[] start, int[] column, double[] value, double[] x, double[] y);

    /**
     * Group g covers the {@link #GROUP} rows that {@code row} lists next. Their entries are interleaved, in {@code
     * start[g]..start[g + 1]}.
     */
    void grouped(int[] row, int[] start, int[] column, double[] value, double[] x, double[] y);
}
