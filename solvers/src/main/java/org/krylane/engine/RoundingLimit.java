package org.krylane.engine;

import org.krylane.accuracy.ExactResidual;
import org.krylane.auto.FallbackSequence;
import org.krylane.operator.SystemMatrix;

/**
 * What to do with an answer whose residual is all rounding error. It may be as good as doubles allow, or it may be a
 * huge null vector of a singular matrix, whose rounding error covers a residual that no x could remove.
 *
 * <p>Iterative refinement with residuals in twice the precision tells them apart (Moler, 1967). Its corrections shrink
 * if there is a solution, and it leaves the best x that doubles can hold.
 */
final class RoundingLimit {
    /** Each correction need only be this accurate. */
    private static final double REDUCTION = 0.03;

    private static final int MOST_ROUNDS = 20;

    /** A correction below this share of x ends the refinement. */
    private static final double NEGLIGIBLE = 1e-10;

    /** The last correction must be below this share of x for x to count as a solution. */
    private static final double SETTLED = 1e-4;

    /** Corrections of up to so many iterations cost so little that they go on for as long as they shrink. */
    private static final int CHEAP = 3;

    private final Iterate iterate;
    private final StoppingTest test;
    private final Correction correction;
    private final FallbackSequence fallback;
    private final Progress progress;
    private final NullVectorTest nullVector = new NullVectorTest();

    private final double[] start;

    /** What the refinement found. */
    enum Finding {
        /** x is a solution, to rounding. */
        SOLUTION,
        /** The matrix is singular, and x has drifted along a null vector. */
        NULL_VECTOR,
        /** The corrections did not shrink. x is as it was. */
        UNSETTLED
    }

    RoundingLimit(
            Iterate iterate, StoppingTest test, Correction correction, FallbackSequence fallback, Progress progress) {
        this.iterate = iterate;
        this.test = test;
        this.correction = correction;
        this.fallback = fallback;
        this.progress = progress;
        start = new double[iterate.x.length];
    }

    /** {@code budget} bounds the iterations of each correction. */
    Finding refine(int budget) {
        ScaledSystem system = iterate.system();
        test.markFailing(correction.wanted);
        for (int row = 0; row < start.length; row++) {
            start[row] = iterate.x[row];
            correction.d[row] = correction.wanted[row] && system.row(row) != 0 ? start[row] / system.column(row) : 0;
        }
        boolean nearlyNull =
                nullVector.measure(system.workingMatrix(), correction.d).holds();
        if (nullVector.showsSingular(system.workingMatrix())) {
            return Finding.NULL_VECTOR;
        }
        double change = correctRepeatedly(budget);
        if (change <= SETTLED && iterate.isFinite() && test.isAtRoundingLevel()) {
            return Finding.SOLUTION;
        }
        System.arraycopy(start, 0, iterate.x, 0, start.length);
        iterate.measure();
        return change <= SETTLED ? Finding.SOLUTION : nearlyNull ? Finding.NULL_VECTOR : Finding.UNSETTLED;
    }

    /** Corrects for as long as that pays, and returns the size of the last correction. */
    private double correctRepeatedly(int budget) {
        double change = Double.POSITIVE_INFINITY;
        boolean pays = true;
        for (int round = 0; round < MOST_ROUNDS && pays && progress.interruption() == null; round++) {
            double previous = change;
            int before = progress.iterations();
            change = correct(budget);
            pays = change < previous / 2 && (change > NEGLIGIBLE || progress.iterations() - before <= CHEAP);
        }
        return change;
    }

    /** Makes one correction, and returns its largest entry as a share of x. */
    private double correct(int budget) {
        SystemMatrix given = iterate.system().givenMatrix();
        ExactResidual.compute(given.rows(), iterate.b, iterate.x, iterate.r);
        double norm = correction.load(iterate.r);
        if (norm == 0) {
            iterate.measure();
            return 0;
        }
        progress.startRun(norm, REDUCTION * norm, budget, correction.d);
        progress.show(iterate.norm());
        correction.apply(fallback.iteration(), progress);
        double largest = 0;
        for (int row = 0; row < iterate.x.length; row++) {
            largest = Math.max(largest, test.shareOfField(row, correction.change(row)));
        }
        return given.ranks().max(largest);
    }
}
