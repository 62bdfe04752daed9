package org.krylane.kernels.redblack;

/** The plain twin of {@link SimdRedBlackKernels}. */
final class ScalarRedBlackKernels implements RedBlackKernels {
    @Override
    public void start(Colour colour, float[] b, float[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            x[i] = b[i] / colour.centre()[i];
        }
    }

    @Override
    public void relax(Colour colour, float[] b, float[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            x[i] = inflow(colour, b, x, i) / colour.centre()[i];
        }
    }

    @Override
    public void residual(Colour colour, float[] b, float[] x, float[] r, int from, int to) {
        for (int i = from; i < to; i++) {
            r[i] = inflow(colour, b, x, i) - colour.centre()[i] * x[i];
        }
    }

    private static float inflow(Colour colour, float[] b, float[] x, int i) {
        float sum = b[i];
        for (int k = 0; k < colour.link().length; k++) {
            sum += colour.link()[k][i + colour.linkShift()[k]] * x[i + colour.offset()[k]];
        }
        return sum;
    }
}
