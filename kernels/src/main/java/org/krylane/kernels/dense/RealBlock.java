package org.krylane.kernels.dense;

/** The arithmetic of a {@link DiagonalBlock} of real numbers. */
final class RealBlock<V> extends DiagonalBlock<V> {
    private final StripKernels<V> kernels;

    RealBlock(StripKernels<V> kernels, Pivoting pivoting, Stability stability, double negligible) {
        super(pivoting, stability, negligible);
        this.kernels = kernels;
    }

    @Override
    void read(V array, int from, int to) {
        a[to] = kernels.get(array, from);
    }

    @Override
    void writeRow(int side, int row, int known, int columns, V array, int at) {
        for (int j = 0, height = kernels.height(); j < columns; j++) {
            kernels.set(array, at + j * height, j < known ? a[placeOf(side, row, j)] : 0);
        }
    }

    @Override
    double size(int at) {
        return Math.abs(a[at]);
    }

    @Override
    void eliminateOne(BlockDiagonal d, int k) {
        int column = k * ORDER;
        double inverse = 1 / a[column + k];
        d.set(first + k, a[column + k], 0);
        for (int j = k + 1; j < order; j++) {
            boolean symmetric = pivoting != Pivoting.ROWS;
            double multiplier = inverse * a[symmetric ? column + j : j * ORDER + k];
            for (int i = symmetric ? j : k + 1; i < order; i++) {
                a[j * ORDER + i] -= multiplier * a[column + i];
            }
            a[j * ORDER + k] = multiplier;
        }
        for (int i = k + 1; i < order; i++) {
            a[column + i] *= inverse;
        }
    }

    @Override
    void eliminateTwo(BlockDiagonal d, int k) {
        int left = k * ORDER;
        int right = left + ORDER;
        d.set(first + k, a[left + k], a[left + k + 1]);
        d.set(first + k + 1, a[right + k + 1], 0);
        double inverse = 1 / d.determinant(first + k);
        for (int j = k + 2; j < order; j++) {
            double l1 = inverse * (a[right + k + 1] * a[left + j] - a[left + k + 1] * a[right + j]);
            double l2 = inverse * (a[left + k] * a[right + j] - a[left + k + 1] * a[left + j]);
            for (int i = j; i < order; i++) {
                a[j * ORDER + i] -= l1 * a[left + i] + l2 * a[right + i];
            }
            a[left + j] = l1;
            a[right + j] = l2;
        }
        a[left + k + 1] = 0;
    }
}
