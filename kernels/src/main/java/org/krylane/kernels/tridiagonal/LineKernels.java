package org.krylane.kernels.tridiagonal;

import org.krylane.kernels.simd.Simd;

/** One step of the Thomas algorithm for many lines at once, with one line in each lane. */
interface LineKernels {
    LineKernels BEST = Simd.ENABLED ? new SimdLineKernels() : new ScalarLineKernels();

    /** x[i] = b[i] + c[i] x[i - stride], on a range no longer than the stride. */
    void forward(double[] c, double[] b, double[] x, int stride, int from, int to);

    /** x[i] = scale[i] x[i] + c[i + stride] x[i + stride], on a range no longer than the stride. */
    void backward(double[] scale, double[] c, double[] x, int stride, int from, int to);

    /** out[i] = b[i] + first[i] x[i + offset] + second[i] x[i + offset + 1], which ties a line to those beside it. */
    void couple(Sides sides, double[] b, double[] x, double[] out, int from, int to);

    /** The weights of each cell's two neighbours, which are {@code offset} and {@code offset + 1} places away. */
    record Sides(double[] first, double[] second, int offset) {}
}
