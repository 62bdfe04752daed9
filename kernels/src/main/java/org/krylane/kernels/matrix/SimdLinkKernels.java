package org.krylane.kernels.matrix;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;

/** Link loops on the Vector API. */
final class SimdLinkKernels implements LinkKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final ScalarLinkKernels TAIL = new ScalarLinkKernels();

    @Override
    public void add(GridMatrix a, int axis, double[] sums, int shift, int from, int to) {
        double[] above = a.above()[axis];
        double[] below = a.below()[axis];
        int stride = a.grid().stride(axis);
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += L) {
            load(above, i)
                    .add(load(below, i - stride))
                    .add(load(sums, i + shift))
                    .intoArray(sums, i + shift);
        }
        TAIL.add(a, axis, sums, shift, end, to);
    }

    @Override
    public void weigh(GridMatrix a, int axis, double share, Weights weights, int from, int to) {
        double[] above = a.above()[axis];
        double[] below = a.below()[axis];
        double[] centre = a.centre();
        int stride = a.grid().stride(axis);
        int end = from + S.loopBound(to - from);
        DoubleVector sum = DoubleVector.zero(S);
        for (int i = from; i < end; i += L) {
            DoubleVector up = load(above, i);
            DoubleVector down = load(below, i);
            DoubleVector weight = up.add(down).mul(-0.5);
            sum = sum.add(weight);
            weights.weak |= weight.lt(load(centre, i).mul(share))
                    .or(weight.lt(load(centre, i + stride).mul(share)))
                    .anyTrue();
            weights.positive |= up.compare(VectorOperators.GT, 0.0)
                    .or(down.compare(VectorOperators.GT, 0.0))
                    .anyTrue();
        }
        weights.sum += Species.sum(sum);
        TAIL.weigh(a, axis, share, weights, end, to);
    }

    private static DoubleVector load(double[] array, int i) {
        return DoubleVector.fromArray(S, array, i);
    }
}
