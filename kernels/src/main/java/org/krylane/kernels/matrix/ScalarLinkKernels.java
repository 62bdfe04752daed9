package org.krylane.kernels.matrix;

/** The plain twin of {@link SimdLinkKernels}. */
final class ScalarLinkKernels implements LinkKernels {
    @Override
    public void add(GridMatrix a, int axis, double[] sums, int shift, int from, int to) {
        for (int i = from; i < to; i++) {
            sums[i + shift] += a.next(axis, i) + a.previous(axis, i);
        }
    }

    @Override
    public void weigh(GridMatrix a, int axis, double share, Weights weights, int from, int to) {
        double[] above = a.above()[axis];
        double[] below = a.below()[axis];
        int stride = a.grid().stride(axis);
        for (int i = from; i < to; i++) {
            double weight = -0.5 * (above[i] + below[i]);
            weights.parts[i % weights.parts.length] += weight;
            if (weight < share * a.centre()[i] || weight < share * a.centre()[i + stride]) {
                weights.weak = true;
            }
            if (above[i] > 0 || below[i] > 0) {
                weights.positive = true;
            }
        }
    }
}
