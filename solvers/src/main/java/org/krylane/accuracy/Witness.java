package org.krylane.accuracy;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;
import org.krylane.ordering.BandOrder;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/**
 * Checks null vectors, without which nothing may be called singular. If A v vanishes to rounding beside |A| |v|, then
 * changing the last digits of A's entries makes it exactly singular. The units of the equations and the unknowns have
 * no say in that.  Across ranks, all call these together.
 */
public final class Witness {
    /** What rounding leaves of a row's terms, in the matrix, in v and in their product. */
    public static final double ROUNDING = 64 * Math.ulp(1.0);

    /** The shares of its largest entry below which a computed vector is tried without its small ones. */
    private static final double[] CUTS = {0, 1e-100, 1e-60, 1e-40, 1e-25, 1e-15, 1e-13, 1e-11, 1e-9, 1e-6};

    /** A right-hand side that has more than this share of its terms along a left null vector is out of reach. */
    public static final double IMBALANCE = 1e-12;

    /** The energy of a fourth-order equation's smoothest mode is above this over the fourth power of its length. */
    private static final double FINEST_MODE = 1e-4;

    private Witness() {}

    /** Whether v is a left null vector in every column. For a matrix on one rank, only the first call allocates. */
    public static boolean holdsOnLeft(SystemMatrix a, double[] v) {
        if (a.ranks().areSeveral()) {
            return holds(a.isSymmetric() ? a.rows() : a.rows().transpose(), v, false);
        }
        Csr rows = a.csr();
        double[] sums = a.workspace(); // each column's sum, and beside it that of its magnitudes
        Arrays.fill(sums, 0);
        for (int row = 0; row < v.length; row++) {
            for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
                sums[2 * rows.index()[k]] += v[row] * rows.value()[k];
                sums[2 * rows.index()[k] + 1] += Math.abs(v[row] * rows.value()[k]);
            }
        }
        boolean holds = true;
        for (int at = 0; at < sums.length; at += 2) {
            holds &= Math.abs(sums[at]) <= ROUNDING * sums[at + 1];
        }
        return holds;
    }

    /** A solver gathers the rounding errors of all rows in a few, so a vector from one need only pass on average. */
    private static boolean holds(RowBlock a, double[] v, boolean onAverage) {
        double[] ghosts = a.ghostsOf(v);
        double squares = 0;
        double largest = 0;
        double rows = 0;
        for (int row = 0; row < v.length; row++) {
            double terms = a.absoluteDot(row, v, ghosts);
            double share = terms == 0 ? 0 : a.dot(row, v, ghosts) / terms;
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
     * The null vector in a computed one, which has noise in place of any zeros, or null if there is none. For a left
     * one, give the transpose.
     *
     * @param units the factor in each entry, without which the noise would be of one size
     */
    public static double @Nullable [] within(RowBlock a, double[] v, IntToDoubleFunction units) {
        double[] sizes = new double[v.length];
        Arrays.setAll(sizes, i -> v[i] == 0 ? 0 : Math.abs(v[i] / units.applyAsDouble(i)));
        double largest = a.ranks().max(Checks.largest(sizes));
        int exponent = Math.getExponent(largest); // or terms that underflow would pass for ones that cancel
        double[] trimmed = new double[v.length];
        for (double cut : CUTS) {
            Arrays.setAll(trimmed, i -> sizes[i] <= cut * largest ? 0 : Math.scalb(v[i], -exponent));
            if (holds(a, trimmed, true)) {
                return trimmed;
            }
        }
        return null;
    }

    /**
     * Whether w' A v, summed in twice the precision, is no more than rounding in the entries of A would leave. The
     * smoothest mode of a fine mesh can pass for a null vector row by row, but its errors all have one sign.
     */
    public static boolean hasNoEnergy(RowBlock a, double[] left, double[] right) {
        double[] image = new double[right.length];
        ExactResidual.compute(a, new double[right.length], right, image);
        double[] ghosts = a.ghostsOf(right);
        double[] sums = new double[3];
        for (int row = 0; row < right.length; row++) {
            double terms = Math.abs(left[row]) * a.absoluteDot(row, right, ghosts);
            sums[0] += left[row] * image[row];
            sums[1] += terms;
            sums[2] += terms * terms;
        }
        a.ranks().sum(sums, sums.length);
        double systematic = isVeryFine(a) ? Math.ulp(0.5) : 4 * Math.ulp(1.0);
        return !(Math.abs(sums[0]) > systematic * sums[1] + ROUNDING / 4 * Math.sqrt(sums[2]));
    }

    /**
     * Whether a regular matrix could be singular to rounding just because its mesh is fine. Only a chain of thousands
     * of nodes can, such as a beam.
     */
    public static boolean isVeryFine(RowBlock a) {
        return FINEST_MODE / Math.pow(a.ranks().sum(BandOrder.depth(a.own())), 4) <= Math.ulp(1.0) / 64;
    }

    /** Whether a left null vector shows that no x gives b. */
    public static boolean excludes(Ranks ranks, double[] left, double[] b) {
        return imbalance(ranks, left, b) > IMBALANCE;
    }

    /** The share of its terms that b has along a left null vector. */
    public static double imbalance(Ranks ranks, double[] left, double[] b) {
        double sum = 0;
        double terms = 0;
        for (int row = 0; row < b.length; row++) {
            sum += left[row] * b[row];
            terms += Math.abs(left[row] * b[row]);
        }
        return Math.abs(ranks.sum(sum)) / Math.max(ranks.sum(terms), Double.MIN_VALUE);
    }
}
