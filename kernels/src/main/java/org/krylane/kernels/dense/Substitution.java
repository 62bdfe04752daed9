package org.krylane.kernels.dense;

/**
 * A front's share of the forward and back substitutions, for one vector. The vector has an entry for each row of the
 * front, padding included. Each pass reads the front's entries once, in the order in which they are stored.
 */
public final class Substitution<V> {
    private final StripKernels<V> kernels;
    private final int height;
    private final V sums;

    public Substitution(StripKernels<V> kernels) {
        this.kernels = kernels;
        height = kernels.height();
        sums = kernels.allocate(Panels.BLOCK * kernels.sumLength());
    }

    /** x1 = L1^-1 x1, and then x2 = x2 - L2 x1, where L1 has the given number of pivots. */
    public void forward(Panels<V> l, int pivots, V x) {
        for (int first = 0; first < pivots; first += Panels.BLOCK) {
            int end = Math.min(pivots, first + Panels.BLOCK);
            V array = l.array(first);
            int stride = l.stride(first);
            for (int row = first, at = l.at(first, first); row < l.rows(); row += height, at += stride) {
                if (row > first) {
                    kernels.multiplyVector(Math.min(row, end) - first, array, at, x, first, 1, x, row);
                }
                for (int column = row; column < Math.min(end, row + height - 1); column++) {
                    kernels.multiplyVector(1, array, at + (column - first) * height, x, column, 1, x, row);
                }
            }
        }
    }

    /** x1 = L1^-T (x1 - L2' x2). */
    public void backward(Panels<V> l, int pivots, V x) {
        for (int first = Math.floorDiv(pivots - 1, Panels.BLOCK) * Panels.BLOCK; first >= 0; first -= Panels.BLOCK) {
            int end = Math.min(pivots, first + Panels.BLOCK);
            V array = l.array(first);
            int stride = l.stride(first);
            int below = Panels.pad(end, height);
            for (int row = below, at = l.at(below, first); row < l.rows(); row += height, at += stride) {
                kernels.accumulate(end - first, array, at, x, row, sums, 0);
            }
            for (int row = below - height, at = l.at(row, first); row >= first; row -= height, at -= stride) {
                for (int column = Math.min(end, row + height) - 1; column >= row; column--) {
                    int sum = (column - first) * kernels.sumLength();
                    kernels.accumulate(1, array, at + (column - first) * height, x, row, sums, sum);
                    kernels.takeSum(sums, sum, x, column);
                }
                kernels.accumulate(row - first, array, at, x, row, sums, 0);
            }
        }
    }
}
