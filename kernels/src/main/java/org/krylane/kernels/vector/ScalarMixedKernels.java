package org.krylane.kernels.vector;

/** The plain twin of {@link SimdMixedKernels}. */
final class ScalarMixedKernels implements MixedKernels {
    @Override
    public void dot4(float[][] v, int first, int count, double[] w, double[] dots, int from, int to) {
        for (int k = first; k < first + 4; k++) {
            double sum = 0;
            for (int i = from; i < to && k < count; i++) {
                sum += v[k][i] * w[i];
            }
            dots[k] = sum;
        }
    }

    @Override
    public void axpy4(double[] c, float[][] v, int first, int count, double scale, double[] w, int from, int to) {
        for (int k = first; k < Math.min(count, first + 4); k++) {
            for (int i = from; i < to; i++) {
                w[i] = (k == first ? scale : 1) * w[i] + c[k] * v[k][i];
            }
        }
    }

    @Override
    public double dot(float[] x, float[] y, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += (double) x[i] * y[i];
        }
        return sum;
    }
}
