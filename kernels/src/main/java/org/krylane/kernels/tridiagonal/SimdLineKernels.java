package org.krylane.kernels.tridiagonal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;

/** Thomas steps on the Vector API. */
final class SimdLineKernels implements LineKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final ScalarLineKernels TAIL = new ScalarLineKernels();

    @Override
    public void forward(double[] c, double[] b, double[] x, int stride, int from, int to) {
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += S.length()) {
            load(b, i).add(load(c, i).mul(load(x, i - stride))).intoArray(x, i);
        }
        TAIL.forward(c, b, x, stride, end, to);
    }

    @Override
    public void backward(double[] scale, double[] c, double[] x, int stride, int from, int to) {
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += S.length()) {
            load(scale, i)
                    .mul(load(x, i))
                    .add(load(c, i + stride).mul(load(x, i + stride)))
                    .intoArray(x, i);
        }
        TAIL.backward(scale, c, x, stride, end, to);
    }

    @Override
    public void couple(Sides sides, double[] b, double[] x, double[] out, int from, int to) {
        double[] first = sides.first();
        double[] second = sides.second();
        int offset = sides.offset();
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += S.length()) {
            load(b, i)
                    .add(load(first, i).mul(load(x, i + offset)))
                    .add(load(second, i).mul(load(x, i + offset + 1)))
                    .intoArray(out, i);
        }
        TAIL.couple(sides, b, x, out, end, to);
    }

    private static DoubleVector load(double[] array, int i) {
        return DoubleVector.fromArray(S, array, i);
    }
}
