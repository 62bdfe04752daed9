package org.krylane.kernels.dense;

/**
 * A dense matrix, stored as the kernels read it, so that a product packs only a small part of one operand (Goto and van
 * de Geijn (2008)). Columns are cut into blocks, and a block is a column of {@linkplain StripKernels strips}. Rows are
 * padded to whole strips. A lower matrix leaves out the strips above each block, and holds anything above its diagonal.
 */
public final class Panels<V> {
    /** The columns of a block. One strip of each operand of a product then fits the first-level cache. */
    public static final int BLOCK = 192;

    private final StripKernels<V> kernels;
    private final boolean lower;
    private final int shift;
    private Object[] arrays = {};

    /** For each block, where row 0 would be. */
    private int[] origins = {};

    private int rows;
    private int columns;

    /** A matrix with no rows, until it is {@linkplain #place placed}. */
    public Panels(StripKernels<V> kernels, boolean lower) {
        this.kernels = kernels;
        this.lower = lower;
        shift = Integer.numberOfTrailingZeros(kernels.height());
    }

    /** A matrix of zeros in memory of its own. */
    public static <V> Panels<V> of(StripKernels<V> kernels, boolean lower, int rows, int columns) {
        long entries = entries(kernels.height(), lower, rows, columns);
        return new Panels<>(kernels, lower).place(new Arena<>(kernels, entries), rows, columns);
    }

    /** The entries that such a matrix takes, for strips of a height. */
    public static long entries(int height, boolean lower, int rows, int columns) {
        long entries = 0;
        for (int first = 0; first < columns; first += BLOCK) {
            entries += (long) (pad(rows, height) - firstRow(height, lower, first)) * Math.min(BLOCK, columns - first);
        }
        return entries;
    }

    /** The next multiple of a power of two. */
    public static int pad(int count, int multiple) {
        return (count + multiple - 1) & -multiple;
    }

    /** A block keeps the strip above its diagonal too, for a pivot of two columns that begins in the block before. */
    private static int firstRow(int height, boolean lower, int firstColumn) {
        return lower ? Math.max(0, firstColumn - height) : 0;
    }

    /** Takes a new shape and new memory, which holds anything. */
    public Panels<V> place(Arena<V> arena, int newRows, int newColumns) {
        rows = pad(newRows, height());
        columns = newColumns;
        int blocks = Math.ceilDiv(columns, BLOCK);
        if (arrays.length < blocks) {
            arrays = new Object[blocks];
            origins = new int[blocks];
        }
        for (int block = 0; block < blocks; block++) {
            int first = firstRow(height(), lower, block * BLOCK);
            int width = Math.min(BLOCK, columns - block * BLOCK);
            origins[block] = arena.reserve(Math.multiplyExact(rows - first, width)) - first * width;
            arrays[block] = arena.array();
        }
        return this;
    }

    public StripKernels<V> kernels() {
        return kernels;
    }

    public boolean isLower() {
        return lower;
    }

    public int height() {
        return 1 << shift;
    }

    /** The rows, with their padding. */
    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** The end of the block that a column is in. */
    public int blockEnd(int column) {
        return Math.min(columns, (column / BLOCK + 1) * BLOCK);
    }

    /** The array that holds a column. */
    @SuppressWarnings("unchecked") // only place writes the arrays
    public V array(int column) {
        return (V) arrays[column / BLOCK];
    }

    /** The distance from one strip to the next in a column's block. */
    public int stride(int column) {
        return Math.min(BLOCK, columns - column / BLOCK * BLOCK) << shift;
    }

    /** Where an entry is in its column's array. */
    public int at(int row, int column) {
        return origins[column / BLOCK]
                + (row >> shift) * stride(column)
                + (column % BLOCK << shift)
                + (row & (height() - 1));
    }

    public double get(int row, int column) {
        return kernels.get(array(column), at(row, column));
    }

    public void set(int row, int column, double value) {
        kernels.set(array(column), at(row, column), value);
    }

    /** Turns an entry into its image across the diagonal. */
    void mirror(int row, int column) {
        kernels.mirror(array(column), at(row, column), at(row, column) + 1);
    }

    /** Clears the block that begins at a column. */
    public void zeroBlock(int first) {
        kernels.zero(array(first), at(firstRow(height(), lower, first), first), at(rows, first));
    }

    /**
     * The reverse of an extend-add, for full matrices. Entry (rowOf[i], columnOf[j]) of a source is copied to (i, j)
     * plus an origin, which is a whole number of strips.
     */
    public void take(Panels<V> source, int[] rowOf, int[] columnOf, int count, int origin) {
        int lane = height() - 1;
        for (int j = 0; j < count; j++) {
            V from = source.array(columnOf[j]);
            int top = source.at(0, columnOf[j]);
            int step = source.stride(columnOf[j]) >> shift;
            V to = array(origin + j);
            int at = at(origin, origin + j);
            int ownStep = stride(origin + j) >> shift;
            for (int i = 0; i < count; i++) {
                int row = rowOf[i];
                kernels.set(
                        to,
                        at + (i & ~lane) * ownStep + (i & lane),
                        kernels.get(from, top + (row & ~lane) * step + (row & lane)));
            }
        }
    }

    /**
     * The extend-add of the multifrontal method, into one block. Entry (i, j) of a source's lower triangle is added at
     * (places[i], places[j]) less {@code origin}, for j from {@code from} to {@code to}. Places ascend, but for rows
     * whose place is negative, which are skipped.
     *
     * @param first where the source's row 0 is among the places, which end at {@code end}
     */
    public void extendAdd(Panels<V> source, int from, int to, int[] places, int first, int end, int origin) {
        if (from == to) {
            return;
        }
        int blockStart = (places[first + from] - origin) / BLOCK * BLOCK;
        V target = array(blockStart);
        int targetOrigin = at(0, blockStart) - ((blockStart + origin) << shift);
        int targetStride = stride(blockStart);
        int lane = height() - 1;
        for (int column = from, next; column < to; column = next) {
            next = Math.min(to, source.blockEnd(column));
            V array = source.array(column);
            int sourceOrigin = source.at(0, column);
            int sourceStride = source.stride(column);
            for (int row = column; row < end - first; row++) {
                int place = places[first + row] - origin;
                if (place >= 0) {
                    kernels.scatterRow(
                            Math.min(next, row + 1) - column,
                            array,
                            sourceOrigin + (row >> shift) * sourceStride + (row & lane),
                            places,
                            first + column,
                            target,
                            targetOrigin + (place >> shift) * targetStride + (place & lane));
                }
            }
        }
    }

    /** Interchanges two rows in the columns before one. */
    void swapRows(int p, int q, int end) {
        for (int first = 0; first < end; first += BLOCK) {
            V array = array(first);
            int apart = at(q, first) - at(p, first);
            for (int at = at(p, first), last = at + (Math.min(BLOCK, end - first) << shift);
                    at < last;
                    at += height()) {
                kernels.swap(array, at, array, at + apart);
            }
        }
    }

    /** Interchanges two columns from a row on. */
    void swapColumns(int p, int q, int from) {
        V left = array(p);
        V right = array(q);
        int lane = height() - 1;
        int leftTop = at(0, p);
        int rightTop = at(0, q);
        int leftStep = stride(p) >> shift;
        int rightStep = stride(q) >> shift;
        for (int row = from; row < rows; row++) {
            int leftAt = leftTop + (row & ~lane) * leftStep + (row & lane);
            int rightAt = rightTop + (row & ~lane) * rightStep + (row & lane);
            kernels.swap(left, leftAt, right, rightAt);
        }
    }
}
