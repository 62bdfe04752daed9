package org.krylane.kernels.vector;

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
}
