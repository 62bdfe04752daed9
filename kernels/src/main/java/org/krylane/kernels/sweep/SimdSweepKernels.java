package org.krylane.kernels.sweep;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/**
 * A sweep with no scalar part. Far neighbours are plain vector loads. The recurrence x[i] = t[i] + a[i] x[i - 1] is a
 * prefix scan within the vector, so one multiply and one add separate a vector from the next, not a row from the next.
 * It needs {@link Simd#DOUBLE_MASKS}. A seven-point row moves 40 bytes, or 48 with a scale.
 */
final class SimdSweepKernels implements SweepKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final ScalarSweepKernels TAIL = new ScalarSweepKernels();

    // For each direction: the shuffles that fetch the lane 1, 2 or 4 steps back, and the lanes that have one.
    private static final VectorShuffle<Double> BELOW_1 = VectorShuffle.iota(S, -1, 1, true);
    private static final VectorShuffle<Double> BELOW_2 = VectorShuffle.iota(S, -2, 1, true);
    private static final VectorShuffle<Double> BELOW_4 = VectorShuffle.iota(S, -4, 1, true);
    private static final VectorMask<Double> HAS_BELOW_1 = VectorMask.fromLong(S, -1L << 1);
    private static final VectorMask<Double> HAS_BELOW_2 = VectorMask.fromLong(S, -1L << 2);
    private static final VectorMask<Double> HAS_BELOW_4 = VectorMask.fromLong(S, -1L << 4);
    private static final VectorShuffle<Double> ABOVE_1 = VectorShuffle.iota(S, 1, 1, true);
    private static final VectorShuffle<Double> ABOVE_2 = VectorShuffle.iota(S, 2, 1, true);
    private static final VectorShuffle<Double> ABOVE_4 = VectorShuffle.iota(S, 4, 1, true);
    private static final VectorMask<Double> HAS_ABOVE_1 = S.indexInRange(1, L);
    private static final VectorMask<Double> HAS_ABOVE_2 = S.indexInRange(2, L);
    private static final VectorMask<Double> HAS_ABOVE_4 = S.indexInRange(4, L);

    private static final VectorShuffle<Double> HIGHEST = VectorShuffle.fromOp(S, lane -> L - 1);
    private static final VectorShuffle<Double> LOWEST = VectorShuffle.fromOp(S, lane -> 0);

    @Override
    public void sweep(Stretch stretch, double previous, double[] b, double[] x, int from, int to) {
        int whole = S.loopBound(to - from);
        if (stretch.step() > 0) {
            forward(stretch, previous, b, x, from, from + whole);
            TAIL.sweep(stretch, whole == 0 ? previous : x[from + whole - 1], b, x, from + whole, to);
        } else {
            backward(stretch, previous, b, x, to - whole, to);
            TAIL.sweep(stretch, whole == 0 ? previous : x[to - whole], b, x, from, to - whole);
        }
    }

    /** Each direction has a loop of its own: with a constant stride and shuffles it runs twice as fast on AVX2. */
    private static void forward(Stretch s, double previous, double[] b, double[] x, int from, int to) {
        double[] scale = s.scale();
        double[][] far = s.far();
        int[] offset = s.offset();
        double[] far0 = far.length > 0 ? far[0] : x;
        double[] far1 = far.length > 1 ? far[1] : x;
        int offset0 = far.length > 0 ? offset[0] : 0;
        int offset1 = far.length > 1 ? offset[1] : 0;
        DoubleVector carry = DoubleVector.broadcast(S, previous);
        for (int i = from; i < to; i += L) {
            DoubleVector t =
                    scale == null ? fromArray(S, b, i) : fromArray(S, b, i).mul(fromArray(S, scale, i));
            t = far.length > 0 ? t.add(fromArray(S, far0, i).mul(fromArray(S, x, i + offset0))) : t;
            t = far.length > 1 ? t.add(fromArray(S, far1, i).mul(fromArray(S, x, i + offset1))) : t;
            for (int k = 2; k < far.length; k++) {
                t = fromArray(S, far[k], i).mul(fromArray(S, x, i + offset[k])).add(t);
            }
            DoubleVector a = fromArray(S, s.near(), i + s.nearShift());
            t = t.add(a.mul(t.rearrange(BELOW_1)), HAS_BELOW_1);
            a = a.mul(a.rearrange(BELOW_1), HAS_BELOW_1);
            t = t.add(a.mul(t.rearrange(BELOW_2)), HAS_BELOW_2);
            a = a.mul(a.rearrange(BELOW_2), HAS_BELOW_2);
            if (L > 4) {
                t = t.add(a.mul(t.rearrange(BELOW_4)), HAS_BELOW_4);
                a = a.mul(a.rearrange(BELOW_4), HAS_BELOW_4);
            }
            t = a.mul(carry).add(t);
            t.intoArray(x, i);
            carry = t.rearrange(HIGHEST);
        }
    }

    private static void backward(Stretch s, double previous, double[] b, double[] x, int from, int to) {
        double[] scale = s.scale();
        double[][] far = s.far();
        int[] offset = s.offset();
        double[] far0 = far.length > 0 ? far[0] : x;
        double[] far1 = far.length > 1 ? far[1] : x;
        int offset0 = far.length > 0 ? offset[0] : 0;
        int offset1 = far.length > 1 ? offset[1] : 0;
        DoubleVector carry = DoubleVector.broadcast(S, previous);
        for (int i = to - L; i >= from; i -= L) {
            DoubleVector t =
                    scale == null ? fromArray(S, b, i) : fromArray(S, b, i).mul(fromArray(S, scale, i));
            t = far.length > 0 ? t.add(fromArray(S, far0, i).mul(fromArray(S, x, i + offset0))) : t;
            t = far.length > 1 ? t.add(fromArray(S, far1, i).mul(fromArray(S, x, i + offset1))) : t;
            for (int k = 2; k < far.length; k++) {
                t = fromArray(S, far[k], i).mul(fromArray(S, x, i + offset[k])).add(t);
            }
            DoubleVector a = fromArray(S, s.near(), i + s.nearShift());
            t = t.add(a.mul(t.rearrange(ABOVE_1)), HAS_ABOVE_1);
            a = a.mul(a.rearrange(ABOVE_1), HAS_ABOVE_1);
            t = t.add(a.mul(t.rearrange(ABOVE_2)), HAS_ABOVE_2);
            a = a.mul(a.rearrange(ABOVE_2), HAS_ABOVE_2);
            if (L > 4) {
                t = t.add(a.mul(t.rearrange(ABOVE_4)), HAS_ABOVE_4);
                a = a.mul(a.rearrange(ABOVE_4), HAS_ABOVE_4);
            }
            t = a.mul(carry).add(t);
            t.intoArray(x, i);
            carry = t.rearrange(LOWEST);
        }
    }
}
