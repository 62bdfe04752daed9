package org.krylane.flow.outer;

import org.jspecify.annotations.Nullable;
import org.krylane.Status;
import org.krylane.flow.settings.FlowSettings;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.Monitor;
import org.krylane.ranks.Ranks;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Progress;
import org.krylane.stopping.RestartPolicy;
import org.krylane.stopping.Termination;

/**
 * Joins a flow solve's own tests of convergence to the solvers' stopping logic. The solve is a series of rounds, each
 * one run of a method: {@link Progress} counts the iterations and ends each run, and {@link RestartPolicy} decides
 * whether another follows.
 */
public final class OuterIteration {
    /** A round helps if it brings the norm, or the worst test, to this share of the best so far. */
    private static final double HELPS = 0.95;

    /** Restarted methods can pause for a round or two. */
    private static final int MOST_FAILED_ROUNDS = 4;

    private static final double LEAST_TRUST = 1e-6;

    private final double tolerance;
    private final Progress progress;
    private final RestartPolicy restarts = new RestartPolicy(MOST_FAILED_ROUNDS);
    private boolean started;
    private double norm;
    private double aim;
    private int length;

    /** The judged norm for each unit of the method's. */
    private double unit;

    /** The method's last claim over the true residual. Inner solves and regularisation can make it far below 1. */
    private double trust = 1;

    private double leastNorm = Double.POSITIVE_INFINITY;
    private double leastExcess = Double.POSITIVE_INFINITY;

    /** One run of a method, which it starts by {@link OuterIteration#startRun}. */
    @FunctionalInterface
    public interface Round {
        /** Improves x, for which r = b - A x has the given norm. */
        void run(double[] b, double[] x, double[] r, double norm, OuterIteration outer);

        /** A method that works on the flow solve's own vectors. */
        static Round of(Iteration method) {
            return (b, x, r, norm, outer) -> method.run(b, x, r, norm, outer.startRun(norm));
        }
    }

    public OuterIteration(FlowSettings settings, Ranks ranks) {
        tolerance = settings.tolerance();
        progress = new Progress(
                new Controls(settings.maxIterations(), settings.listener()::onIteration, settings.cancelled()), ranks);
    }

    /**
     * Judges the true state before each round, and returns how the solve has ended, or null to go on.
     *
     * @param excess the worst of the tests, as a multiple of what is allowed
     * @param residualNorm the norm that the method reduces
     */
    public @Nullable Status judge(double excess, double residualNorm) {
        norm = residualNorm;
        if (!started) {
            progress.startSolve(1, Math.min(1, excess * tolerance), 0);
        }
        Termination end = excess <= 1 ? Termination.CONVERGED : failure(excess);
        leastNorm = Math.min(leastNorm, norm);
        leastExcess = Math.min(leastExcess, excess);
        return end == null ? null : end.as(Status.class);
    }

    private @Nullable Termination failure(double excess) {
        if (!Double.isFinite(norm)) {
            return Termination.DIVERGED;
        }
        Termination interruption = progress.end() == Termination.CANCELLED ? progress.end() : progress.interruption();
        if (interruption != null) {
            return interruption;
        }
        if (norm == 0) {
            return Termination.STAGNATED;
        }
        if (!started) {
            return null;
        }
        if (progress.end() == Termination.CONVERGED) {
            trust = Math.clamp(unit * progress.lastNorm() / norm, LEAST_TRUST, 1);
        }
        boolean helped = norm < HELPS * leastNorm || excess < HELPS * leastExcess;
        Termination failure = restarts.judge(progress.end(), helped);
        return helped ? null : failure; // there is no other method to fall back on
    }

    /** Sets the next round's most iterations and the norm that it aims at, where the listener hears the tolerance. */
    public void aimAt(double residualNorm, int mostIterations) {
        aim = residualNorm;
        length = mostIterations;
    }

    /** Starts the round for a method that measures the residual which was last judged as {@code ownNorm}. */
    public Monitor startRun(double ownNorm) {
        started = true;
        unit = norm / ownNorm;
        double scale = aim > 0 ? tolerance / aim : 1 / leastNorm;
        progress.startRun(ownNorm, trust * aim / unit, length, scale * unit);
        return progress;
    }

    /** Whether the method of the last round broke down or diverged. */
    public boolean runFailed() {
        return progress.end() == Termination.BREAKDOWN || progress.end() == Termination.DIVERGED;
    }

    public int iterations() {
        return progress.iterations();
    }
}
