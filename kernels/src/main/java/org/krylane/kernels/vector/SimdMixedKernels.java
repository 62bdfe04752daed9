package org.krylane.kernels.vector;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;

/** Floats widened as they are loaded. A group of fewer than four repeats its last vector, which is then in cache. */
final class SimdMixedKernels implements MixedKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final VectorSpecies<Float> HALF = Species.WIDENED;
    private static final int L = S.length();
    private static final ScalarMixedKernels TAIL = new ScalarMixedKernels();

    @Override
    public void dot4(float[][] v, int first, int count, double[] w, double[] dots, int from, int to) {
        float[] v0 = v[first];
        float[] v1 = v[Math.min(first + 1, count - 1)];
        float[] v2 = v[Math.min(first + 2, count - 1)];
        float[] v3 = v[Math.min(first + 3, count - 1)];
        int end = end(v0, from, to);
        TAIL.dot4(v, first, count, w, dots, end, to);
        DoubleVector s0 = DoubleVector.zero(S);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        for (int i = from; i < end; i += L) {
            DoubleVector wi = fromArray(S, w, i);
            s0 = wi.mul(FloatVector.fromArray(HALF, v0, i).convertShape(F2D, S, 0))
                    .add(s0);
            s1 = wi.mul(FloatVector.fromArray(HALF, v1, i).convertShape(F2D, S, 0))
                    .add(s1);
            s2 = wi.mul(FloatVector.fromArray(HALF, v2, i).convertShape(F2D, S, 0))
                    .add(s2);
            s3 = wi.mul(FloatVector.fromArray(HALF, v3, i).convertShape(F2D, S, 0))
                    .add(s3);
        }
        double dot0 = 0;
        double dot1 = 0;
        double dot2 = 0;
        double dot3 = 0;
        for (int lane = 0; lane < L; lane += 2) {
            dot0 += s0.lane(lane) + s0.lane(lane + 1);
            dot1 += s1.lane(lane) + s1.lane(lane + 1);
            dot2 += s2.lane(lane) + s2.lane(lane + 1);
            dot3 += s3.lane(lane) + s3.lane(lane + 1);
        }
        dots[first] += dot0;
        dots[first + 1] += dot1;
        dots[first + 2] += dot2;
        dots[first + 3] += dot3;
    }

    @Override
    public void axpy4(double[] c, float[][] v, int first, int count, double scale, double[] w, int from, int to) {
        float[] v0 = v[first];
        float[] v1 = v[Math.min(first + 1, count - 1)];
        float[] v2 = v[Math.min(first + 2, count - 1)];
        float[] v3 = v[Math.min(first + 3, count - 1)];
        DoubleVector c0 = DoubleVector.broadcast(S, c[first]);
        DoubleVector c1 = DoubleVector.broadcast(S, first + 1 < count ? c[first + 1] : 0);
        DoubleVector c2 = DoubleVector.broadcast(S, first + 2 < count ? c[first + 2] : 0);
        DoubleVector c3 = DoubleVector.broadcast(S, first + 3 < count ? c[first + 3] : 0);
        int end = end(v0, from, to);
        for (int i = from; i < end; i += L) {
            fromArray(S, w, i)
                    .mul(scale)
                    .add(c0.mul(FloatVector.fromArray(HALF, v0, i).convertShape(F2D, S, 0)))
                    .add(c1.mul(FloatVector.fromArray(HALF, v1, i).convertShape(F2D, S, 0)))
                    .add(c2.mul(FloatVector.fromArray(HALF, v2, i).convertShape(F2D, S, 0)))
                    .add(c3.mul(FloatVector.fromArray(HALF, v3, i).convertShape(F2D, S, 0)))
                    .intoArray(w, i);
        }
        TAIL.axpy4(c, v, first, count, scale, w, end, to);
    }

    @Override
    public double dot(float[] x, float[] y, int from, int to) {
        DoubleVector products = DoubleVector.zero(S);
        int end = Math.min(end(x, from, to), end(y, from, to));
        for (int i = from; i < end; i += L) {
            DoubleVector xi = (DoubleVector) FloatVector.fromArray(HALF, x, i).convertShape(F2D, S, 0);
            products = xi.mul(FloatVector.fromArray(HALF, y, i).convertShape(F2D, S, 0))
                    .add(products);
        }
        double sum = 0;
        for (int lane = 0; lane < L; lane += 2) {
            sum += products.lane(lane) + products.lane(lane + 1);
        }
        return sum + TAIL.dot(x, y, end, to);
    }

    /** Where the vector loop ends. A load may read more floats than it widens. */
    private static int end(float[] v, int from, int to) {
        return from + S.loopBound(Math.clamp(v.length - (HALF.length() - L) - from, 0, to - from));
    }
}
