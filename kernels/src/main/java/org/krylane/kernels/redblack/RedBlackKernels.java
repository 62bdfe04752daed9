package org.krylane.kernels.redblack;

import org.krylane.kernels.simd.Simd;

/** Loops over cells of one colour. Ranges are multiples of {@link #ALIGNMENT} long. */
interface RedBlackKernels {
    RedBlackKernels BEST = Simd.ENABLED ? new SimdRedBlackKernels() : new ScalarRedBlackKernels();

    /** Floats in the widest vector. */
    int ALIGNMENT = 16;

    /** Solves each cell's equation as if its neighbours were zero. */
    void start(Colour colour, float[] b, float[] x, int from, int to);

    /** Solves each cell's equation for its own unknown. */
    void relax(Colour colour, float[] b, float[] x, int from, int to);

    /** Writes each cell's residual. */
    void residual(Colour colour, float[] b, float[] x, float[] r, int from, int to);
}
