package org.krylane.leastsquares;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The diagonal of (A' W^2 A + D^2)^-1 for a matrix of full rank, by selected inversion, which nothing refines. From
 * Cholesky's factors each entry is as accurate as one solve. From the augmented system a small one can be lost beside
 * the large ones, so two factorisations must agree on it, and a refined solve decides where they do not.
 */
final class Variances {
    /** The share by which an entry may be off. */
    private static final double ACCURATE = 1e-8;

    /** The values of alpha that are tried. The larger it is, the less the factors fill. */
    private static final double[] ALPHAS = {1, 1e-4, 1e-8, 1e-12};

    /** A factor on alpha that changes every rounding error, as a power of two would not. */
    private static final double OTHER_ROUNDING = 0.7;

    private Variances() {}

    static double[] of(Factors factors) {
        if (factors.corrector() instanceof NormalEquations normal
                && !normal.isShifted()
                && factors.trial().rate() <= ACCURATE) {
            return normal.inverseDiagonal();
        }
        double[] variances = byTwoOpinions(factors.entries());
        for (int j = 0; j < variances.length; j++) {
            variances[j] = Double.isNaN(variances[j]) ? bySolving(factors, j) : variances[j];
        }
        return variances;
    }

    /** NaN stands for an entry that is in doubt. */
    private static double[] byTwoOpinions(Entries entries) {
        double[] variances = new double[entries.design().columns()];
        Arrays.fill(variances, Double.NaN);
        for (double alpha : ALPHAS) {
            double[] one = opinion(entries, alpha);
            double[] other = one == null ? null : opinion(entries, OTHER_ROUNDING * alpha);
            if (one != null && other != null) {
                Arrays.setAll(variances, j -> Math.abs(one[j] - other[j]) < ACCURATE * one[j] ? one[j] : Double.NaN);
                break;
            }
        }
        return variances;
    }

    private static double @Nullable [] opinion(Entries entries, double alpha) {
        AugmentedSystem system = new AugmentedSystem(entries, alpha, false, (count, work) -> {});
        Trial trial = Trial.of(entries, system);
        return trial.verdict() == Trial.Verdict.FULL_RANK && trial.rate() <= ACCURATE ? system.inverseDiagonal() : null;
    }

    private static double bySolving(Factors factors, int unknown) {
        double[] d = new double[factors.entries().design().columns()];
        d[unknown] = -1;
        AugmentedRefinement refinement = factors.start();
        if (factors.areDeficient() || !factors.converge(refinement, null, d)) {
            throw new IllegalStateException(
                    "the problem is so ill-conditioned that doubles do not determine its variances");
        }
        return refinement.x[unknown];
    }
}
