package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.vector.Multivector;

/** The scalar twins of the loops over slices, with the same bits. */
final class ScalarSliceKernels implements SliceKernels {
    @Override
    public void subtract(Slices t, int from, int to, float[] b, float[] x, float[] out) {
        for (int s = from; s < to; s++) {
            slice(t, s, b, x, null, out);
        }
    }

    @Override
    public void relax(Slices t, int from, int to, float[] b, float[] x, float[] scale, float[] out) {
        for (int s = from; s < to; s++) {
            slice(t, s, b, x, scale, out);
        }
    }

    @Override
    public void relaxEach(Slices t, int from, int to, float[] b, float[] x, float @Nullable [] scale, float[] out) {
        for (int s = from; s < to; s++) {
            for (int lane = 0; lane < Slices.WIDTH; lane++) {
                int place = t.first() + s * t.step() + lane;
                for (int v = 0; v < Multivector.WIDTH; v++) {
                    float sum = 0;
                    for (int k = t.start()[s] + lane; k < t.start()[s + 1]; k += Slices.WIDTH) {
                        sum += t.value()[k] * x[Multivector.WIDTH * t.index()[k] + v];
                    }
                    store(b, sum, scale == null ? 1 : scale[place], out, Multivector.WIDTH * place + v);
                }
            }
        }
    }

    /** Four rows at a time, whose sums hide each other's latency. */
    private static void slice(Slices t, int s, float[] b, float[] x, float @Nullable [] scale, float[] out) {
        int[] index = t.index();
        float[] value = t.value();
        for (int lane = 0, place = t.first() + s * t.step(); lane < Slices.WIDTH; lane += 4, place += 4) {
            float s0 = 0;
            float s1 = 0;
            float s2 = 0;
            float s3 = 0;
            for (int k = t.start()[s] + lane, end = t.start()[s + 1] + lane; k != end; k += Slices.WIDTH) {
                s0 += value[k] * x[index[k]];
                s1 += value[k + 1] * x[index[k + 1]];
                s2 += value[k + 2] * x[index[k + 2]];
                s3 += value[k + 3] * x[index[k + 3]];
            }
            store(b, s0, scale == null ? 1 : scale[place], out, place);
            store(b, s1, scale == null ? 1 : scale[place + 1], out, place + 1);
            store(b, s2, scale == null ? 1 : scale[place + 2], out, place + 2);
            store(b, s3, scale == null ? 1 : scale[place + 3], out, place + 3);
        }
    }

    private static void store(float[] b, float sum, float scale, float[] out, int at) {
        out[at] = (b[at] - sum) * scale;
    }
}
