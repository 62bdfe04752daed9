package org.krylane.kernels.matrix;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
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
            fromArray(S, above, i)
                    .add(fromArray(S, below, i - stride))
                    .add(fromArray(S, sums, i + shift))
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
        int end = Simd.DOUBLE_MASKS ? from + S.loopBound(to - from) : from;
        DoubleVector sum = fromArray(S, weights.parts, 0);
        for (int i = from; i < end; i += L) {
            DoubleVector up = fromArray(S, above, i);
            DoubleVector down = fromArray(S, below, i);
            DoubleVector weight = up.add(down).mul(-0.5);
            sum = weight.add(sum);
            weights.weak |= weight.lt(fromArray(S, centre, i).mul(share))
                    .or(weight.lt(fromArray(S, centre, i + stride).mul(share)))
                    .anyTrue();
            weights.positive |= up.compare(VectorOperators.GT, 0.0)
                    .or(down.compare(VectorOperators.GT, 0.0))
                    .anyTrue();
        }
        sum.intoArray(weights.parts, 0);
        TAIL.weigh(a, axis, share, weights, end, to);
    }
}
