package org.krylane.kernels.sweep;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.simd.Species;
import org.krylane.kernels.vector.Multivector;

/** The loops over slices on the Vector API. A slice's unknowns are gathered, one for each lane. */
final class SimdSliceKernels implements SliceKernels {
    private static final VectorSpecies<Float> S = Species.FLOATS;

    /** The same, but no wider than the values of one place in a multivector. */
    private static final VectorSpecies<Float> ROW = S.length() > Multivector.WIDTH ? FloatVector.SPECIES_256 : S;

    @Override
    public void subtract(Slices t, int from, int to, float[] b, float[] x, float[] out) {
        int[] start = t.start();
        int[] index = t.index();
        float[] value = t.value();
        for (int s = from, k = start[from], place = t.first() + from * t.step(); s < to; s++, place += t.step()) {
            FloatVector sum = fromArray(S, b, place);
            for (int end = start[s + 1]; k != end; k += S.length()) {
                sum = sum.sub(fromArray(S, value, k).mul(fromArray(S, x, 0, index, k)));
            }
            sum.intoArray(out, place);
        }
    }

    @Override
    public void relax(Slices t, int from, int to, float[] b, float[] x, float[] scale, float[] out) {
        int[] start = t.start();
        int[] index = t.index();
        float[] value = t.value();
        for (int s = from, k = start[from], place = t.first() + from * t.step(); s < to; s++, place += t.step()) {
            FloatVector sum = fromArray(S, b, place);
            for (int end = start[s + 1]; k != end; k += S.length()) {
                sum = sum.sub(fromArray(S, value, k).mul(fromArray(S, x, 0, index, k)));
            }
            sum.mul(fromArray(S, scale, place)).intoArray(out, place);
        }
    }

    @Override
    public void relaxEach(Slices t, int from, int to, float[] b, float[] x, float @Nullable [] scale, float[] out) {
        int[] index = t.index();
        float[] value = t.value();
        for (int s = from; s < to; s++) {
            for (int lane = 0, place = t.first() + s * t.step(); lane < Slices.WIDTH; lane += 2, place += 2) {
                float firstScale = scale == null ? 1 : scale[place];
                float secondScale = scale == null ? 1 : scale[place + 1];
                for (int v = 0, at = Multivector.WIDTH * place; v < Multivector.WIDTH; v += ROW.length()) {
                    FloatVector first = fromArray(ROW, b, at + v);
                    FloatVector second = fromArray(ROW, b, at + Multivector.WIDTH + v);
                    for (int k = t.start()[s] + lane, end = t.start()[s + 1] + lane; k != end; k += Slices.WIDTH) {
                        first = first.sub(fromArray(ROW, x, Multivector.WIDTH * index[k] + v)
                                .mul(value[k]));
                        second = second.sub(fromArray(ROW, x, Multivector.WIDTH * index[k + 1] + v)
                                .mul(value[k + 1]));
                    }
                    first.mul(firstScale).intoArray(out, at + v);
                    second.mul(secondScale).intoArray(out, at + Multivector.WIDTH + v);
                }
            }
        }
    }
}
