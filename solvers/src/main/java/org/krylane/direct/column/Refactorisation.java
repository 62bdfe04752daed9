package org.krylane.direct.column;

import java.util.Arrays;
import org.krylane.kernels.dense.Pivoting;

/** Factors new values with old pivots, in one pass through the list of {@link MultiplyAdds}. */
final class Refactorisation {
    /**
     * A pivot has gone bad once it misses the threshold by this factor. That costs three digits, which refining
     * regains.
     */
    private static final double SLACK = 1e3;

    private final ColumnFactors factors;
    private final Pivots pivots;
    private final MultiplyAdds list;
    private final double[] all;

    Refactorisation(ColumnFactors factors, MultiplyAdds list) {
        this.factors = factors;
        this.list = list;
        pivots = factors.pivots;
        all = list.all;
    }

    /** Returns whether all pivots are still stable. */
    boolean run(double[] values) {
        Arrays.fill(all, 0);
        for (int k = 0; k < list.places.length; k++) {
            all[list.places[k]] = values[k];
        }
        boolean stable = true;
        for (int k = 0, target = 0; k < pivots.count; k++) {
            stable &= divide(k);
            target = update(k, target);
        }
        int at = list.remaindersAt;
        for (int i = 0; i < factors.remainders.size(); i++) {
            double[] left = factors.remainders.get(i).matrix().value();
            System.arraycopy(all, at, left, 0, left.length);
            at += left.length;
        }
        System.arraycopy(all, list.couplingsAt, factors.couplings.values, 0, factors.couplings.size);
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
            double entry = all[list.upperAt + at];
            sum += Math.abs(entry) * weight[pivots.index[at]];
            pivots.value[at] = inverse * entry;
        }
        double[] lower = factors.lower.values;
        for (int at = pivots.firstBelow[k], end = pivots.firstBelow[k + 1]; at < end; at++) {
            lower[at] = inverse * all[list.lowerAt + at];
        }
        double size = factors.pivoting == Pivoting.NONE ? pivot : Math.abs(pivot);
        return Markowitz.THRESHOLD * sum < SLACK * size * weight[pivots.columns[k]]
                || (factors.pivoting != Pivoting.ROWS && sum * sum < SLACK * Markowitz.GROWTH * pivot);
    }

    /** Subtracts the products of a pivot's column and row, and returns the next place in the list of their targets. */
    private int update(int k, int firstTarget) {
        double[] v = all;
        int[] to = list.targets;
        double[] u = pivots.value;
        int from = list.lowerAt + pivots.firstBelow[k];
        int end = list.lowerAt + pivots.firstBelow[k + 1];
        int t = firstTarget;
        int j = pivots.start[k];
        for (; j + MultiplyAdds.WIDTH <= pivots.start[k + 1]; j += MultiplyAdds.WIDTH) {
            double u0 = u[j];
            double u1 = u[j + 1];
            double u2 = u[j + 2];
            double u3 = u[j + 3];
            for (int at = from; at < end; at++, t += MultiplyAdds.WIDTH) {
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
