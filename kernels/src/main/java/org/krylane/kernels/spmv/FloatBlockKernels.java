package org.krylane.kernels.spmv;

import org.krylane.kernels.simd.Simd;

/** The inner loop of {@link FloatBlocks}. */
interface FloatBlockKernels {
    FloatBlockKernels BEST = Simd.FLOAT_MASKS_AND_CASTS ? new SimdFloatBlockKernels() : new ScalarFloatBlockKernels();

    /** See {@link FloatBlocks#multiply}. */
    void multiply(FloatBlocks a, int node, double[] x, double[] sums);

    /** See {@link FloatBlocks#subtractEach}. */
    void subtractEach(FloatBlocks a, int node, double factor, double[] x, double[] y, int at);
}
