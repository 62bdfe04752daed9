package org.krylane.direct;

import org.krylane.kernels.matrix.Csr;
import org.krylane.ordering.Matching;
import org.krylane.ordering.Scaling;

/**
 * Powers of two for the rows and columns, under which no entry is much above 1 and those of a maximum-product {@link
 * Matching} are near 1. The thresholds of pivoting then mean the same everywhere, and a tiny entry counts for as little
 * as a zero. A symmetric matrix takes s = sqrt(r c) on both sides (Duff and Pralet (2005)).
 *
 * <p>Where s_i = |a_ii|^-1/2 leaves no large entry, the diagonal is such a matching, and no search is made. That is so
 * for every definite matrix.
 */
final class PivotScaling {
    /** Rounding the factors to powers of two changes an entry by up to this factor anyway. */
    private static final double NEAR_ONE = 2;

    private final SymbolicFactorisation symbolic;
    private final double[] jacobi;
    private final double[][] byPosition;

    PivotScaling(SymbolicFactorisation symbolic) {
        this.symbolic = symbolic;
        jacobi = new double[symbolic.size()];
        byPosition = new double[symbolic.sides()][jacobi.length];
    }

    /** The factor of the row, on side 0, or of the column at each position. */
    double[] factors(int side) {
        return byPosition[Math.min(side, byPosition.length - 1)];
    }

    /** Finds the factors for some values. A matrix that must be definite needs only its diagonal. */
    void find(Csr a, boolean definite) {
        a.diagonal(jacobi);
        for (int i = 0; i < jacobi.length; i++) {
            jacobi[i] = 1 / Math.sqrt(Math.abs(jacobi[i]));
        }
        if (definite || (!symbolic.prescribesScaling() && isDiagonalLargest(a))) {
            take(jacobi, jacobi);
            return;
        }
        Scaling matching = symbolic.matchingOf(a);
        double[] rows = matching.rows();
        double[] columns = matching.columns();
        for (int i = 0; symbolic.isSymmetric() && i < rows.length; i++) {
            rows[i] = Math.sqrt(rows[i]) * Math.sqrt(columns[i]);
            columns[i] = rows[i];
        }
        matching.evenOut(symbolic.team(), a); // for the rows and columns that have no partner
        take(rows, columns);
    }

    private boolean isDiagonalLargest(Csr a) {
        for (int row = 0; row < jacobi.length; row++) {
            symbolic.team().poll(row);
            double limit = NEAR_ONE / jacobi[row];
            for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
                if (Math.abs(a.value()[k]) * jacobi[a.index()[k]] > limit) {
                    return false;
                }
            }
        }
        return true;
    }

    private void take(double[] rows, double[] columns) {
        for (int side = 0; side < byPosition.length; side++) {
            int[] original = symbolic.original(side);
            for (int position = 0; position < original.length; position++) {
                double factor = (side == 0 ? rows : columns)[original[position]];
                byPosition[side][position] = factor > 0 && factor < Double.POSITIVE_INFINITY
                        ? Math.scalb(1.0, Math.getExponent(factor * Math.sqrt(2)))
                        : 1;
            }
        }
    }
}
