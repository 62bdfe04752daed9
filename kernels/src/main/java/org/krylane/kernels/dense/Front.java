package org.krylane.kernels.dense;

/**
 * The columns of a frontal matrix that are fully summed, which become a supernode of the factors. Side 0 holds them
 * from the diagonal down, and becomes L. For LU, side 1 holds the rows likewise, transposed, and becomes M in L D M'.
 * The other rows of the front begin on a new strip, at {@link #border}.
 */
public final class Front<V> {
    private final Panels<V> lower;
    private final Panels<V> upper;
    private final BlockDiagonal d;
    private int[] rowIds = {};
    private int[] columnIds = rowIds;
    private int eliminated;

    public Front(StripKernels<V> kernels, Pivoting pivoting) {
        d = kernels instanceof ComplexStrips<V> complex
                ? new ComplexDiagonal(complex.isHermitian())
                : new BlockDiagonal();
        lower = new Panels<>(kernels, true);
        upper = pivoting.sides() == 1 ? lower : new Panels<>(kernels, true);
    }

    /** The entries of one side. */
    public static long entries(int height, int summed, int others) {
        return Panels.entries(height, true, Panels.pad(summed, height) + others, summed);
    }

    /** Takes a new shape and new memory, which holds anything. */
    public void place(Arena<V> arena, int summed, int others) {
        for (int side = 0; side < sides(); side++) {
            side(side).place(arena, Panels.pad(summed, lower.height()) + others, summed);
        }
        if (rowIds.length != summed) {
            rowIds = new int[summed];
            columnIds = sides() == 1 ? rowIds : new int[summed];
        }
        d.reset(summed);
        eliminated = 0;
    }

    public int sides() {
        return upper == lower ? 1 : 2;
    }

    /** In a symmetric front, both sides are the same. */
    public Panels<V> side(int side) {
        return side == 0 ? lower : upper;
    }

    /** The caller's numbers for the summed rows, on side 0, or columns. Interchanges move them along. */
    public int[] ids(int side) {
        return side == 0 ? rowIds : columnIds;
    }

    public BlockDiagonal d() {
        return d;
    }

    public int summed() {
        return rowIds.length;
    }

    /** The first row that is not fully summed. */
    public int border() {
        return Panels.pad(summed(), lower.height());
    }

    /** The pivots. The other summed columns had no stable pivot, and are delayed. */
    public int eliminated() {
        return eliminated;
    }

    void eliminate(int count) {
        eliminated += count;
    }

    /** The magnitude of an entry whose row or column is summed. */
    double size(int row, int column) {
        return lower.kernels().magnitude(arrayOf(row, column), placeOf(row, column));
    }

    private V arrayOf(int row, int column) {
        return row >= column ? lower.array(column) : upper.array(row);
    }

    private int placeOf(int row, int column) {
        return row >= column ? lower.at(row, column) : upper.at(column, row);
    }

    private void swap(int row, int column, int otherRow, int otherColumn) {
        lower.kernels()
                .swap(
                        arrayOf(row, column),
                        placeOf(row, column),
                        arrayOf(otherRow, otherColumn),
                        placeOf(otherRow, otherColumn));
    }

    /** Interchanges two summed rows of an unsymmetric front. */
    void swapRows(int p, int q) {
        swapOutside(lower, upper, p, q);
        for (int column = Math.min(p, q); column <= Math.max(p, q); column++) {
            swap(p, column, q, column);
        }
        swap(rowIds, p, q);
    }

    /** Interchanges the parts of two rows, or with the sides reversed columns, that lie before and after both. */
    private static void swapOutside(Panels<?> before, Panels<?> after, int p, int q) {
        before.swapRows(p, q, Math.min(p, q));
        after.swapColumns(p, q, Math.max(p, q) + 1);
    }

    /** Interchanges two summed rows, and the same two columns. */
    void swapBoth(int p, int q) {
        if (p == q) {
            return;
        }
        swapOutside(upper, lower, p, q);
        for (int i = Math.min(p, q); i <= Math.max(p, q); i++) {
            if (sides() == 2 || (i != p && i != q)) {
                swap(i, p, i, q);
            }
        }
        swap(columnIds, p, q);
        if (sides() == 2) {
            swapRows(p, q);
        } else {
            swap(p, p, q, q);
            mirrorBetween(Math.min(p, q), Math.max(p, q));
        }
    }

    /** The entries between two rows and columns that were interchanged have crossed the diagonal. */
    private void mirrorBetween(int low, int high) {
        lower.mirror(high, low);
        for (int i = low + 1; i < high; i++) {
            lower.mirror(i, low);
            lower.mirror(high, i);
        }
    }

    private static void swap(int[] ids, int p, int q) {
        int id = ids[p];
        ids[p] = ids[q];
        ids[q] = id;
    }
}
