package org.krylane.scaling;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.ranks.RowBlock;

/**
 * The rows that only fix a value, as a Dirichlet condition does: identity rows, and those whose diagonal entry is a
 * penalty. Row i is one if |a_ii| exceeds 1e7 times the sum of its other magnitudes. Such rows can dominate every norm
 * and hide the rest. So each is solved by itself, and the iteration on the other rows takes its unknown as given.
 */
public final class FixedRows {
    /** Leaving such a row's neighbours out errs by the inverse of this, which the next correction removes. */
    private static final double PENALTY = 1e7;

    /** a_ii c_i for each of these rows, and 0 for the others. */
    private final double[] pivots;

    private final int[] rows;
    private int count;

    FixedRows(int size) {
        pivots = new double[size];
        rows = new int[size];
    }

    static boolean dominates(double diagonal, double others) {
        return Math.abs(diagonal) > PENALTY * others;
    }

    /** The sum of |a_ij c_j| over the other columns of a row, where null stands for ones. */
    static double offDiagonalSum(Csr a, int row, double @Nullable [] c) {
        double sum = 0;
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            int column = a.index()[k];
            sum += column == row ? 0 : Math.abs(c == null ? a.value()[k] : a.value()[k] * c[column]);
        }
        return sum;
    }

    /** Finds them in a matrix whose own columns are multiplied by c, and whose ghosts' columns by {@code ghostC}. */
    void find(RowBlock block, double @Nullable [] c, double[] ghostC) {
        Csr own = block.own();
        Csr remote = block.remote();
        count = 0;
        for (int row = 0; row < pivots.length; row++) {
            double diagonal = 0;
            double others = 0;
            for (int k = own.start()[row]; k < own.start()[row + 1]; k++) {
                double entry = c == null ? own.value()[k] : own.value()[k] * c[own.index()[k]];
                diagonal = own.index()[k] == row ? entry : diagonal;
                others += own.index()[k] == row ? 0 : Math.abs(entry);
            }
            for (int k = remote.start()[row]; k < remote.start()[row + 1]; k++) {
                others += Math.abs(remote.value()[k] * ghostC[remote.index()[k]]);
            }
            pivots[row] = dominates(diagonal, others) ? diagonal : 0;
            if (contains(row)) {
                rows[count++] = row;
            }
        }
    }

    public boolean contains(int row) {
        return pivots[row] != 0;
    }

    double pivot(int row) {
        return pivots[row];
    }

    /** How many there are on this rank. */
    public int count() {
        return count;
    }

    /** x_i = (b_i - sum of a_ij x_j over j other than i) / a_ii, in each of these rows. */
    public void relax(RowBlock block, double[] b, double[] x) {
        double[] ghosts = block.ghostsOf(x);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            x[row] = 0;
            x[row] = (b[row] - block.dot(row, x, ghosts)) / block.own().get(row, row);
        }
    }
}
