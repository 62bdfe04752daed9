package org.krylane.kernels.sweep;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;

/**
 * A sweep with no scalar part. Far neighbours are plain vector loads. The recurrence x[i] = t[i] + a[i] x[i - 1] is a
 * prefix scan within the vector, so one multiply and one add separate a vector from the next, not a row from the next.
 * A seven-point row moves 40 bytes, or 48 with a scale.
 */
final class SimdSweepKernels implements SweepKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final ScalarSweepKernels TAIL = new ScalarSweepKernels();
    private static final Scan FORWARD = Scan.towards(1);
    private static final Scan BACKWARD = Scan.towards(-1);

    /** Shuffles that fetch the lane 1, 2 or 4 steps back, the lanes that have one, and the shuffle of the last lane. */
    private record Scan(
            VectorShuffle<Double> back1,
            VectorShuffle<Double> back2,
            VectorShuffle<Double> back4,
            VectorMask<Double> has1,
            VectorMask<Double> has2,
            VectorMask<Double> has4,
            VectorShuffle<Double> last) {
        static Scan towards(int step) {
            VectorShuffle<Double> last = VectorShuffle.fromOp(S, lane -> step > 0 ? L - 1 : 0);
            return new Scan(back(step), back(2 * step), back(4 * step), has(step), has(2 * step), has(4 * step), last);
        }

        private static VectorShuffle<Double> back(int distance) {
            return VectorShuffle.fromOp(S, lane -> Math.floorMod(lane - distance, L));
        }

        private static VectorMask<Double> has(int distance) {
            return VectorMask.fromLong(S, distance > 0 ? -1L << distance : ((1L << L) - 1) >> -distance);
        }
    }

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
        DoubleVector carry = DoubleVector.broadcast(S, previous);
        for (int i = from; i < to; i += L) {
            DoubleVector t = scale == null ? load(b, i) : load(b, i).mul(load(scale, i));
            t = far.length > 0 ? t.add(load(far0, i).mul(load(x, i + offset[0]))) : t;
            t = far.length > 1 ? t.add(load(far1, i).mul(load(x, i + offset[1]))) : t;
            for (int k = 2; k < far.length; k++) {
                t = t.add(load(far[k], i).mul(load(x, i + offset[k])));
            }
            DoubleVector a = load(s.near(), i + s.nearShift());
            t = t.add(a.mul(t.rearrange(FORWARD.back1)), FORWARD.has1);
            a = a.mul(a.rearrange(FORWARD.back1), FORWARD.has1);
            if (L > 2) {
                t = t.add(a.mul(t.rearrange(FORWARD.back2)), FORWARD.has2);
                a = a.mul(a.rearrange(FORWARD.back2), FORWARD.has2);
            }
            if (L > 4) {
                t = t.add(a.mul(t.rearrange(FORWARD.back4)), FORWARD.has4);
                a = a.mul(a.rearrange(FORWARD.back4), FORWARD.has4);
            }
            t = t.add(a.mul(carry));
            t.intoArray(x, i);
            carry = t.rearrange(FORWARD.last);
        }
    }

    private static void backward(Stretch s, double previous, double[] b, double[] x, int from, int to) {
        double[] scale = s.scale();
        double[][] far = s.far();
        int[] offset = s.offset();
        double[] far0 = far.length > 0 ? far[0] : x;
        double[] far1 = far.length > 1 ? far[1] : x;
        DoubleVector carry = DoubleVector.broadcast(S, previous);
        for (int i = to - L; i >= from; i -= L) {
            DoubleVector t = scale == null ? load(b, i) : load(b, i).mul(load(scale, i));
            t = far.length > 0 ? t.add(load(far0, i).mul(load(x, i + offset[0]))) : t;
            t = far.length > 1 ? t.add(load(far1, i).mul(load(x, i + offset[1]))) : t;
            for (int k = 2; k < far.length; k++) {
                t = t.add(load(far[k], i).mul(load(x, i + offset[k])));
            }
            DoubleVector a = load(s.near(), i + s.nearShift());
            t = t.add(a.mul(t.rearrange(BACKWARD.back1)), BACKWARD.has1);
            a = a.mul(a.rearrange(BACKWARD.back1), BACKWARD.has1);
            if (L > 2) {
                t = t.add(a.mul(t.rearrange(BACKWARD.back2)), BACKWARD.has2);
                a = a.mul(a.rearrange(BACKWARD.back2), BACKWARD.has2);
            }
            if (L > 4) {
                t = t.add(a.mul(t.rearrange(BACKWARD.back4)), BACKWARD.has4);
                a = a.mul(a.rearrange(BACKWARD.back4), BACKWARD.has4);
            }
            t = t.add(a.mul(carry));
            t.intoArray(x, i);
            carry = t.rearrange(BACKWARD.last);
        }
    }

    private static DoubleVector load(double[] array, int i) {
        return DoubleVector.fromArray(S, array, i);
    }
}
