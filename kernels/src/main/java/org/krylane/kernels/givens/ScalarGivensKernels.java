package org.krylane.kernels.givens;

/** The plain twin of {@link SimdGivensKernels}. */
final class ScalarGivensKernels implements GivensKernels {
    @Override
    public void rotate(double c, double s, double[] x, double[] y, int from, int to) {
        rotate(c, s, x, y, from, to, 1);
    }

    @Override
    public void eliminate(double[] x, double[] y, int column, int batch) {
        eliminateFrom(0, x, y, column, batch);
    }

    void eliminateFrom(int firstProblem, double[] x, double[] y, int column, int batch) {
        for (int pivot = column * batch + firstProblem; pivot < (column + 1) * batch; pivot++) {
            double radius = Math.sqrt(x[pivot] * x[pivot] + y[pivot] * y[pivot]);
            if (radius != 0) {
                rotate(x[pivot] / radius, y[pivot] / radius, x, y, pivot, x.length, batch);
            }
        }
    }

    private static void rotate(double c, double s, double[] x, double[] y, int from, int to, int stride) {
        for (int i = from; i < to; i += stride) {
            double upper = x[i];
            x[i] = c * upper + s * y[i];
            y[i] = c * y[i] - s * upper;
        }
    }
}
