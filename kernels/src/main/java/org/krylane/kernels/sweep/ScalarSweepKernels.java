package org.krylane.kernels.sweep;

/** The plain twin of {@link SimdSweepKernels}. */
final class ScalarSweepKernels implements SweepKernels {
    @Override
    public void sweep(Stretch stretch, double previous, double[] b, double[] x, int from, int to) {
        double[] scale = stretch.scale();
        double[][] far = stretch.far();
        double last = previous;
        for (int i = stretch.step() > 0 ? from : to - 1; i >= from && i < to; i += stretch.step()) {
            double sum = scale == null ? b[i] : scale[i] * b[i];
            for (int k = 0; k < far.length; k++) {
                sum += far[k][i] * x[i + stretch.offset()[k]];
            }
            last = sum + stretch.near()[i + stretch.nearShift()] * last;
            x[i] = last;
        }
    }
}
