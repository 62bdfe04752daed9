package org.krylane.kernels.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;

/** Dense loops on the Vector API. Tails go to the scalar twin, so the main loops need no masks. */
final class SimdDenseKernels implements DenseKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final ScalarDenseKernels TAIL = new ScalarDenseKernels();

    @Override
    public double dot(double[] x, double[] y, int from, int to) {
        // Two chains hide the latency of the add.
        DoubleVector even = DoubleVector.zero(S);
        DoubleVector odd = even;
        int end = to - (to - from) % (2 * L);
        for (int i = from; i < end; i += 2 * L) {
            even = even.add(load(x, i).mul(load(y, i)));
            odd = odd.add(load(x, i + L).mul(load(y, i + L)));
        }
        return Species.sum(even.add(odd)) + TAIL.dot(x, y, end, to);
    }

    @Override
    public double dots(double[] x, double[] y, double[] z, double[] second, int at, int from, int to) {
        int end = from + S.loopBound(to - from);
        double tail = TAIL.dots(x, y, z, second, at, end, to);
        DoubleVector withY = DoubleVector.zero(S);
        DoubleVector withZ = withY;
        for (int i = from; i < end; i += L) {
            DoubleVector xi = load(x, i);
            withY = withY.add(xi.mul(load(y, i)));
            withZ = withZ.add(xi.mul(load(z, i)));
        }
        second[at] += Species.sum(withZ);
        return Species.sum(withY) + tail;
    }

    /** One loop keeps four streams from memory open at once, which is a quarter faster than a pass for each update. */
    @Override
    public double step(double alpha, double[] p, double[] q, double[] x, double[] r, int from, int to) {
        int end = from + S.loopBound(to - from);
        DoubleVector squares = DoubleVector.zero(S);
        for (int i = from; i < end; i += L) {
            load(x, i).add(load(p, i).mul(alpha)).intoArray(x, i);
            DoubleVector ri = load(r, i).sub(load(q, i).mul(alpha));
            ri.intoArray(r, i);
            squares = squares.add(ri.mul(ri));
        }
        return Species.sum(squares) + TAIL.step(alpha, p, q, x, r, end, to);
    }

    @Override
    public void combine(double a, double[] x, double b, double[] y, double[] out, int from, int to) {
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += L) {
            load(x, i).mul(a).add(load(y, i).mul(b)).intoArray(out, i);
        }
        TAIL.combine(a, x, b, y, out, end, to);
    }

    @Override
    public void multiply(double[] x, double[] y, double[] out, int from, int to) {
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += L) {
            load(x, i).mul(load(y, i)).intoArray(out, i);
        }
        TAIL.multiply(x, y, out, end, to);
    }

    @Override
    public void dot4(double[][] v, int first, double[] w, double[] sums, int at, int from, int to) {
        double[] v0 = v[first];
        double[] v1 = v[first + 1];
        double[] v2 = v[first + 2];
        double[] v3 = v[first + 3];
        int end = from + S.loopBound(to - from);
        TAIL.dot4(v, first, w, sums, at, end, to);
        DoubleVector s0 = DoubleVector.zero(S);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        for (int i = from; i < end; i += L) {
            DoubleVector wi = load(w, i);
            s0 = s0.add(load(v0, i).mul(wi));
            s1 = s1.add(load(v1, i).mul(wi));
            s2 = s2.add(load(v2, i).mul(wi));
            s3 = s3.add(load(v3, i).mul(wi));
        }
        sums[at] += Species.sum(s0);
        sums[at + 1] += Species.sum(s1);
        sums[at + 2] += Species.sum(s2);
        sums[at + 3] += Species.sum(s3);
    }

    @Override
    public void axpy4(double[] c, double[][] v, int first, double scale, double[] w, int from, int to) {
        double[] v0 = v[first];
        double[] v1 = v[first + 1];
        double[] v2 = v[first + 2];
        double[] v3 = v[first + 3];
        double c0 = c[first];
        double c1 = c[first + 1];
        double c2 = c[first + 2];
        double c3 = c[first + 3];
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += L) {
            load(w, i)
                    .mul(scale)
                    .add(load(v0, i).mul(c0))
                    .add(load(v1, i).mul(c1))
                    .add(load(v2, i).mul(c2))
                    .add(load(v3, i).mul(c3))
                    .intoArray(w, i);
        }
        TAIL.axpy4(c, v, first, scale, w, end, to);
    }

    private static DoubleVector load(double[] array, int i) {
        return DoubleVector.fromArray(S, array, i);
    }
}
