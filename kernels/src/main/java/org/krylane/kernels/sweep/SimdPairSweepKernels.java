package org.krylane.kernels.sweep;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The scan of {@link SimdSweepKernels} for two lanes, with no shuffle or mask. Far neighbours are vector loads, and the
 * recurrence is scalar, with one multiply and one add between a pair of rows and the next.
 */
final class SimdPairSweepKernels implements SweepKernels {
    private static final VectorSpecies<Double> S = DoubleVector.SPECIES_128;
    private static final ScalarSweepKernels TAIL = new ScalarSweepKernels();

    @Override
    public void sweep(Stretch s, double previous, double[] b, double[] x, int from, int to) {
        double[] scale = s.scale();
        double[] near = s.near();
        double[][] far = s.far();
        int[] offset = s.offset();
        double[] far0 = far.length > 0 ? far[0] : x;
        double[] far1 = far.length > 1 ? far[1] : x;
        int offset0 = far.length > 0 ? offset[0] : 0;
        int offset1 = far.length > 1 ? offset[1] : 0;
        boolean forward = s.step() > 0;
        int whole = S.loopBound(to - from);
        double carry = previous;
        for (int done = 0; done < whole; done += 2) {
            int i = forward ? from + done : to - done - 2;
            DoubleVector t =
                    scale == null ? fromArray(S, b, i) : fromArray(S, b, i).mul(fromArray(S, scale, i));
            t = far.length > 0 ? t.add(fromArray(S, far0, i).mul(fromArray(S, x, i + offset0))) : t;
            t = far.length > 1 ? t.add(fromArray(S, far1, i).mul(fromArray(S, x, i + offset1))) : t;
            for (int k = 2; k < far.length; k++) {
                t = fromArray(S, far[k], i).mul(fromArray(S, x, i + offset[k])).add(t);
            }
            int first = forward ? i : i + 1;
            int second = first + s.step();
            double t1 = forward ? t.lane(0) : t.lane(1);
            double t2 = forward ? t.lane(1) : t.lane(0);
            double a1 = near[first + s.nearShift()];
            double a2 = near[second + s.nearShift()];
            x[first] = t1 + a1 * carry;
            carry = (t2 + a2 * t1) + (a2 * a1) * carry;
            x[second] = carry;
        }
        TAIL.sweep(s, carry, b, x, forward ? from + whole : from, forward ? to : to - whole);
    }
}
