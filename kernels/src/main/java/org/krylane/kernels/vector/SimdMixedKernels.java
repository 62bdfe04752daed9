package org.krylane.kernels.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;

/** Floats widened as they are loaded. A group of fewer than four repeats its last vector, which is then in cache. */
final class SimdMixedKernels implements MixedKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final VectorSpecies<Float> HALF =
            VectorSpecies.of(float.class, VectorShape.forBitSize(S.vectorBitSize() / 2));
    private static final int L = S.length();
    private static final ScalarMixedKernels TAIL = new ScalarMixedKernels();

    @Override
    public void dot4(float[][] v, int first, int count, double[] w, double[] dots, int from, int to) {
        float[] v0 = v[first];
        float[] v1 = v[Math.min(first + 1, count - 1)];
        float[] v2 = v[Math.min(first + 2, count - 1)];
        float[] v3 = v[Math.min(first + 3, count - 1)];
        int end = from + S.loopBound(to - from);
        TAIL.dot4(v, first, count, w, dots, end, to);
        DoubleVector s0 = DoubleVector.zero(S);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        for (int i = from; i < end; i += L) {
            DoubleVector wi = DoubleVector.fromArray(S, w, i);
            s0 = s0.add(widen(v0, i).mul(wi));
            s1 = s1.add(widen(v1, i).mul(wi));
            s2 = s2.add(widen(v2, i).mul(wi));
            s3 = s3.add(widen(v3, i).mul(wi));
        }
        dots[first] += Species.sum(s0);
        dots[first + 1] += Species.sum(s1);
        dots[first + 2] += Species.sum(s2);
        dots[first + 3] += Species.sum(s3);
    }

    @Override
    public void axpy4(double[] c, float[][] v, int first, int count, double scale, double[] w, int from, int to) {
        float[] v0 = v[first];
        float[] v1 = v[Math.min(first + 1, count - 1)];
        float[] v2 = v[Math.min(first + 2, count - 1)];
        float[] v3 = v[Math.min(first + 3, count - 1)];
        double c0 = c[first];
        double c1 = first + 1 < count ? c[first + 1] : 0;
        double c2 = first + 2 < count ? c[first + 2] : 0;
        double c3 = first + 3 < count ? c[first + 3] : 0;
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += L) {
            DoubleVector.fromArray(S, w, i)
                    .mul(scale)
                    .add(widen(v0, i).mul(c0))
                    .add(widen(v1, i).mul(c1))
                    .add(widen(v2, i).mul(c2))
                    .add(widen(v3, i).mul(c3))
                    .intoArray(w, i);
        }
        TAIL.axpy4(c, v, first, count, scale, w, end, to);
    }

    @Override
    public double dot(float[] x, float[] y, int from, int to) {
        DoubleVector sum = DoubleVector.zero(S);
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += L) {
            sum = sum.add(widen(x, i).mul(widen(y, i)));
        }
        return Species.sum(sum) + TAIL.dot(x, y, end, to);
    }

    private static DoubleVector widen(float[] array, int i) {
        return (DoubleVector) FloatVector.fromArray(HALF, array, i).convertShape(VectorOperators.F2D, S, 0);
    }
}
