package org.krylane.kernels.vector;

import org.krylane.kernels.simd.Simd;

/** The plain twin of {@link SimdDenseKernels}. It adds in the same order, so that the two give the same bits. */
final class ScalarDenseKernels implements DenseKernels {
    private static final int L = Simd.LANES;

    @Override
    public double dot(double[] x, double[] y, int from, int to) {
        int end = to - (to - from) % (2 * L);
        double sum = 0;
        for (int lane = from; lane < from + L && from < end; lane += 2) {
            double even0 = 0;
            double even1 = 0;
            double odd0 = 0;
            double odd1 = 0;
            for (int i = lane; i < end; i += 2 * L) {
                even0 += x[i] * y[i];
                even1 += x[i + 1] * y[i + 1];
                odd0 += x[i + L] * y[i + L];
                odd1 += x[i + L + 1] * y[i + L + 1];
            }
            sum += (even0 + odd0) + (even1 + odd1);
        }
        return sum + dotInOrder(x, y, end, to);
    }

    /** (x, y) as one vector of partial sums gives it: its lanes in pairs, and then the rows that fill no vector. */
    private static double dotInLanes(double[] x, double[] y, int from, int to) {
        int end = to - (to - from) % L;
        double sum = 0;
        for (int lane = from; lane < from + L && from < end; lane += 2) {
            double first = 0;
            double second = 0;
            for (int i = lane; i < end; i += L) {
                first += x[i] * y[i];
                second += x[i + 1] * y[i + 1];
            }
            sum += first + second;
        }
        return sum + dotInOrder(x, y, end, to);
    }

    static double dotInOrder(double[] x, double[] y, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    @Override
    public double dots(double[] x, double[] y, double[] z, double[] second, int at, int from, int to) {
        second[at] = dotInLanes(x, z, from, to);
        return dotInLanes(x, y, from, to);
    }

    @Override
    public double step(double alpha, double[] p, double[] q, double[] x, double[] r, int from, int to) {
        combine(alpha, p, 1, x, x, from, to);
        combine(-alpha, q, 1, r, r, from, to);
        return dotInLanes(r, r, from, to);
    }

    @Override
    public void combine(double a, double[] x, double b, double[] y, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = a * x[i] + b * y[i];
        }
    }

    @Override
    public void multiply(double[] x, double[] y, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = x[i] * y[i];
        }
    }

    @Override
    public void dot4(double[][] v, int first, double[] w, double[] sums, int at, int from, int to) {
        for (int k = 0; k < 4; k++) {
            sums[at + k] = dotInLanes(v[first + k], w, from, to);
        }
    }

    @Override
    public void axpy4(double[] c, double[][] v, int first, double scale, double[] w, int from, int to) {
        for (int k = first; k < first + 4; k++) {
            combine(k == first ? scale : 1, w, c[k], v[k], w, from, to);
        }
    }

    @Override
    public void scaledNorms(double[] r, double[] b, double[] x, double[] s, double[] out, int at, int from, int to) {
        int end = to - (to - from) % L;
        double rSquares = squares(r, s, end, to, 1);
        double bSquares = squares(b, s, end, to, 1);
        for (int lane = from; lane < from + L && from < end; lane += 2) {
            rSquares += squares(r, s, lane, end, L) + squares(r, s, lane + 1, end, L);
            bSquares += squares(b, s, lane, end, L) + squares(b, s, lane + 1, end, L);
        }
        double rMost = 0;
        double xMost = 0;
        for (int i = from; i < to; i++) {
            rMost = Math.max(rMost, Math.abs(r[i] / s[i]));
            xMost = Math.max(xMost, Math.abs(x[i]));
        }
        out[at] = rSquares;
        out[at + 1] = bSquares;
        out[at + 2] = rMost;
        out[at + 3] = xMost;
    }

    private static double squares(double[] v, double[] s, int from, int to, int stride) {
        double sum = 0;
        for (int i = from; i < to; i += stride) {
            double quotient = v[i] / s[i];
            sum += quotient * quotient;
        }
        return sum;
    }

    /** Magnitudes order as their bits do, with NaN on top. */
    @Override
    public double largest(double[] x, int from, int to) {
        long largest = 0;
        for (int i = from; i < to; i++) {
            largest = Math.max(largest, Double.doubleToRawLongBits(x[i]) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }
}
