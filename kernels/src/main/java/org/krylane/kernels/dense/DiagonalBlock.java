package org.krylane.kernels.dense;

/**
 * Factors a small block on a front's diagonal, in doubles, with pivots from within the block. It proposes pivots:
 * whether they are also stable for the rows below is for {@link PanelFactorisation} to find out.
 */
final class DiagonalBlock {
    static final int ORDER = 32;

    /**
     * A positive pivot is also stable if it changes no diagonal entry by more than this. In an equilibrated definite
     * matrix all do, so that such a matrix is never pivoted.
     */
    static final double GROWTH = 4;

    private final Pivoting pivoting;
    private final Stability stability;
    private final double negligible;

    /** The block by columns. A symmetric one uses the lower triangle only. */
    private final double[] a = new double[ORDER * ORDER];

    private int first;
    private int order;

    DiagonalBlock(Pivoting pivoting, Stability stability, double negligible) {
        this.stability = stability;
        this.pivoting = pivoting;
        this.negligible = negligible;
    }

    /** An entry of L on side 0, or of M, below the diagonal. */
    double factor(int side, int row, int column) {
        return side == 0 ? a[column * ORDER + row] : a[row * ORDER + column];
    }

    /**
     * Factors the next so many rows of a front as far as it finds pivots, and returns how many rows that is. The front
     * gets the interchanges and D, and is otherwise left as it was.
     */
    <V> int factor(Front<V> front, int size) {
        first = front.eliminated();
        order = size;
        load(front);
        int k = 0;
        for (int step = 1; k < order && step > 0; k += step) {
            step = switch (pivoting) {
                case NONE -> a[k * ORDER + k] > negligible ? eliminateOne(front, k) : 0;
                case SYMMETRIC -> pivotSymmetrically(front, k);
                case ROWS -> pivotByRows(front, k);
            };
        }
        return k;
    }

    private <V> void load(Front<V> front) {
        for (int side = 0; side < front.sides(); side++) {
            Panels<V> panels = front.side(side);
            StripKernels<V> kernels = panels.kernels();
            int height = panels.height();
            for (int j = 0; j < order; j++) {
                V array = panels.array(first + j);
                int origin = panels.at(0, first + j);
                int step = panels.stride(first + j) / height;
                for (int i = j + side; i < order; i++) {
                    int row = first + i;
                    a[side == 0 ? j * ORDER + i : i * ORDER + j] =
                            kernels.get(array, origin + (row & -height) * step + (row & (height - 1)));
                }
            }
        }
    }

    private int pivotByRows(Front<?> front, int k) {
        int best = k;
        for (int i = k + 1; i < order; i++) {
            best = Math.abs(a[k * ORDER + i]) > Math.abs(a[k * ORDER + best]) ? i : best;
        }
        double largest = Math.abs(a[k * ORDER + best]);
        if (!(largest > negligible)) {
            return 0;
        }
        if (Math.abs(a[k * ORDER + k]) < Math.max(stability.threshold * largest, negligible)) {
            front.swapRows(first + k, first + best);
            for (int j = 0; j < order; j++) {
                swap(j * ORDER + k, j * ORDER + best);
            }
        }
        return eliminateOne(front, k);
    }

    /**
     * Rook pivoting (Ashcraft, Grimes and Lewis (1998)): goes from a column to the row of its largest entry, until that
     * is stable.
     */
    private int pivotSymmetrically(Front<?> front, int k) {
        int previous = -1;
        double reached = 0;
        for (int column = k; ; ) {
            int partner = column;
            double largest = 0;
            for (int i = k; i < order; i++) {
                double size = i == column ? 0 : Math.abs(a[at(i, column)]);
                if (size > largest) {
                    largest = size;
                    partner = i;
                }
            }
            double pivot = a[column * ORDER + column];
            if (Math.abs(pivot) > negligible
                    && (Math.abs(pivot) >= stability.threshold * largest || largest * largest <= GROWTH * pivot)) {
                swapBoth(front, k, column);
                return eliminateOne(front, k);
            }
            if (largest <= 2 * negligible) {
                return 0;
            }
            if (largest <= reached) {
                swapBoth(front, k, Math.min(previous, column));
                swapBoth(front, k + 1, Math.max(previous, column));
                return eliminateTwo(front, k);
            }
            reached = largest;
            previous = column;
            column = partner;
        }
    }

    private static int at(int i, int j) {
        return Math.min(i, j) * ORDER + Math.max(i, j);
    }

    private void swapBoth(Front<?> front, int p, int q) {
        if (p != q) {
            front.swapBoth(first + p, first + q);
            for (int i = 0; i < order; i++) {
                if (i != p && i != q) {
                    swap(at(i, p), at(i, q));
                }
            }
            swap(at(p, p), at(q, q));
        }
    }

    private void swap(int p, int q) {
        double value = a[p];
        a[p] = a[q];
        a[q] = value;
    }

    private int eliminateOne(Front<?> front, int k) {
        int column = k * ORDER;
        double inverse = 1 / a[column + k];
        front.d().set(first + k, a[column + k], 0);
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
        return 1;
    }

    private int eliminateTwo(Front<?> front, int k) {
        int left = k * ORDER;
        int right = left + ORDER;
        front.d().set(first + k, a[left + k], a[left + k + 1]);
        front.d().set(first + k + 1, a[right + k + 1], 0);
        double inverse = 1 / front.d().determinant(first + k);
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
        return 2;
    }
}
