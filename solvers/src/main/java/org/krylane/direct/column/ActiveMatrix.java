package org.krylane.direct.column;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.RowList;
import org.krylane.ordering.BlockTriangular;

/**
 * What is left of a matrix during a sparse elimination: the rows with their values, and for each column the rows that
 * have had an entry in it. A list that outgrows its place moves to the end of its pool.
 */
final class ActiveMatrix {
    /** The entries that a list can gain before it first moves. */
    private static final int SLACK = 4;

    final int[] first;
    final int[] length;
    int[] index;
    double[] value;

    /** The rows that have an entry in each column and have not been eliminated. */
    final int[] count;

    final int[] firstOfColumn;
    final int[] listed;
    int[] members;

    private final int[] room;
    private final int[] roomOfColumn;
    private int used;
    private int membersUsed;

    /** Takes the entries of a matrix that lie in the diagonal blocks of its form. */
    ActiveMatrix(Csr a, BlockTriangular form) {
        int n = a.rows();
        first = new int[n];
        length = new int[n];
        room = new int[n];
        count = new int[n];
        firstOfColumn = new int[n];
        listed = new int[n];
        roomOfColumn = new int[n];
        index = new int[Math.toIntExact(a.nonzeros() * 3L / 2 + (long) SLACK * n)];
        value = new double[index.length];
        members = new int[index.length];
        for (int stage = 0; stage < form.rows().count(); stage++) {
            for (int m = form.rows().start()[stage]; m < form.rows().start()[stage + 1]; m++) {
                load(a, form.rows().members()[m], stage, form.stageOfColumn());
            }
        }
        for (int column = 0; column < n; column++) {
            firstOfColumn[column] = membersUsed;
            roomOfColumn[column] = count[column] + SLACK;
            membersUsed += roomOfColumn[column];
        }
        for (int row = 0; row < n; row++) {
            for (int k = first[row], end = k + length[row]; k < end; k++) {
                members[firstOfColumn[index[k]] + listed[index[k]]++] = row;
            }
        }
    }

    private void load(Csr a, int row, int stage, int[] stageOfColumn) {
        int at = used;
        for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
            int column = a.index()[k];
            int inside = stageOfColumn[column] == stage ? 1 : 0;
            index[at] = column;
            value[at] = a.value()[k];
            count[column] += inside;
            at += inside;
        }
        first[row] = used;
        length[row] = at - used;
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

    /** Takes an entry out of its row, and returns it. */
    double remove(int row, int column) {
        int at = find(row, column);
        int last = first[row] + --length[row];
        double entry = value[at];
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
