package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.simd.Rates;
import org.krylane.kernels.simd.Tiered;
import org.krylane.kernels.vector.Multivector;

/** The loops over slices, on their twins at first. */
final class TieredSliceKernels extends Tiered<SliceKernels> implements SliceKernels {
    private static final double ENTRY_LOSS = Rates.INDEXED - Rates.GATHERED;

    TieredSliceKernels() {
        super(new ScalarSliceKernels());
    }

    @Override
    protected SliceKernels vectorised() {
        return new SimdSliceKernels();
    }

    @Override
    public void subtract(Slices t, int from, int to, float[] b, float[] x, float[] out) {
        pick(ENTRY_LOSS * (t.start()[to] - t.start()[from])).subtract(t, from, to, b, x, out);
    }

    @Override
    public void relax(Slices t, int from, int to, float[] b, float[] x, float[] scale, float[] out) {
        pick(ENTRY_LOSS * (t.start()[to] - t.start()[from])).relax(t, from, to, b, x, scale, out);
    }

    @Override
    public void relaxEach(Slices t, int from, int to, float[] b, float[] x, float @Nullable [] scale, float[] out) {
        pick((Multivector.WIDTH - 1) * Rates.INDEXED * (t.start()[to] - t.start()[from]))
                .relaxEach(t, from, to, b, x, scale, out);
    }
}
