package org.krylane.direct.column;

import org.krylane.kernels.matrix.Csr;

/**
 * The Schur complement that the column method leaves of a stage, for dense fronts to factor.
 *
 * @param rows the number in the whole matrix of each of its rows
 */
public record Remainder(int stage, int[] rows, int[] columns, Csr matrix) {
    /** Collects some rows that are left, which are listed in ascending order. */
    static Remainder of(int stage, int[] rows, ActiveMatrix active, int[] columns, int[] placeOfColumn) {
        int[] start = new int[rows.length + 1];
        for (int i = 0; i < rows.length; i++) {
            placeOfColumn[columns[i]] = i;
            start[i + 1] = start[i] + active.length[rows[i]];
        }
        int[] index = new int[start[rows.length]];
        double[] value = new double[index.length];
        for (int i = 0; i < rows.length; i++) {
            for (int k = active.first[rows[i]], at = start[i]; at < start[i + 1]; k++, at++) {
                index[at] = placeOfColumn[active.index[k]];
                value[at] = active.value[k];
            }
        }
        Csr unsorted = new Csr(rows.length, rows.length, start, index, value);
        return new Remainder(stage, rows, columns, unsorted.transpose().transpose());
    }
}
