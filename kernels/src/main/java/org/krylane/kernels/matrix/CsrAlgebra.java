package org.krylane.kernels.matrix;

import java.util.Arrays;
import org.krylane.kernels.team.Team;

/** Sums, products and rearrangements of sparse matrices, for set-up. */
public final class CsrAlgebra {
    /** Rows up to this length are sorted by insertion. */
    private static final int LONG_ROW = 40;

    private CsrAlgebra() {}

    /** alpha A + beta B. */
    public static Csr sum(Team team, double alpha, Csr a, double beta, Csr b) {
        return Csr.assemble(team, a.rows(), a.columns(), Math.max(a.nonzeros(), b.nonzeros()), (row, sum) -> {
            sum.add(alpha, a, row);
            sum.add(beta, b, row);
        });
    }

    /** A B. */
    public static Csr product(Team team, Csr a, Csr b) {
        return Csr.assemble(team, a.rows(), b.columns(), (long) a.nonzeros() + b.nonzeros(), rowsOfProduct(a, b));
    }

    /** The rows of A B, each as a sum of rows of B. */
    public static Csr.RowFormula rowsOfProduct(Csr a, Csr b) {
        return (row, sum) -> {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                sum.add(a.value()[k], b, a.index()[k]);
            }
        };
    }

    /** The symmetric matrix with this lower triangle and diagonal. */
    public static Csr mirrored(Csr lower) {
        int n = lower.rows();
        int[] start = new int[n + 1];
        for (int row = 0; row < n; row++) {
            start[row + 1] += lower.length(row);
            for (int k = lower.start()[row]; k < lower.start()[row + 1]; k++) {
                start[lower.index()[k] + 1] += lower.index()[k] < row ? 1 : 0;
            }
        }
        long count = 0;
        for (int row = 1; row <= n; row++) {
            count += start[row];
            start[row] = (int) count;
        }
        if (count > RowList.MAX_ENTRIES) {
            throw RowList.tooLarge();
        }
        int[] index = new int[start[n]];
        double[] value = new double[start[n]];
        int[] next = new int[n];
        for (int row = 0; row < n; row++) {
            int at = start[row];
            for (int k = lower.start()[row]; k < lower.start()[row + 1]; k++) {
                int column = lower.index()[k];
                index[at] = column;
                value[at++] = lower.value()[k];
                if (column < row) {
                    index[next[column]] = row;
                    value[next[column]++] = lower.value()[k];
                }
            }
            next[row] = at;
        }
        return new Csr(n, n, start, index, value);
    }

    /** R A P. */
    public static Csr tripleProduct(Team team, Csr r, Csr a, Csr p) {
        long expected = 4L * a.nonzeros() * r.rows() / Math.max(1, a.rows());
        return Csr.assemble(
                team, r.rows(), p.columns(), Math.min(expected, a.nonzeros()), rowsOfTripleProduct(r, a, p));
    }

    public static Csr.RowFormula rowsOfTripleProduct(Csr r, Csr a, Csr p) {
        return (row, sum) -> sum.addTripleProduct(r, row, a, p);
    }

    /** The matrix whose entry (i, j) is A(rows[i], columns[j]). Either list may leave indices out. */
    public static Csr select(Team team, Csr a, int[] rows, int[] columns) {
        int[] position = positions(columns, a.columns());
        if (rows.length == a.rows() && columns.length == a.columns()) {
            return permute(team, a, rows, position);
        }
        long expected = (long) a.nonzeros() * rows.length / Math.max(1, a.rows());
        return Csr.assemble(team, rows.length, columns.length, expected, (row, sum) -> {
            for (int k = a.start()[rows[row]]; k < a.start()[rows[row] + 1]; k++) {
                int column = position[a.index()[k]];
                if (column >= 0) {
                    sum.add(column, a.value()[k]);
                }
            }
        });
    }

    /** Rows are read in their old order and sorted afterwards, so that no branch waits for a cache miss. */
    private static Csr permute(Team team, Csr a, int[] rows, int[] newColumn) {
        int[] start = new int[rows.length + 1];
        int[] destination = new int[rows.length];
        for (int row = 0; row < rows.length; row++) {
            destination[rows[row]] = start[row];
            start[row + 1] = start[row] + a.length(rows[row]);
        }
        int[] index = new int[a.nonzeros()];
        double[] value = new double[index.length];
        team.split(rows.length, index.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                team.poll(row);
                for (int k = a.start()[row], at = destination[row]; k != a.start()[row + 1]; k++, at++) {
                    index[at] = newColumn[a.index()[k]];
                    value[at] = a.value()[k];
                }
            }
        });
        Csr unsorted = new Csr(rows.length, a.columns(), start, index, value);
        team.split(rows.length, index.length, (from, to) -> sortRows(team, unsorted, from, to));
        return unsorted;
    }

    private static void sortRows(Team team, Csr a, int from, int to) {
        int[] index = a.index();
        double[] value = a.value();
        for (int row = from; row < to; row++) {
            team.poll(row);
            int first = a.start()[row];
            if (a.length(row) > LONG_ROW) {
                sortLongRow(index, value, first, a.length(row));
                continue;
            }
            for (int k = first + 1; k < a.start()[row + 1]; k++) {
                int column = index[k];
                double entry = value[k];
                int at = k;
                for (; at != first && index[at - 1] > column; at--) {
                    index[at] = index[at - 1];
                    value[at] = value[at - 1];
                }
                index[at] = column;
                value[at] = entry;
            }
        }
    }

    private static void sortLongRow(int[] index, double[] value, int first, int length) {
        double[] entries = Arrays.copyOfRange(value, first, first + length);
        long[] keys = new long[length];
        Arrays.setAll(keys, k -> (long) index[first + k] << Integer.SIZE | k);
        Arrays.sort(keys);
        for (int k = 0; k < length; k++) {
            index[first + k] = (int) (keys[k] >> Integer.SIZE);
            value[first + k] = entries[(int) keys[k]];
        }
    }

    /** For each index below {@code size}, its place in the list, or -1. For a permutation, that is its inverse. */
    public static int[] positions(int[] list, int size) {
        int[] position = new int[size];
        Arrays.fill(position, -1);
        for (int i = 0; i < list.length; i++) {
            position[list[i]] = i;
        }
        return position;
    }
}
