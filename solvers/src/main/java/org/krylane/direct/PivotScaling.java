package org.krylane.direct;

import java.util.Arrays;
import java.util.BitSet;
import org.krylane.kernels.matrix.Csr;
import org.krylane.ordering.Matching;
import org.krylane.ordering.PivotPairs;
import org.krylane.ordering.Scaling;

/**
 * Powers of two for the rows and columns, under which no entry is much above 1 and those of a maximum-product {@link
 * Matching} are near 1. The thresholds of pivoting then mean the same everywhere, and a tiny entry counts for as little
 * as a zero. A symmetric matrix takes s = sqrt(r c) on both sides (Duff and Pralet (2005)).
 *
 * <p>The search is saved where such a scaling can be guessed and checked. The guess is s_i = |a_ii|^-1/2, which serves
 * for every definite matrix. A row with no diagonal to speak of, such as a constraint, gets the factor that brings its
 * largest entry among the others to 1, and needs a partner of its own there.
 */
final class PivotScaling {
    /** No entry of a guess may be above this, and no matched one below its inverse. Pivoting bears far more. */
    private static final double NEAR_ONE = 16;

    private final SymbolicFactorisation symbolic;
    private final double[] guess;
    private final double[][] byPosition;
    private final BitSet hollow = new BitSet();
    private final BitSet taken = new BitSet();

    PivotScaling(SymbolicFactorisation symbolic) {
        this.symbolic = symbolic;
        guess = new double[symbolic.size()];
        byPosition = new double[symbolic.sides()][guess.length];
    }

    /** The factor of the row, on side 0, or of the column at each position. */
    double[] factors(int side) {
        return byPosition[Math.min(side, byPosition.length - 1)];
    }

    /** The same in the matrix's own order, for so many rows, of which a complex one has two. */
    double[] original(int side, int rows) {
        int[] original = symbolic.original(side);
        double[] scale = new double[rows];
        for (int position = 0; position < original.length; position++) {
            int parts = rows / original.length;
            Arrays.fill(scale, parts * original[position], parts * (original[position] + 1), factors(side)[position]);
        }
        return scale;
    }

    /** Finds the factors for some values. A matrix that must be definite needs only its diagonal. */
    void find(Csr a, boolean definite) {
        a.diagonal(guess);
        for (int i = 0; i < guess.length; i++) {
            guess[i] = 1 / Math.sqrt(Math.abs(guess[i]));
        }
        if (definite
                || (!symbolic.prescribesScaling()
                        && (hasNoLargeEntry(a) || (pairsHollowRows(a) && hasNoLargeEntry(a))))) {
            take(guess, guess);
            return;
        }
        Scaling matching = symbolic.scalingOf(a);
        double[] rows = matching.rows();
        double[] columns = matching.columns();
        for (int i = 0; symbolic.isSymmetric() && i < rows.length; i++) {
            rows[i] = Math.sqrt(rows[i]) * Math.sqrt(columns[i]);
            columns[i] = rows[i];
        }
        matching.evenOut(symbolic.team(), a); // for the rows and columns that have no partner
        take(rows, columns);
    }

    private boolean hasNoLargeEntry(Csr a) {
        for (int row = 0; row < guess.length; row++) {
            symbolic.team().poll(row);
            double limit = NEAR_ONE / guess[row];
            for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
                if (Math.abs(a.value()[k]) * guess[a.index()[k]] > limit) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Guesses the factors of the hollow rows, and returns whether each has found a partner. */
    private boolean pairsHollowRows(Csr a) {
        taken.clear();
        for (int row = 0; row < guess.length; row++) {
            hollow.set(row, PivotPairs.isHollow(a, row));
        }
        for (int row = hollow.nextSetBit(0); row >= 0; row = hollow.nextSetBit(row + 1)) {
            double largest = 0;
            double best = 0;
            int partner = -1;
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                int column = a.index()[k];
                double size = hollow.get(column) ? 0 : Math.abs(a.value()[k]) * guess[column];
                largest = Math.max(largest, size);
                if (size > best && !taken.get(column)) {
                    best = size;
                    partner = column;
                }
            }
            if (partner < 0 || NEAR_ONE * Math.min(best, Math.abs(a.get(partner, row)) * guess[partner]) < largest) {
                return false;
            }
            taken.set(partner);
            guess[row] = 1 / largest;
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
