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
            vectors(stretch, FORWARD, previous, b, x, from, whole / L);
            TAIL.sweep(stretch, whole == 0 ? previous : x[from + whole - 1], b, x, from + whole, to);
        } else {
            vectors(stretch, BACKWARD, previous, b, x, to - L, whole / L);
            TAIL.sweep(stretch, whole == 0 ? previous : x[to - whole], b, x, from, to - whole);
        }
    }

    private static void vectors(
            Stretch stretch, Scan scan, double previous, double[] b, double[] x, int first, int count) {
        double[] scale = stretch.scale();
        double[] near = stretch.near();
        int nearShift = stretch.nearShift();
        double[][] far = stretch.far();
        int[] offset = stretch.offset();
        int stride = stretch.step() * L;
        DoubleVector carry = DoubleVector.broadcast(S, previous);
        for (int v = 0, i = first; v < count; v++, i += stride) {
            DoubleVector t = DoubleVector.fromArray(S, b, i);
            if (scale != null) {
                t = t.mul(DoubleVector.fromArray(S, scale, i));
            }
            for (int k = 0; k < far.length; k++) {
                t = t.add(DoubleVector.fromArray(S, far[k], i).mul(DoubleVector.fromArray(S, x, i + offset[k])));
            }
            DoubleVector a = DoubleVector.fromArray(S, near, i + nearShift);
            t = t.add(a.mul(t.rearrange(scan.back1)), scan.has1);
            a = a.mul(a.rearrange(scan.back1), scan.has1);
            if (L > 2) {
                t = t.add(a.mul(t.rearrange(scan.back2)), scan.has2);
                a = a.mul(a.rearrange(scan.back2), scan.has2);
            }
            if (L > 4) {
                t = t.add(a.mul(t.rearrange(scan.back4)), scan.has4);
                a = a.mul(a.rearrange(scan.back4), scan.has4);
            }
            t = t.add(a.mul(carry));
            t.intoArray(x, i);
            carry = t.rearrange(scan.last);
        }
    }
}
