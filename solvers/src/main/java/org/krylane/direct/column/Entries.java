package org.krylane.direct.column;

import java.util.Arrays;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.matrix.RowList;

/** A growing list of entries of a factor, each with its row and column in the matrix's own numbering. */
final class Entries {
    int[] rows;
    int[] columns;
    double[] values;
    int size;

    Entries(int capacity) {
        rows = new int[capacity];
        columns = new int[capacity];
        values = new double[capacity];
    }

    /** Makes room for so many more. */
    void reserve(int more) {
        if (size + more > values.length) {
            int capacity = Math.max(size + more, RowList.grow(values.length));
            rows = Arrays.copyOf(rows, capacity);
            columns = Arrays.copyOf(columns, capacity);
            values = Arrays.copyOf(values, capacity);
        }
    }

    /** Adds one, for which there must be room. */
    void add(int row, int column, double value) {
        rows[size] = row;
        columns[size] = column;
        values[size++] = value;
    }

    /** Puts at each place the entry whose number a list has there. */
    void rearrange(int[] order) {
        Entries sorted = new Entries(size);
        for (int k : order) {
            sorted.add(rows[k], columns[k], values[k]);
        }
        rows = sorted.rows;
        columns = sorted.columns;
        values = sorted.values;
    }

    /** The entries of each row, on side 0, or column. */
    Groups grouped(int side, int count) {
        return Groups.of(Arrays.copyOf(side == 0 ? rows : columns, size), count);
    }

    /** y_row -= value x_column for some of the entries in turn. One loop for all has no branch to mispredict. */
    void subtract(int from, int to, double[] x, double[] y) {
        int[] row = rows;
        int[] column = columns;
        double[] value = values;
        for (int k = from; k < to; k++) {
            y[row[k]] -= value[k] * x[column[k]];
        }
    }

    /** y_column -= value x_row for the same, from the last to the first. */
    void subtractTransposed(int from, int to, double[] x, double[] y) {
        int[] row = rows;
        int[] column = columns;
        double[] value = values;
        for (int k = to - 1; k >= from; k--) {
            y[column[k]] -= value[k] * x[row[k]];
        }
    }
}
