package org.krylane.kernels.tridiagonal;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/** Thomas steps on the Vector API. */
final class SimdLineKernels implements LineKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final ScalarLineKernels TAIL = new ScalarLineKernels();

    @Override
    public void forward(double[] c, double[] scale, double[] b, double[] x, int stride, int from, int to) {
        int end = from + S.loopBound(to - from);
        for (int i = Simd.start(from); i < end; i += S.length()) {
            DoubleVector before = fromArray(S, x, i - stride);
            fromArray(S, b, i).add(fromArray(S, c, i).mul(before)).intoArray(x, i);
            before.mul(fromArray(S, scale, i - stride)).intoArray(x, i - stride);
        }
        TAIL.forward(c, scale, b, x, stride, end, to);
    }

    @Override
    public void backward(double[] c, double[] x, int stride, int from, int to) {
        int end = from + S.loopBound(to - from);
        TAIL.backward(c, x, stride, end, to);
        for (int i = end - S.length(), first = Simd.start(from); i >= first; i -= S.length()) {
            fromArray(S, x, i)
                    .add(fromArray(S, c, i + stride).mul(fromArray(S, x, i + stride)))
                    .intoArray(x, i);
        }
    }

    @Override
    public void couple(Sides sides, double[] b, double[] x, double[] out, int from, int to) {
        double[] first = sides.first();
        double[] second = sides.second();
        int offset = sides.offset();
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += S.length()) {
            fromArray(S, b, i)
                    .add(fromArray(S, first, i).mul(fromArray(S, x, i + offset)))
                    .add(fromArray(S, second, i).mul(fromArray(S, x, i + offset + 1)))
                    .intoArray(out, i);
        }
        TAIL.couple(sides, b, x, out, end, to);
    }
}
