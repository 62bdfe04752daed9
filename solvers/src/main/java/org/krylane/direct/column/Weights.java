package org.krylane.direct.column;

import org.krylane.kernels.matrix.Csr;
import org.krylane.ordering.PivotPairs;

/**
 * The units in which pivots are compared. They take two passes, where a matching would take a search. A poor guess
 * costs a refinement or a safer factorisation, never the answer.
 *
 * @param rows the factor of each row, under which its largest weighted entry is about 1
 */
record Weights(double[] rows, double[] columns) {
    static Weights of(Csr a, boolean symmetric) {
        double[] rows = new double[a.rows()];
        double[] columns = symmetric ? byDiagonal(a) : byLargest(a);
        for (int row = 0; row < rows.length; row++) {
            rows[row] = inverse(largest(a, row, columns));
        }
        return new Weights(rows, columns);
    }

    /** |a_jj|^-1/2. A hollow row gets what brings its largest entry among the others to 1. */
    private static double[] byDiagonal(Csr a) {
        double[] plain = new double[a.rows()];
        for (int row = 0; row < plain.length; row++) {
            plain[row] = PivotPairs.isHollow(a, row) ? 0 : 1 / Math.sqrt(Math.abs(a.get(row, row)));
        }
        double[] all = plain.clone();
        for (int row = 0; row < all.length; row++) {
            if (plain[row] == 0) {
                all[row] = inverse(Math.max(largest(a, row, plain), Math.sqrt(a.largest(row))));
            }
        }
        return all;
    }

    /** What brings each column's largest entry to 1, once that has been done for the rows. */
    private static double[] byLargest(Csr a) {
        double[] columns = new double[a.rows()];
        int[] index = a.index();
        double[] value = a.value();
        for (int row = 0; row < columns.length; row++) {
            double factor = inverse(a.largest(row));
            for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
                columns[index[k]] = Magnitudes.larger(columns[index[k]], factor * Math.abs(value[k]));
            }
        }
        for (int column = 0; column < columns.length; column++) {
            columns[column] = inverse(columns[column]);
        }
        return columns;
    }

    private static double largest(Csr a, int row, double[] weights) {
        return Magnitudes.largest(a.index(), a.value(), a.start()[row], a.start()[row + 1], weights);
    }

    private static double inverse(double size) {
        return size > Double.MIN_NORMAL ? 1 / size : 1;
    }
}
