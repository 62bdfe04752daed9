package org.krylane.kernels.tridiagonal;

import org.krylane.kernels.simd.Simd;

/** Steps of the Thomas algorithm for many lines at once, with one line in each lane. */
interface LineKernels {
    LineKernels BEST = Simd.ENABLED ? new SimdLineKernels() : new ScalarLineKernels();

    /**
     * x[i] = b[i] + c[i] x[i - stride], going up, after which x[i - stride] is multiplied by its scale. So the way up
     * reads all that comes from memory. A range that is longer than the stride needs a stride of at least a vector.
     */
    void forward(double[] c, double[] scale, double[] b, double[] x, int stride, int from, int to);

    /** x[i] += c[i + stride] x[i + stride], going down, on the same kind of range. */
    void backward(double[] c, double[] x, int stride, int from, int to);

    /** out[i] = b[i] + first[i] x[i + offset] + second[i] x[i + offset + 1], which ties a line to those beside it. */
    void couple(Sides sides, double[] b, double[] x, double[] out, int from, int to);

    /** The weights of each cell's two neighbours, which are {@code offset} and {@code offset + 1} places away. */
    record Sides(double[] first, double[] second, int offset) {}
}
