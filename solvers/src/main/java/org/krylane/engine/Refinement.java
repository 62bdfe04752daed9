package org.krylane.engine;

import org.krylane.Status;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Problem;

/**
 * Runs methods until the true residual meets a target. A method that stops short is restarted for as long as that
 * helps, and then the ladder offers another. The best x so far is never lost.
 */
final class Refinement {
    /** A restart must shrink the true residual to this share to count as help. */
    private static final double HELPS = 0.9;

    private static final int FRUITLESS_RESTARTS = 3;
    private static final double WIDEST_MARGIN = 1e-3;

    private Problem problem;
    private final Space space;
    private final Ladder ladder;
    private final Progress progress;
    private final double[] r;
    /** The x from which a run started, unless that was 0. */
    private final double[] saved;

    private boolean atZero;
    /** The true residual where the last run ended, even if its x was not kept. */
    private double reached;

    private double norm;

    Refinement(Problem problem, Ladder ladder, Progress progress) {
        this.problem = problem;
        this.space = problem.space();
        this.ladder = ladder;
        this.progress = progress;
        double[][] vectors = space.newVectors(2);
        r = vectors[0];
        saved = vectors[1];
    }

    void follow(Problem changing) {
        problem = changing;
    }

    /** b - A x as last computed. */
    double[] residual() {
        return r;
    }

    /** Its norm. */
    double norm() {
        return norm;
    }

    double measure(double[] b, double[] x) {
        atZero = false;
        norm = problem.operator().residual(space, b, x, r);
        return norm;
    }

    /** The same as {@link #measure} with x = 0, at less cost. */
    double measureZero(double[] b) {
        atZero = true;
        norm = space.combineAndNorm(1, b, 0, b, r);
        return norm;
    }

    /** Improves an x that has just been measured. */
    Status refine(double[] b, double[] x, double target) {
        double aim = target;
        int fruitless = 0;
        while (norm > target) {
            Status interruption = progress.interruption();
            if (interruption != null) {
                return interruption;
            }
            double before = norm;
            Status end = run(b, x, aim);
            if (norm <= target || end == Status.ITERATION_LIMIT || end == Status.CANCELLED) {
                return norm <= target ? Status.CONVERGED : end;
            }
            boolean helped = norm < HELPS * before;
            if (end == Status.CONVERGED && (helped || ++fruitless < FRUITLESS_RESTARTS)) {
                aim *= Math.clamp(
                        aim / reached, WIDEST_MARGIN, 0.5); // the method's residual has drifted from the truth
            } else if (end != Status.BREAKDOWN || !helped) {
                Status failure = end == Status.CONVERGED ? Status.STAGNATED : end;
                if (isRoundingError(x)) {
                    return Status.STAGNATED;
                }
                if (!ladder.climb(failure, progress.wasSlow())) {
                    return failure;
                }
                fruitless = 0;
            }
        }
        return Status.CONVERGED;
    }

    /** One run of the current method. Its x is kept if it is better, or if the caller's limits ended the run. */
    private Status run(double[] b, double[] x, double aim) {
        double before = norm;
        boolean fromZero = atZero;
        if (!fromZero) {
            space.copy(x, saved);
        }
        progress.startRun(before, aim, ladder.patience());
        ladder.iteration().run(b, x, r, before, progress);
        Status end = progress.end();
        boolean cutShort = end == Status.ITERATION_LIMIT || end == Status.CANCELLED;
        reached = Double.isNaN(measure(b, x)) ? before : norm;
        boolean keep = norm < before || (cutShort && Double.isFinite(norm));
        if (!keep || !Double.isFinite(space.dot(x, x))) {
            if (fromZero) {
                space.zero(x);
            } else {
                space.copy(saved, x);
            }
            measure(b, x);
        }
        return end;
    }

    /** Whether the residual is as small as the rounding of A x lets it be, so that no other method would do better. */
    private boolean isRoundingError(double[] x) {
        if (!problem.hasMatrix()) {
            return false;
        }
        Csr matrix = problem.matrix("the rounding estimate");
        double square = 0;
        for (int k = 0; k < matrix.nonzeros(); k++) {
            double term = matrix.value()[k] * x[matrix.index()[k]];
            square += term * term;
        }
        return norm <= 2 * Math.ulp(1.0) * Math.sqrt(space.total(square));
    }
}
