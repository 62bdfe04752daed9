package org.krylane.kernels.vector;

import java.util.Arrays;

/** The plain twin of {@link SimdDenseKernels}. */
final class ScalarDenseKernels implements DenseKernels {
    @Override
    public double dot(double[] x, double[] y, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    @Override
    public double dots(double[] x, double[] y, double[] z, double[] second, int at, int from, int to) {
        second[at] = dot(x, z, from, to);
        return dot(x, y, from, to);
    }

    @Override
    public double step(double alpha, double[] p, double[] q, double[] x, double[] r, int from, int to) {
        combine(alpha, p, 1, x, x, from, to);
        combine(-alpha, q, 1, r, r, from, to);
        return dot(r, r, from, to);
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
            sums[at + k] = dot(v[first + k], w, from, to);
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
        Arrays.fill(out, at, at + 4, 0);
        for (int i = from; i < to; i++) {
            double ri = Math.abs(r[i] / s[i]);
            double bi = Math.abs(b[i] / s[i]);
            out[at] += ri * ri;
            out[at + 1] += bi * bi;
            out[at + 2] = Math.max(out[at + 2], ri);
            out[at + 3] = Math.max(out[at + 3], Math.abs(x[i]));
        }
    }
}
