package org.krylane.leastsquares;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.accuracy.Witness;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.Probes;

/**
 * What refinement makes of a random x when the right answer is 0. A small correction proves nothing, since factors that
 * have lost a direction make none along it. But an error that is known can be watched. If all of it goes, the factors
 * serve for any b. What stays is a null vector if A shows that it is, and else a sign that the factors are too coarse.
 *
 * @param rate the share of the error that the first step has left
 * @param left what has stayed
 */
record Trial(Verdict verdict, double rate, double[] left) {
    /** No direction holds so little of a random vector. */
    private static final double GONE = 1e-9;

    private static final int MOST_STEPS = 30;

    /** A step must leave at most this share of the last change to count as progress. */
    private static final double PROGRESS = 0.3;

    enum Verdict {
        FULL_RANK,
        DEFICIENT,
        TOO_COARSE
    }

    /** Damping that is too slight to show in the factors leaves the null vectors of A, so those are looked for too. */
    static Trial of(Entries entries, Corrector corrector) {
        Entries tried = entries;
        Trial trial = run(entries, corrector, entries.design().probe(0));
        if (trial.verdict != Verdict.FULL_RANK && entries.design().damping() > 0) {
            tried = entries.undamped();
            Trial undamped = run(tried, corrector, trial.left.clone());
            trial = undamped.verdict == Verdict.DEFICIENT ? undamped : trial.tooCoarse();
        }
        boolean doubtful = trial.verdict != Verdict.TOO_COARSE && corrector instanceof AugmentedSystem;
        return doubtful && !removesResidual(tried, corrector) ? trial.tooCoarse() : trial;
    }

    private Trial tooCoarse() {
        return new Trial(Verdict.TOO_COARSE, rate, left);
    }

    static Trial run(Entries entries, Corrector corrector, double[] x) {
        Design design = entries.design();
        AugmentedRefinement refinement = new AugmentedRefinement(entries, corrector, x);
        double start = design.size(x);
        double change = refinement.step(null, null);
        double rate = design.size(x) / Math.max(start, Double.MIN_NORMAL);
        double least = change;
        for (int step = 1, idle = 0; step < MOST_STEPS && idle < 2; step++) {
            if (design.size(x) <= GONE * start || change <= Math.ulp(design.size(x))) {
                break;
            }
            change = refinement.step(null, null);
            idle = change < PROGRESS * least ? 0 : idle + 1;
            least = Math.min(least, change);
        }
        if (design.size(x) <= GONE * start) {
            return new Trial(Verdict.FULL_RANK, rate, x);
        }
        return new Trial(isNull(entries, x) ? Verdict.DEFICIENT : Verdict.TOO_COARSE, rate, x);
    }

    /**
     * Whether a random residual goes too. The normal equations eliminate it exactly, but the augmented system may have
     * lost the weights of heavy rows that depend on each other.
     */
    private static boolean removesResidual(Entries entries, Corrector corrector) {
        Design design = entries.design();
        double[] w = design.weights();
        double[] r = Probes.random(w.length, 1);
        AugmentedRefinement refinement = new AugmentedRefinement(entries, corrector, new double[design.columns()]);
        Arrays.setAll(refinement.s, i -> w[i] * w[i] * design.rowSizes()[i] * r[i]);
        double least = Double.POSITIVE_INFINITY;
        for (int step = 0, idle = 0; step < MOST_STEPS && idle < 2 && least > GONE; step++) {
            refinement.step(null, null);
            Arrays.setAll(r, i -> refinement.s[i] / w[i] / w[i]);
            double size = design.rowSize(r);
            idle = size < PROGRESS * least ? 0 : idle + 1;
            least = Math.min(least, size);
        }
        return least <= GONE;
    }

    /** Whether A x vanishes to rounding in every row, were all unknowns as large in their units as the largest. */
    private static boolean isNull(Entries entries, double[] x) {
        Csr a = entries.a();
        double allowed = Witness.ROUNDING * entries.design().size(x);
        return Double.isFinite(allowed)
                && IntStream.range(0, a.rows())
                        .allMatch(row -> Math.abs(a.dot(row, x))
                                <= allowed * a.absoluteDot(row, entries.design().units()));
    }

    /** An estimate from above of the smallest singular value of W A, with columns of the size 1. */
    double smallestSingularValue(Entries entries) {
        Design design = entries.design();
        double length = Design.norm(left.length, j -> left[j] * entries.columnSize(j));
        double damped = design.damping() * Design.norm(left);
        double value = Math.hypot(design.weightedNorm(design.times(left)), damped) / length;
        return Double.isNaN(value) ? 0 : value;
    }
}
