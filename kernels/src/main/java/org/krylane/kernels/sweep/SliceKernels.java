package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.vector.Multivector;

/**
 * Loops over some {@link Slices}, one after the other. Since a slice's results are stored before the next reads x, they
 * are sweeps if x is {@code out}.
 */
interface SliceKernels {
    SliceKernels BEST = Simd.GATHERS ? new TieredSliceKernels() : new ScalarSliceKernels();

    /** out = b - T x. */
    void subtract(Slices t, int from, int to, float[] b, float[] x, float[] out);

    /** out = scale (b - T x). */
    void relax(Slices t, int from, int to, float[] b, float[] x, float[] scale, float[] out);

    /** Either, where each place holds {@link Multivector#WIDTH} values. With no scale it is the first. */
    void relaxEach(Slices t, int from, int to, float[] b, float[] x, float @Nullable [] scale, float[] out);
}
