package org.krylane.storage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.RowList;
import org.krylane.ranks.Span;

/** Matrix entries in any order. Memory follows the entries that arrive, not the size that was announced. */
public final class Triplets {
    private final int rows;
    private final int columns;
    private int[] row = {};
    private int[] column = {};
    private double[] value = {};
    private int count;
    private Csr.@Nullable EntryFilter kept;

    public Triplets(int rows, int columns) {
        Checks.shape(rows, columns);
        this.rows = rows;
        this.columns = columns;
    }

    /** Drops entries from now on unless they are in some rows, or, if {@code mirrored}, in the same columns. */
    public void keepOnly(Span wanted, boolean mirrored) {
        kept = wanted.length() == rows ? null : (i, j) -> wanted.contains(i) || (mirrored && wanted.contains(j));
    }

    /** Makes room for this many entries in all. */
    public void reserve(int capacity) {
        if (capacity > row.length) {
            row = Arrays.copyOf(row, capacity);
            column = Arrays.copyOf(column, capacity);
            value = Arrays.copyOf(value, capacity);
        }
    }

    public void add(int i, int j, double entry) {
        Checks.entry(i, j, entry, rows, columns);
        if (kept != null && !kept.keeps(i, j)) {
            return;
        }
        if (count == row.length) {
            reserve(RowList.grow(count));
        }
        row[count] = i;
        column[count] = j;
        value[count++] = entry;
    }

    /** Adds a square block of finite values, without the rows and columns whose index is negative. */
    public void addBlock(int[] indices, double[][] block) {
        int last = Arrays.stream(indices).max().orElse(-1);
        if (last >= 0) {
            Checks.entry(last, last, 0, rows, columns);
        }
        for (int i = 0; i < indices.length; i++) {
            for (int j = 0; j < indices.length && indices[i] >= 0; j++) {
                if (indices[j] >= 0) {
                    add(indices[i], indices[j], block[i][j]);
                }
            }
        }
    }

    public boolean hasBothTriangles() {
        return IntStream.range(0, count).anyMatch(k -> row[k] < column[k])
                && IntStream.range(0, count).anyMatch(k -> row[k] > column[k]);
    }

    /** Adds, for each entry off the diagonal, its mirror image times {@code sign}. */
    public void mirror(double sign) {
        int stored = count;
        reserve((int) Math.min(2L * stored, RowList.MAX_ENTRIES));
        for (int k = 0; k < stored; k++) {
            if (row[k] != column[k]) {
                add(column[k], row[k], sign * value[k]);
            }
        }
    }

    public CheckedMatrix toMatrix() {
        int[] start = new int[rows + 1];
        boolean byRows = true;
        for (int k = 0; k < count; k++) {
            byRows &= k == 0 || row[k - 1] <= row[k];
            start[row[k] + 1]++;
        }
        for (int i = 0; i < rows; i++) {
            start[i + 1] += start[i];
        }
        if (byRows && count == value.length) {
            return CheckedMatrix.adopt(rows, columns, start, column, value); // a later entry goes into new arrays
        }
        int[] next = Arrays.copyOf(start, rows);
        int[] index = new int[count];
        double[] moved = new double[count];
        for (int k = 0; k < count; k++) {
            int at = next[row[k]]++;
            index[at] = column[k];
            moved[at] = value[k];
        }
        return CheckedMatrix.adopt(rows, columns, start, index, moved);
    }
}
