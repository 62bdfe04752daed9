package org.krylane.kernels.spmv;

import org.krylane.kernels.simd.Tiered;

/** The sparse products, on their twins at first. */
final class TieredSpmvKernels extends Tiered<SpmvKernels> implements SpmvKernels {
    private static final double ENTRY_LOSS = Double.BYTES * BYTE_LOSS;

    TieredSpmvKernels() {
        super(new ScalarSpmvKernels());
    }

    @Override
    protected SpmvKernels vectorised() {
        return new SimdSpmvKernels();
    }

    @Override
    public void diagonals(
            double[][] c, int[] shift, int[] offset, int first, int last, double[] x, double[] y, int from, int to) {
        pick(ENTRY_LOSS * (last - first) * (to - from)).diagonals(c, shift, offset, first, last, x, y, from, to);
    }

    @Override
    public void slices(int[] start, int[] column, double[] value, double[] x, double[] y, int from, int to) {
        pick(ENTRY_LOSS * value.length).slices(start, column, value, x, y, from, to);
    }

    @Override
    public void blocks(int width, int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        pick(ENTRY_LOSS * value.length).blocks(width, row, start, column, value, x, y);
    }

    /** The twin loses a quarter as much here, since both load x one entry at a time. */
    @Override
    public void grouped(int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        pick(ENTRY_LOSS / 4 * value.length).grouped(row, start, column, value, x, y);
    }
}
