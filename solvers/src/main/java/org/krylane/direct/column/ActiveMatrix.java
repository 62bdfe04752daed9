package org.krylane.direct.column;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.RowList;
import org.krylane.ordering.BlockTriangular;

/**
 * What is left of one stage of a matrix during a sparse elimination: the rows with their values, and for each column
 * the rows that have had an entry in it. A list that outgrows its place moves to the end of its pool.
 */
final class ActiveMatrix {
    /** A place that no entry has, and which may be overwritten. */
    static final int NOWHERE = 0;

    /** The entries that a list can gain before it first moves. */
    private static final int SLACK = 4;

    final int[] first;
    final int[] length;
    int[] index = {};
    double[] value = {};

    /** The rows that have an entry in each column and have not been eliminated. */
    final int[] count;

    final int[] firstOfColumn;
    final int[] listed;
    int[] members = {};

    long entries;

    private final int[] room;
    private final int[] roomOfColumn;
    private int used;
    private int membersUsed;

    ActiveMatrix(int size) {
        first = new int[size];
        length = new int[size];
        room = new int[size];
        count = new int[size];
        firstOfColumn = new int[size];
        listed = new int[size];
        roomOfColumn = new int[size];
    }

    /** Takes the entries of some rows that lie in the columns of their stage, in place of all that it had. */
    void load(Csr a, BlockTriangular form, int stage, int[] rows, int size) {
        long most = 0;
        for (int m = 0; m < size; m++) {
            most += a.length(rows[m]);
        }
        int capacity = Math.toIntExact(NOWHERE + 1 + most * 3 / 2 + (long) SLACK * size);
        if (index.length < capacity) {
            index = new int[capacity];
            value = new double[capacity];
            members = new int[capacity];
        }
        used = NOWHERE + 1;
        membersUsed = 0;
        entries = 0;
        for (int m = 0; m < size; m++) {
            load(a, rows[m], stage, form.stageOfColumn());
        }
        for (int m = 0; m < size; m++) {
            int column = form.columnOfRow()[rows[m]];
            firstOfColumn[column] = membersUsed;
            roomOfColumn[column] = count[column] + SLACK;
            membersUsed += roomOfColumn[column];
        }
        for (int m = 0; m < size; m++) {
            for (int row = rows[m], k = first[row], end = k + length[row]; k < end; k++) {
                members[firstOfColumn[index[k]] + listed[index[k]]++] = row;
            }
        }
    }

    private void load(Csr a, int row, int stage, int[] stageOfColumn) {
        int at = used;
        for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
            int column = a.index()[k];
            int inside = (stage - 1 - stageOfColumn[column]) >>> 31;
            index[at] = column;
            value[at] = a.value()[k];
            count[column] += inside;
            at += inside;
        }
        first[row] = used;
        length[row] = at - used;
        entries += length[row];
        room[row] = length[row] + SLACK;
        used = at + SLACK;
    }

    /** Where a row has a column, or -1. */
    int find(int row, int column) {
        for (int k = first[row], end = k + length[row]; k < end; k++) {
            if (index[k] == column) {
                return k;
            }
        }
        return -1;
    }

    /** Takes the entry at a place out of its row, and returns it. */
    double remove(int row, int at) {
        int last = first[row] + --length[row];
        double entry = value[at];
        entries--;
        index[at] = index[last];
        value[at] = value[last];
        return entry;
    }

    void add(int row, int column, double entry) {
        if (length[row] == room[row]) {
            moveRow(row);
        }
        int at = first[row] + length[row]++;
        index[at] = column;
        value[at] = entry;
        if (listed[column] == roomOfColumn[column]) {
            moveColumn(column);
        }
        members[firstOfColumn[column] + listed[column]++] = row;
        count[column]++;
        entries++;
    }

    private void moveRow(int row) {
        room[row] *= 2;
        if (used + room[row] > index.length) {
            index = Arrays.copyOf(index, Math.max(used + room[row], RowList.grow(index.length)));
            value = Arrays.copyOf(value, index.length);
        }
        System.arraycopy(index, first[row], index, used, length[row]);
        System.arraycopy(value, first[row], value, used, length[row]);
        first[row] = used;
        used += room[row];
    }

    private void moveColumn(int column) {
        roomOfColumn[column] *= 2;
        if (membersUsed + roomOfColumn[column] > members.length) {
            members =
                    Arrays.copyOf(members, Math.max(membersUsed + roomOfColumn[column], RowList.grow(members.length)));
        }
        System.arraycopy(members, firstOfColumn[column], members, membersUsed, listed[column]);
        firstOfColumn[column] = membersUsed;
        membersUsed += roomOfColumn[column];
    }
}
