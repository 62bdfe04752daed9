package org.krylane.direct.column;

import java.util.Arrays;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Groups;

/**
 * Factors new values with old pivots. The place of every multiply-add's result is listed once, so that the elimination
 * is then one pass with no search and no work vector. All entries lie in one array: the pivots, U, L by columns, the
 * remainders, and the couplings.
 */
final class Refactorisation {
    /**
     * A pivot has gone bad once it misses the threshold by this factor. That costs three digits, which refining
     * regains.
     */
    private static final double SLACK = 1e3;

    /** The entries of U that are held in registers together. */
    private static final int WIDTH = 4;

    private final ColumnFactors factors;
    private final Pivots pivots;
    private final double[] all;

    /** Where each of the matrix's entries goes. */
    private final int[] places;

    /** Where each pivot's column of L begins in that list. */
    private final int[] firstBelow;

    /** For each pivot, for each few entries of its row, for each entry of its column: where their products go. */
    private final int[] targets;

    private final int upperAt;
    private final int lowerAt;
    private final int remaindersAt;
    private final int couplingsAt;

    Refactorisation(ColumnFactors factors, Csr a) {
        this.factors = factors;
        pivots = factors.pivots;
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
        int[] pivotOfRow = new int[a.rows()];
        for (int k = 0; k < pivots.count; k++) {
            pivotOfRow[pivots.rows[k]] = k;
        }
        firstBelow = sortLower(pivotOfRow);
        int[] firstTarget = new int[pivots.count + 1];
        for (int k = 0; k < pivots.count; k++) {
            firstTarget[k + 1] = Math.addExact(
                    firstTarget[k],
                    Math.multiplyExact(firstBelow[k + 1] - firstBelow[k], pivots.start[k + 1] - pivots.start[k]));
        }
        targets = new int[firstTarget[pivots.count]];
        new Listing(a, pivotOfRow, firstTarget).run();
    }

    /** Puts L in the order of its columns, which changes no sum of a solve. */
    private int[] sortLower(int[] pivotOfRow) {
        Entries lower = factors.lower;
        int[] keys = new int[lower.size];
        Arrays.setAll(keys, at -> pivotOfRow[lower.columns[at]]);
        Groups byPivot = Groups.of(keys, pivots.count);
        lower.rows = Arrays.stream(byPivot.members()).map(at -> lower.rows[at]).toArray();
        lower.columns =
                Arrays.stream(byPivot.members()).map(at -> lower.columns[at]).toArray();
        return byPivot.start();
    }

    /** Lists the places row by row, since one row's can be looked up by their columns. */
    private final class Listing {
        private final Csr a;
        private final int[] pivotOfRow;
        private final int[] firstTarget;
        private final Groups lowerByRows;
        private final int[] placeOfColumn;
        private final int[] firstCoupling;

        Listing(Csr a, int[] pivotOfRow, int[] firstTarget) {
            this.a = a;
            this.pivotOfRow = pivotOfRow;
            this.firstTarget = firstTarget;
            lowerByRows = Groups.of(factors.lower.rows, a.rows());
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
                int height = firstBelow[k + 1] - firstBelow[k];
                int others = pivots.start[k + 1] - pivots.start[k];
                for (int j = 0, width; j < others; j += width) {
                    width = Math.min(WIDTH, others - j);
                    for (int i = 0, at = firstTarget[k] + j * height + (own[m] - firstBelow[k]) * width;
                            i < width;
                            i++) {
                        targets[at + i] = placeOfColumn[pivots.index[pivots.start[k] + j + i]];
                    }
                }
            }
        }
    }

    /** Returns whether all pivots are still stable. */
    boolean run(double[] values) {
        Arrays.fill(all, 0);
        for (int k = 0; k < places.length; k++) {
            all[places[k]] = values[k];
        }
        boolean stable = true;
        for (int k = 0, target = 0; k < pivots.count; k++) {
            stable &= divide(k);
            target = update(k, target);
        }
        int at = remaindersAt;
        for (int i = 0; i < factors.remainders.size(); i++) {
            double[] left = factors.remainders.get(i).matrix().value();
            System.arraycopy(all, at, left, 0, left.length);
            at += left.length;
        }
        System.arraycopy(all, couplingsAt, factors.couplings.values, 0, factors.couplings.size);
        return stable && pairsAreIndefinite();
    }

    /** Writes a pivot's row of U and its column of L, and returns whether it is stable. */
    private boolean divide(int k) {
        double pivot = all[k];
        double inverse = 1 / pivot;
        pivots.inverses[k] = inverse;
        double[] weight = factors.weights.columns();
        double sum = 0;
        for (int at = pivots.start[k], end = pivots.start[k + 1]; at < end; at++) {
            double entry = all[upperAt + at];
            sum += Math.abs(entry) * weight[pivots.index[at]];
            pivots.value[at] = inverse * entry;
        }
        double[] lower = factors.lower.values;
        for (int at = firstBelow[k], end = firstBelow[k + 1]; at < end; at++) {
            lower[at] = inverse * all[lowerAt + at];
        }
        double size = factors.pivoting == Pivoting.NONE ? pivot : Math.abs(pivot);
        return Markowitz.THRESHOLD * sum < SLACK * size * weight[pivots.columns[k]]
                || (factors.pivoting != Pivoting.ROWS && sum * sum < SLACK * Markowitz.GROWTH * pivot);
    }

    /** Subtracts the products of a pivot's column and row, and returns the next place in the list of their targets. */
    private int update(int k, int firstTarget) {
        double[] v = all;
        int[] to = targets;
        double[] u = pivots.value;
        int from = lowerAt + firstBelow[k];
        int end = lowerAt + firstBelow[k + 1];
        int t = firstTarget;
        int j = pivots.start[k];
        for (; j + WIDTH <= pivots.start[k + 1]; j += WIDTH) {
            double u0 = u[j];
            double u1 = u[j + 1];
            double u2 = u[j + 2];
            double u3 = u[j + 3];
            for (int at = from; at < end; at++, t += WIDTH) {
                double l = v[at];
                v[to[t]] -= l * u0;
                v[to[t + 1]] -= l * u1;
                v[to[t + 2]] -= l * u2;
                v[to[t + 3]] -= l * u3;
            }
        }
        int left = pivots.start[k + 1] - j;
        for (int at = from; at < end && left > 0; at++, t += left) {
            double l = v[at];
            v[to[t]] -= l * u[j];
            if (left > 1) {
                v[to[t + 1]] -= l * u[j + 1];
            }
            if (left > 2) {
                v[to[t + 2]] -= l * u[j + 2];
            }
        }
        return t;
    }

    /** The determinant of a pair is minus the product of its two pivots. */
    private boolean pairsAreIndefinite() {
        boolean indefinite = true;
        for (int k = pivots.paired.nextSetBit(0); k >= 0; k = pivots.paired.nextSetBit(k + 1)) {
            indefinite &= (pivots.inverses[k] > 0) == (pivots.inverses[k + 1] > 0);
        }
        return indefinite;
    }
}
