package org.krylane.direct.column;

import java.util.Arrays;
import java.util.BitSet;
import org.krylane.kernels.matrix.RowList;

/** The pivots of the column method in their order, each with its row of U, which is divided by the pivot. */
final class Pivots {
    final int[] rows;
    final int[] columns;
    final double[] inverses;

    /** The pivots that are the first of a symmetric pair, whose two lie off the diagonal. */
    final BitSet paired = new BitSet();

    /** The pivots that are a diagonal block by themselves. */
    final BitSet alone = new BitSet();

    /** Where each pivot's row of U begins here, and where its column begins in the list of L. */
    final int[] start;

    final int[] firstBelow;
    int[] index;
    double[] value;
    int count;

    Pivots(int size, int capacity) {
        rows = new int[size];
        columns = new int[size];
        inverses = new double[size];
        start = new int[size + 1];
        firstBelow = new int[size + 1];
        index = new int[capacity];
        value = new double[capacity];
    }

    /** Adds a pivot, with room for the rest of its row, and returns where that begins. */
    int add(int row, int column, double pivot, int others) {
        int first = start[count];
        if (first + others > index.length) {
            index = Arrays.copyOf(index, Math.max(first + others, RowList.grow(index.length)));
            value = Arrays.copyOf(value, index.length);
        }
        rows[count] = row;
        columns[count] = column;
        inverses[count] = 1 / pivot;
        start[++count] = first + others;
        return first;
    }

    int entries() {
        return start[count];
    }

    /** The entries of a pivot's row of U. */
    int width(int k) {
        return start[k + 1] - start[k];
    }

    /** The entries of its column of L. */
    int height(int k) {
        return firstBelow[k + 1] - firstBelow[k];
    }

    /** The number of each row's pivot. */
    int[] ofRows() {
        int[] pivotOfRow = new int[rows.length];
        for (int k = 0; k < count; k++) {
            pivotOfRow[rows[k]] = k;
        }
        return pivotOfRow;
    }

    /** Back substitution with some of the pivots, from y by rows to x by columns. */
    void substitute(int from, int to, double[] y, double[] x) {
        int[] others = index;
        double[] u = value;
        for (int k = to - 1; k >= from; k--) {
            double sum = inverses[k] * y[rows[k]];
            for (int at = start[k], end = start[k + 1]; at < end; at++) {
                sum -= u[at] * x[others[at]];
            }
            x[columns[k]] = sum;
        }
    }

    /** Forward substitution with the transpose, from y by columns, which is spoilt, to x by rows. */
    void substituteTransposed(int from, int to, double[] y, double[] x) {
        int[] others = index;
        double[] u = value;
        for (int k = from; k < to; k++) {
            double known = y[columns[k]];
            for (int at = start[k], end = start[k + 1]; at < end; at++) {
                y[others[at]] -= u[at] * known;
            }
            x[rows[k]] = inverses[k] * known;
        }
    }
}
