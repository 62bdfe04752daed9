package org.krylane.accuracy;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.Checks;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/**
 * Checks null vectors, without which nothing may be called singular. If A v vanishes to rounding beside |A| |v|, then
 * changing the last digits of A's entries makes it exactly singular. The units of the equations and the unknowns have no
 * say in that. For a left null vector, give the transpose. Across ranks, all call these together.
 */
public final class Witness {
    /** What rounding leaves of a row's terms, in the matrix, in v and in their product. */
    public static final double ROUNDING = 64 * Math.ulp(1.0);

    /** The shares of its largest entry below which a computed vector is tried without its small ones. */
    private static final double[] CUTS = {0, 1e-15, 1e-13, 1e-11, 1e-9, 1e-6};

    /** A right-hand side that has more than this share of its terms along a left null vector is out of reach. */
    private static final double IMBALANCE = 1e-12;

    private Witness() {}

    /** Whether v is a null vector in every row. */
    public static boolean holds(RowBlock a, double[] v) {
        return holds(a, v, false);
    }

    /** A solver gathers the rounding errors of all rows in a few, so a vector from one need only pass on average. */
    private static boolean holds(RowBlock a, double[] v, boolean onAverage) {
        double[] ghosts = a.ghostsOf(v);
        double squares = 0;
        double largest = 0;
        double rows = 0;
        for (int row = 0; row < v.length; row++) {
            double terms = a.own().absoluteDot(row, v) + a.remote().absoluteDot(row, ghosts);
            double share = terms == 0 ? 0 : (a.own().dot(row, v) + a.remote().dot(row, ghosts)) / terms;
            squares += share * share;
            largest = Math.max(largest, share * share);
            rows += terms == 0 ? 0 : 1;
        }
        Ranks ranks = a.ranks();
        double size = ranks.max(Checks.largest(v));
        double defect = onAverage ? ranks.sum(squares) / Math.max(1, ranks.sum(rows)) : ranks.max(largest);
        return size > 0 && ranks.all(Double.isFinite(squares + size)) && defect <= ROUNDING * ROUNDING;
    }

    /**
     * The null vector in a computed one, which has noise in place of any zeros, or null if there is none.
     *
     * @param units the factor in each entry, without which the noise would be of one size
     */
    public static double @Nullable [] within(RowBlock a, double[] v, IntToDoubleFunction units) {
        double[] sizes = new double[v.length];
        Arrays.setAll(sizes, i -> v[i] == 0 ? 0 : Math.abs(v[i] / units.applyAsDouble(i)));
        double largest = a.ranks().max(Checks.largest(sizes));
        double[] trimmed = new double[v.length];
        for (double cut : CUTS) {
            Arrays.setAll(trimmed, i -> sizes[i] <= cut * largest ? 0 : v[i]);
            if (holds(a, trimmed, true)) {
                return trimmed;
            }
        }
        return null;
    }

    /** Whether a left null vector shows that no x gives b. */
    public static boolean excludes(Ranks ranks, double[] left, double[] b) {
        double sum = 0;
        double terms = 0;
        for (int row = 0; row < b.length; row++) {
            sum += left[row] * b[row];
            terms += Math.abs(left[row] * b[row]);
        }
        return Math.abs(ranks.sum(sum)) > IMBALANCE * ranks.sum(terms);
    }
}
