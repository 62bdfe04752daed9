package org.krylane.kernels.matrix;

import java.util.Arrays;
import org.krylane.kernels.team.Team;

/** Sums, products and rearrangements of sparse matrices, for set-up. */
public final class CsrAlgebra {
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
        return Csr.assemble(team, a.rows(), b.columns(), (long) a.nonzeros() + b.nonzeros(), (row, sum) -> {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                sum.add(a.value()[k], b, a.index()[k]);
            }
        });
    }

    /** The matrix whose entry (i, j) is A(rows[i], columns[j]). Either list may leave indices out. */
    public static Csr select(Team team, Csr a, int[] rows, int[] columns) {
        int[] position = positions(columns, a.columns());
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
