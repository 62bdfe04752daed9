package org.krylane.kernels.vector;

import org.krylane.kernels.simd.Tiered;

/** The dense loops, on their twins at first. Each loses in proportion to its bytes. */
final class TieredDenseKernels extends Tiered<DenseKernels> implements DenseKernels {
    TieredDenseKernels() {
        super(new ScalarDenseKernels());
    }

    @Override
    protected DenseKernels vectorised() {
        return new SimdDenseKernels();
    }

    @Override
    public double dot(double[] x, double[] y, int from, int to) {
        return pick(16 * BYTE_LOSS * (to - from)).dot(x, y, from, to);
    }

    @Override
    public double dots(double[] x, double[] y, double[] z, double[] second, int at, int from, int to) {
        return pick(24 * BYTE_LOSS * (to - from)).dots(x, y, z, second, at, from, to);
    }

    @Override
    public double step(double alpha, double[] p, double[] q, double[] x, double[] r, int from, int to) {
        return pick(48 * BYTE_LOSS * (to - from)).step(alpha, p, q, x, r, from, to);
    }

    @Override
    public void combine(double a, double[] x, double b, double[] y, double[] out, int from, int to) {
        pick(24 * BYTE_LOSS * (to - from)).combine(a, x, b, y, out, from, to);
    }

    @Override
    public void multiply(double[] x, double[] y, double[] out, int from, int to) {
        pick(24 * BYTE_LOSS * (to - from)).multiply(x, y, out, from, to);
    }

    @Override
    public void dot4(double[][] v, int first, double[] w, double[] sums, int at, int from, int to) {
        pick(40 * BYTE_LOSS * (to - from)).dot4(v, first, w, sums, at, from, to);
    }

    @Override
    public void axpy4(double[] c, double[][] v, int first, double scale, double[] w, int from, int to) {
        pick(48 * BYTE_LOSS * (to - from)).axpy4(c, v, first, scale, w, from, to);
    }

    @Override
    public void scaledNorms(double[] r, double[] b, double[] x, double[] s, double[] out, int at, int from, int to) {
        pick(32 * BYTE_LOSS * (to - from)).scaledNorms(r, b, x, s, out, at, from, to);
    }

    @Override
    public double largest(double[] x, int from, int to) {
        return pick(Double.BYTES * BYTE_LOSS * (to - from)).largest(x, from, to);
    }
}
