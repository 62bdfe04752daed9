package org.krylane.direct.column;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;

/**
 * The Schur complement that the column method leaves of a stage, for dense fronts to factor.
 *
 * @param rows the number in the whole matrix of each of its rows
 */
public record Remainder(int stage, int[] rows, int[] columns, Csr matrix) {
    /** Collects what is left of some ascending rows, and of their columns. */
    static Remainder of(int stage, int[] all, int[] columnOfRow, ActiveMatrix active, Markowitz done) {
        int[] rows = Arrays.stream(all).filter(row -> !done.isEliminated(row)).toArray();
        int[] columns = Arrays.stream(all)
                .map(row -> columnOfRow[row])
                .filter(column -> !done.hasPivot(column))
                .sorted()
                .toArray();
        int[] start = new int[rows.length + 1];
        int[] next = active.firstOfColumn; // which the stage has no more use for
        for (int j = 0; j < columns.length; j++) {
            next[columns[j]] = start[j];
            start[j + 1] = start[j] + active.count[columns[j]];
        }
        int[] index = new int[start[rows.length]];
        double[] value = new double[index.length];
        for (int i = 0; i < rows.length; i++) {
            for (int k = active.first[rows[i]], end = k + active.length[rows[i]]; k < end; k++) {
                int at = next[active.index[k]]++;
                index[at] = i;
                value[at] = active.value[k];
            }
        }
        return new Remainder(stage, rows, columns, new Csr(rows.length, rows.length, start, index, value).transpose());
    }
}
