package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.vector.Multivector;

/** The scalar twins of the loops over slices. */
final class ScalarSliceKernels implements SliceKernels {
    @Override
    public void subtract(Slices t, int from, int to, float[] b, float[] x, float[] out) {
        run(t, from, to, b, x, null, out, 1);
    }

    @Override
    public void relax(Slices t, int from, int to, float[] b, float[] x, float[] scale, float[] out) {
        run(t, from, to, b, x, scale, out, 1);
    }

    @Override
    public void relaxEach(Slices t, int from, int to, float[] b, float[] x, float @Nullable [] scale, float[] out) {
        run(t, from, to, b, x, scale, out, Multivector.WIDTH);
    }

    private static void run(
            Slices t, int from, int to, float[] b, float[] x, float @Nullable [] scale, float[] out, int vectors) {
        for (int s = from; s < to; s++) {
            for (int lane = 0; lane < Slices.WIDTH; lane++) {
                int place = t.first() + s * t.step() + lane;
                for (int v = 0; v < vectors; v++) {
                    float sum = 0;
                    for (int k = t.start()[s] + lane; k < t.start()[s + 1]; k += Slices.WIDTH) {
                        sum += t.value()[k] * x[vectors * t.index()[k] + v];
                    }
                    float left = b[vectors * place + v] - sum;
                    out[vectors * place + v] = scale == null ? left : left * scale[place];
                }
            }
        }
    }
}
