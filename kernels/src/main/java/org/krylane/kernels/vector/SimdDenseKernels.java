package org.krylane.kernels.vector;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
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
            even = fromArray(S, x, i).mul(fromArray(S, y, i)).add(even);
            odd = fromArray(S, x, i + L).mul(fromArray(S, y, i + L)).add(odd);
        }
        DoubleVector both = even.add(odd);
        double sum = 0;
        for (int lane = 0; lane < L; lane += 2) {
            sum += both.lane(lane) + both.lane(lane + 1);
        }
        return sum + ScalarDenseKernels.dotInOrder(x, y, end, to);
    }

    @Override
    public double dots(double[] x, double[] y, double[] z, double[] second, int at, int from, int to) {
        int end = from + S.loopBound(to - from);
        double tail = TAIL.dots(x, y, z, second, at, end, to);
        DoubleVector withY = DoubleVector.zero(S);
        DoubleVector withZ = withY;
        for (int i = from; i < end; i += L) {
            DoubleVector xi = fromArray(S, x, i);
            withY = xi.mul(fromArray(S, y, i)).add(withY);
            withZ = xi.mul(fromArray(S, z, i)).add(withZ);
        }
        double xy = 0;
        double xz = 0;
        for (int lane = 0; lane < L; lane += 2) {
            xy += withY.lane(lane) + withY.lane(lane + 1);
            xz += withZ.lane(lane) + withZ.lane(lane + 1);
        }
        second[at] += xz;
        return xy + tail;
    }

    /** One loop keeps four streams from memory open at once, which is a quarter faster than a pass for each update. */
    @Override
    public double step(double alpha, double[] p, double[] q, double[] x, double[] r, int from, int to) {
        int end = from + S.loopBound(to - from);
        DoubleVector squares = DoubleVector.zero(S);
        for (int i = from; i < end; i += L) {
            fromArray(S, x, i).add(fromArray(S, p, i).mul(alpha)).intoArray(x, i);
            DoubleVector ri = fromArray(S, r, i).sub(fromArray(S, q, i).mul(alpha));
            ri.intoArray(r, i);
            squares = ri.mul(ri).add(squares);
        }
        double sum = 0;
        for (int lane = 0; lane < L; lane += 2) {
            sum += squares.lane(lane) + squares.lane(lane + 1);
        }
        return sum + TAIL.step(alpha, p, q, x, r, end, to);
    }

    @Override
    public void combine(double a, double[] x, double b, double[] y, double[] out, int from, int to) {
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += L) {
            fromArray(S, x, i).mul(a).add(fromArray(S, y, i).mul(b)).intoArray(out, i);
        }
        TAIL.combine(a, x, b, y, out, end, to);
    }

    @Override
    public void multiply(double[] x, double[] y, double[] out, int from, int to) {
        int end = from + S.loopBound(to - from);
        for (int i = from; i < end; i += L) {
            fromArray(S, x, i).mul(fromArray(S, y, i)).intoArray(out, i);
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
            DoubleVector wi = fromArray(S, w, i);
            s0 = fromArray(S, v0, i).mul(wi).add(s0);
            s1 = fromArray(S, v1, i).mul(wi).add(s1);
            s2 = fromArray(S, v2, i).mul(wi).add(s2);
            s3 = fromArray(S, v3, i).mul(wi).add(s3);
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
        sums[at] += dot0;
        sums[at + 1] += dot1;
        sums[at + 2] += dot2;
        sums[at + 3] += dot3;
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
            fromArray(S, w, i)
                    .mul(scale)
                    .add(fromArray(S, v0, i).mul(c0))
                    .add(fromArray(S, v1, i).mul(c1))
                    .add(fromArray(S, v2, i).mul(c2))
                    .add(fromArray(S, v3, i).mul(c3))
                    .intoArray(w, i);
        }
        TAIL.axpy4(c, v, first, scale, w, end, to);
    }

    @Override
    public void scaledNorms(double[] r, double[] b, double[] x, double[] s, double[] out, int at, int from, int to) {
        if (!Simd.MAXIMA) {
            TAIL.scaledNorms(r, b, x, s, out, at, from, to);
            return;
        }
        int end = from + S.loopBound(to - from);
        TAIL.scaledNorms(r, b, x, s, out, at, end, to);
        DoubleVector rSquares = DoubleVector.zero(S);
        DoubleVector bSquares = rSquares;
        DoubleVector rMost = rSquares;
        DoubleVector xMost = rSquares;
        for (int i = from; i < end; i += L) {
            DoubleVector si = fromArray(S, s, i);
            DoubleVector ri = fromArray(S, r, i).div(si).abs();
            DoubleVector bi = fromArray(S, b, i).div(si).abs();
            rSquares = ri.mul(ri).add(rSquares);
            bSquares = bi.mul(bi).add(bSquares);
            rMost = ri.max(rMost);
            xMost = fromArray(S, x, i).abs().max(xMost);
        }
        for (int lane = 0; lane < L; lane += 2) {
            out[at] += rSquares.lane(lane) + rSquares.lane(lane + 1);
            out[at + 1] += bSquares.lane(lane) + bSquares.lane(lane + 1);
            out[at + 2] = Math.max(out[at + 2], Math.max(rMost.lane(lane), rMost.lane(lane + 1)));
            out[at + 3] = Math.max(out[at + 3], Math.max(xMost.lane(lane), xMost.lane(lane + 1)));
        }
    }

    @Override
    public double largest(double[] x, int from, int to) {
        int end = Simd.MAXIMA ? to - (to - from) % (2 * L) : from;
        DoubleVector most = DoubleVector.zero(S);
        for (int i = from; i < end; i += 2 * L) {
            most = fromArray(S, x, i).abs().max(fromArray(S, x, i + L).abs()).max(most);
        }
        double largest = TAIL.largest(x, end, to);
        for (int lane = 0; lane < L; lane += 2) {
            largest = Math.max(largest, Math.max(most.lane(lane), most.lane(lane + 1)));
        }
        return largest;
    }
}
