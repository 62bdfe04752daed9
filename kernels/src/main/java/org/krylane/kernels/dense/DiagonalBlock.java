package org.krylane.kernels.dense;

/**
 * Factors a small block on a front's diagonal, in doubles, with pivots from within the block. It proposes pivots:
 * whether they are also stable for the rows below is for {@link PanelFactorisation} to find out.
 */
abstract class DiagonalBlock<V> {
    static final int ORDER = 32;

    /**
     * A positive pivot is also stable if it changes no diagonal entry by more than this. In an equilibrated definite
     * matrix all do, so that such a matrix is never pivoted.
     */
    static final double GROWTH = 4;

    final Pivoting pivoting;
    private final Stability stability;
    private final double negligible;

    /** The block by columns, or its real parts. A symmetric one uses the lower triangle only. */
    final double[] a = new double[ORDER * ORDER];

    int first;
    int order;

    DiagonalBlock(Pivoting pivoting, Stability stability, double negligible) {
        this.stability = stability;
        this.pivoting = pivoting;
        this.negligible = negligible;
    }

    /** Copies an entry of a front's array into the block. */
    abstract void read(V array, int from, int to);

    /** Writes a row of a strip: the first {@code known} entries of a row of L, on side 0, or of M, and then zeros. */
    abstract void writeRow(int side, int row, int known, int columns, V array, int at);

    /** The magnitude of an entry. */
    abstract double size(int at);

    /** Eliminates column k, and gives its pivot to D. */
    abstract void eliminateOne(BlockDiagonal d, int k);

    /** The same for two columns of a symmetric block. */
    abstract void eliminateTwo(BlockDiagonal d, int k);

    boolean isHermitian() {
        return false;
    }

    /** Where an entry of L is on side 0, or of M, below the diagonal. */
    static int placeOf(int side, int row, int column) {
        return side == 0 ? column * ORDER + row : row * ORDER + column;
    }

    /**
     * Factors the next so many rows of a front as far as it finds pivots, and returns how many rows that is. The front
     * gets the interchanges and D, and is otherwise left as it was.
     */
    final int factor(Front<V> front, int size) {
        first = front.eliminated();
        order = size;
        load(front);
        int k = 0;
        for (int step = 1; k < order && step > 0; k += step) {
            step = switch (pivoting) {
                case NONE -> a[k * ORDER + k] > negligible ? takeOne(front, k) : 0;
                case SYMMETRIC -> pivotSymmetrically(front, k);
                case ROWS -> pivotByRows(front, k);
            };
        }
        return k;
    }

    private void load(Front<V> front) {
        for (int side = 0; side < front.sides(); side++) {
            Panels<V> panels = front.side(side);
            int height = panels.height();
            for (int j = 0; j < order; j++) {
                V array = panels.array(first + j);
                int origin = panels.at(0, first + j);
                int step = panels.stride(first + j) / height;
                for (int i = j + side; i < order; i++) {
                    int row = first + i;
                    read(array, origin + (row & -height) * step + (row & (height - 1)), placeOf(side, i, j));
                }
            }
        }
    }

    private int pivotByRows(Front<?> front, int k) {
        int best = k;
        for (int i = k + 1; i < order; i++) {
            best = size(k * ORDER + i) > size(k * ORDER + best) ? i : best;
        }
        double largest = size(k * ORDER + best);
        if (!(largest > negligible)) {
            return 0;
        }
        if (size(k * ORDER + k) < Math.max(stability.threshold * largest, negligible)) {
            front.swapRows(first + k, first + best);
            for (int j = 0; j < order; j++) {
                swap(j * ORDER + k, j * ORDER + best);
            }
        }
        return takeOne(front, k);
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
                double other = i == column ? 0 : size(at(i, column));
                if (other > largest) {
                    largest = other;
                    partner = i;
                }
            }
            double pivot = a[column * ORDER + column];
            if (size(column * ORDER + column) > negligible
                    && (size(column * ORDER + column) >= stability.threshold * largest
                            || largest * largest <= GROWTH * pivot)) {
                swapBoth(front, k, column);
                return takeOne(front, k);
            }
            if (largest <= 2 * negligible) {
                return 0;
            }
            if (largest <= reached) {
                swapBoth(front, k, Math.min(previous, column));
                swapBoth(front, k + 1, Math.max(previous, column));
                eliminateTwo(front.d(), k);
                return 2;
            }
            reached = largest;
            previous = column;
            column = partner;
        }
    }

    private int takeOne(Front<?> front, int k) {
        eliminateOne(front.d(), k);
        return 1;
    }

    private static int at(int i, int j) {
        return Math.min(i, j) * ORDER + Math.max(i, j);
    }

    /** Interchanges two rows and the same two columns of a symmetric block, and of its front. */
    void swapBoth(Front<?> front, int p, int q) {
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

    void swap(int p, int q) {
        double value = a[p];
        a[p] = a[q];
        a[q] = value;
    }
}
