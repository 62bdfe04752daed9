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

    private static DoubleVector load(double[] array, int i) {
        return DoubleVector.fromArray(S, array, i);
    }
}
