package org.krylane.direct.column;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Groups;

/**
 * The elimination for a fixed choice of pivots, written out as a list. The entries of the factors have places in one
 * array: the pivots, U, L by columns, the remainders, and the couplings. The place of every multiply-add's result is
 * listed once, so that a pass through the elimination needs no search and no work vector.
 */
final class MultiplyAdds {
    /** The entries of U that are held in registers together. */
    static final int WIDTH = 4;

    /** Where each of the matrix's entries goes. */
    final int[] places;

    /** For each pivot, for each few entries of its row, for each entry of its column: where their products go. */
    final int[] targets;

    final int[] firstTarget;
    final int upperAt;
    final int lowerAt;
    final int remaindersAt;
    final int couplingsAt;

    /** A value for each place, as workspace. */
    final double[] all;

    MultiplyAdds(ColumnFactors factors, Csr a) {
        Pivots pivots = factors.pivots;
        upperAt = pivots.count;
        lowerAt = upperAt + pivots.entries();
        remaindersAt = Math.addExact(lowerAt, factors.lower.size);
        couplingsAt = Math.addExact(
                remaindersAt,
                factors.remainders.stream()
                        .mapToInt(left -> left.matrix().nonzeros())
                        .sum());
        all = new double[Math.addExact(couplingsAt, factors.couplings.size)];
        places = new int[a.nonzeros()];
        firstTarget = new int[pivots.count + 1];
        for (int k = 0; k < pivots.count; k++) {
            firstTarget[k + 1] = Math.addExact(firstTarget[k], Math.multiplyExact(pivots.height(k), pivots.width(k)));
        }
        targets = new int[firstTarget[pivots.count]];
        new Listing(factors, a).run();
    }

    /** Lists the places row by row, since one row's can be looked up by their columns. */
    private final class Listing {
        private final ColumnFactors factors;
        private final Pivots pivots;
        private final Csr a;
        private final int[] pivotOfRow;
        private final Groups lowerByRows;
        private final int[] placeOfColumn;
        private final int[] firstCoupling;

        Listing(ColumnFactors factors, Csr a) {
            this.factors = factors;
            this.a = a;
            pivots = factors.pivots;
            pivotOfRow = pivots.ofRows();
            lowerByRows = factors.lower.grouped(0, a.rows());
            placeOfColumn = new int[a.rows()];
            firstCoupling = new int[a.rows()];
            for (int at = factors.couplings.size - 1; at >= 0; at--) {
                firstCoupling[factors.couplings.rows[at]] = couplingsAt + at;
            }
        }

        void run() {
            for (int k = 0; k < pivots.count; k++) {
                placeOfColumn[pivots.columns[k]] = k;
                for (int at = pivots.start[k]; at < pivots.start[k + 1]; at++) {
                    placeOfColumn[pivots.index[at]] = upperAt + at;
                }
                list(pivots.rows[k], factors.stageOfColumn[pivots.columns[k]]);
            }
            int first = remaindersAt;
            for (Remainder left : factors.remainders) {
                Csr s = left.matrix();
                for (int i = 0; i < s.rows(); i++) {
                    for (int at = s.start()[i]; at < s.start()[i + 1]; at++) {
                        placeOfColumn[left.columns()[s.index()[at]]] = first + at;
                    }
                    list(left.rows()[i], left.stage());
                }
                first += s.nonzeros();
            }
        }

        private void list(int row, int stage) {
            int[] own = lowerByRows.members();
            for (int m = lowerByRows.start()[row]; m < lowerByRows.start()[row + 1]; m++) {
                placeOfColumn[pivots.columns[pivotOfRow[factors.lower.columns[own[m]]]]] = lowerAt + own[m];
            }
            for (int k = a.start()[row], coupling = firstCoupling[row]; k < a.start()[row + 1]; k++) {
                places[k] = factors.stageOfColumn[a.index()[k]] == stage ? placeOfColumn[a.index()[k]] : coupling++;
            }
            for (int m = lowerByRows.start()[row]; m < lowerByRows.start()[row + 1]; m++) {
                int k = pivotOfRow[factors.lower.columns[own[m]]];
                int height = pivots.height(k);
                int others = pivots.width(k);
                int below = own[m] - pivots.firstBelow[k];
                for (int j = 0, width; j < others; j += width) {
                    width = Math.min(WIDTH, others - j);
                    for (int i = 0, at = firstTarget[k] + j * height + below * width; i < width; i++) {
                        targets[at + i] = placeOfColumn[pivots.index[pivots.start[k] + j + i]];
                    }
                }
            }
        }
    }
}
