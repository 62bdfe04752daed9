package org.krylane.kernels.tridiagonal;

/** The plain twin of {@link SimdLineKernels}. */
final class ScalarLineKernels implements LineKernels {
    @Override
    public void forward(double[] c, double[] scale, double[] b, double[] x, int stride, int from, int to) {
        for (int i = from; i < to; i++) {
            x[i] = b[i] + c[i] * x[i - stride];
            x[i - stride] *= scale[i - stride];
        }
    }

    @Override
    public void backward(double[] c, double[] x, int stride, int from, int to) {
        for (int i = to - 1; i >= from; i--) {
            x[i] += c[i + stride] * x[i + stride];
        }
    }

    @Override
    public void couple(Sides sides, double[] b, double[] x, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = b[i] + sides.first()[i] * x[i + sides.offset()] + sides.second()[i] * x[i + sides.offset() + 1];
        }
    }
}
