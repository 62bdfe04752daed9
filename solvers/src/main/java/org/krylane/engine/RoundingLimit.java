package org.krylane.engine;

import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.ExactResidual;
import org.krylane.accuracy.IterativeRefinement;
import org.krylane.accuracy.Judge;
import org.krylane.auto.FallbackSequence;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.Monitor;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.stopping.Progress;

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
    private final Correction correction;
    private final FallbackSequence fallback;
    private final Progress progress;
    private final Iteration invert = this::invert;
    private final IterativeRefinement refinement = new IterativeRefinement();
    private final IterativeRefinement.Inverse inPlace = this::applyInPlace;
    private final double[][] rhs = new double[1][];
    private final double[][] answer = new double[1][];
    private final double[] start;
    private double[] workspace = {};

    /** That of the working system. */
    private @Nullable Judge judge;

    RoundingLimit(Iterate iterate, Correction correction, FallbackSequence fallback, Progress progress) {
        this.fallback = fallback;
        this.iterate = iterate;
        this.correction = correction;
        this.progress = progress;
        start = new double[iterate.x.length];
    }

    /** Returns whether x is a solution to rounding. If not, it is as it was. The budget is that of each correction. */
    boolean settles(int budget) {
        iterate.judge().markFailing(correction.wanted);
        iterate.space.copy(iterate.x, start);
        double change = Double.POSITIVE_INFINITY;
        boolean pays = true;
        for (int round = 0; round < MOST_ROUNDS && pays && progress.interruption() == null; round++) {
            double previous = change;
            int before = progress.iterations();
            change = correct(budget);
            pays = change < previous / 2 && (change > NEGLIGIBLE || progress.iterations() - before <= CHEAP);
        }
        if (!(change <= SETTLED && iterate.isFinite() && iterate.judge().isAtRoundingLevel())) {
            iterate.space.copy(start, iterate.x);
            iterate.measure();
        }
        return change <= SETTLED;
    }

    /** Makes one correction, and returns its size as a share of x. */
    private double correct(int budget) {
        ExactResidual.compute(iterate.judge().system().matrix("refinement").rows(), iterate.b, iterate.x, iterate.r);
        double norm = correction.load();
        if (norm == 0) {
            iterate.measure();
            return 0;
        }
        progress.startRun(norm, REDUCTION * norm, budget, correction.answer());
        progress.show(iterate.norm());
        correction.apply(fallback.isDirect() ? invert : fallback.iteration(), progress);
        return fallback.isDirect() || progress.lastNorm() < norm / 2 ? correction.share() : Double.POSITIVE_INFINITY;
    }

    /** A refined solve with complete factors. A Krylov method would go by a norm in which small rows have no say. */
    private void invert(double[] b, double[] x, double[] r, double norm, Monitor monitor) {
        LinearSystem working = fallback.system().working();
        Operator inverse = fallback.attempt().preconditioner();
        inverse.apply(b, x);
        judge = judge != null && judge.system() == working ? judge : new Judge(working);
        rhs[0] = b;
        answer[0] = x;
        workspace = r;
        if (!refinement.refine(judge, inPlace, rhs, answer, 1)) {
            inverse.apply(b, x);
        }
        monitor.proceed(working.operator().residual(working.space(), b, x, r));
    }

    private void applyInPlace(double[][] vectors) {
        System.arraycopy(vectors[0], 0, workspace, 0, workspace.length);
        fallback.attempt().preconditioner().apply(workspace, vectors[0]);
    }
}
