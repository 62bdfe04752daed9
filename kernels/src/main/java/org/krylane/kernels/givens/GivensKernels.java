package org.krylane.kernels.givens;

import org.krylane.kernels.simd.Simd;

/** Givens rotations, (x, y) to (c x + s y, c y - s x), where there is enough of them to fill vectors. */
public interface GivensKernels {
    GivensKernels BEST = Simd.ENABLED ? new SimdGivensKernels() : new ScalarGivensKernels();

    /** Applies one rotation to the range {@code from..to} of two rows. 32 bytes a column. */
    void rotate(double c, double s, double[] x, double[] y, int from, int to);

    /**
     * In each of a batch of small matrices, rotates row y into row x so that y becomes zero in the given column. Entry
     * j of problem p is at {@code j * batch + p}, so each lane holds one problem. Earlier columns are left alone.
     * Entries must be small enough to square.
     */
    void eliminate(double[] x, double[] y, int column, int batch);
}
