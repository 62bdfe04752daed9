package org.krylane.kernels.sweep;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;
import org.krylane.kernels.vector.Multivector;

/** The loops over slices on the Vector API. A slice's unknowns are gathered, one for each lane. */
final class SimdSliceKernels implements SliceKernels {
    private static final VectorSpecies<Float> S = Species.FLOATS;

    /** The same, but no wider than the values of one place in a multivector. */
    private static final VectorSpecies<Float> ROW = S.length() > Multivector.WIDTH ? FloatVector.SPECIES_256 : S;

    private static final boolean ROWS = Simd.allowsWidth(ROW.vectorBitSize());
    private static final ScalarSliceKernels PLAIN = new ScalarSliceKernels();

    @Override
    public void subtract(Slices t, int from, int to, float[] b, float[] x, float[] out) {
        int[] start = t.start();
        int[] index = t.index();
        float[] value = t.value();
        for (int s = from, k = start[from], place = t.first() + from * t.step(); s < to; s++, place += t.step()) {
            FloatVector sum = FloatVector.zero(S);
            for (int end = start[s + 1]; k != end; k += S.length()) {
                sum = fromArray(S, value, k).mul(fromArray(S, x, 0, index, k)).add(sum);
            }
            fromArray(S, b, place).sub(sum).intoArray(out, place);
        }
    }

    @Override
    public void relax(Slices t, int from, int to, float[] b, float[] x, float[] scale, float[] out) {
        int[] start = t.start();
        int[] index = t.index();
        float[] value = t.value();
        for (int s = from, k = start[from], place = t.first() + from * t.step(); s < to; s++, place += t.step()) {
            FloatVector sum = FloatVector.zero(S);
            for (int end = start[s + 1]; k != end; k += S.length()) {
                sum = fromArray(S, value, k).mul(fromArray(S, x, 0, index, k)).add(sum);
            }
            fromArray(S, b, place).sub(sum).mul(fromArray(S, scale, place)).intoArray(out, place);
        }
    }

    @Override
    public void relaxEach(Slices t, int from, int to, float[] b, float[] x, float @Nullable [] scale, float[] out) {
        if (!ROWS) {
            PLAIN.relaxEach(t, from, to, b, x, scale, out);
            return;
        }
        int[] index = t.index();
        float[] value = t.value();
        for (int s = from; s < to; s++) {
            for (int lane = 0, place = t.first() + s * t.step(); lane < Slices.WIDTH; lane += 2, place += 2) {
                float firstScale = scale == null ? 1 : scale[place];
                float secondScale = scale == null ? 1 : scale[place + 1];
                for (int v = 0, at = Multivector.WIDTH * place; v < Multivector.WIDTH; v += ROW.length()) {
                    FloatVector first = FloatVector.zero(ROW);
                    FloatVector second = first;
                    for (int k = t.start()[s] + lane, end = t.start()[s + 1] + lane; k != end; k += Slices.WIDTH) {
                        first = fromArray(ROW, x, Multivector.WIDTH * index[k] + v)
                                .mul(value[k])
                                .add(first);
                        second = fromArray(ROW, x, Multivector.WIDTH * index[k + 1] + v)
                                .mul(value[k + 1])
                                .add(second);
                    }
                    fromArray(ROW, b, at + v).sub(first).mul(firstScale).intoArray(out, at + v);
                    fromArray(ROW, b, at + Multivector.WIDTH + v)
                            .sub(second)
                            .mul(secondScale)
                            .intoArray(out, at + Multivector.WIDTH + v);
                }
            }
        }
    }
}
