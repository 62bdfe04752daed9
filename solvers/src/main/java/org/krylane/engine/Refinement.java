package org.krylane.engine;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Judge;
import org.krylane.accuracy.UndrivenUnknowns;
import org.krylane.accuracy.Witness;
import org.krylane.auto.FallbackSequence;
import org.krylane.operator.Lazy;
import org.krylane.operator.SystemMatrix;
import org.krylane.stopping.Progress;
import org.krylane.stopping.RestartPolicy;
import org.krylane.stopping.Termination;
import org.krylane.storage.OutOfHeapException;

/**
 * Runs methods until the {@link Judge} accepts the answer. A method that stops short is restarted for as long as that
 * helps, and then the fall-back sequence offers another, unless rounding or a singular matrix would stop that too.
 */
final class Refinement {
    /** A restart must shrink the true residual to this share to count as help. */
    private static final double HELPS = 0.9;

    private static final int MOST_FAILED_RESTARTS = 3;
    private static final double WIDEST_MARGIN = 1e-3;

    /** Each correction gains eight digits or so in some field, so this many span the range of doubles. */
    private static final int MOST_CORRECTIONS = 80;

    /** Rows that are off by this share of their terms after a run may hold nothing but noise. */
    private static final double NOISE_ONLY = 1e-3;

    /** The iterations that are allowed for each step of finding out why a solve has stopped, at least. */
    private static final int INQUIRY = 50;

    private final Iterate iterate;
    private final FallbackSequence fallback;
    private final Progress progress;
    private final Run run;
    private final FactorReview review;
    private final Supplier<RoundingLimit> roundingLimit;
    private final RestartPolicy restarts = new RestartPolicy(MOST_FAILED_RESTARTS);
    private final NullVectorTest nullVector = new NullVectorTest();

    private double tolerance;
    private boolean firstRun;
    private boolean mayClearNoise;
    private int corrections;
    private boolean soughtLeastAnswer;

    /** The share of its usual aim that the next run is given. */
    private double margin;

    private Cause cause = Cause.NONE;

    Refinement(Iterate iterate, FallbackSequence fallback, Progress progress, Supplier<Polish> polish) {
        this.iterate = iterate;
        this.fallback = fallback;
        this.progress = progress;
        Supplier<Correction> correction = Lazy.of(() -> new Correction(iterate, fallback));
        run = new Run(iterate, fallback, progress, correction);
        review = new FactorReview(iterate, fallback, polish);
        roundingLimit = Lazy.of(() -> new RoundingLimit(iterate, correction.get(), fallback, progress));
    }

    /** What is known of why the last solve failed. */
    Cause cause() {
        return cause;
    }

    /** Improves an x that has just been measured. */
    Termination refine(double relativeTolerance) {
        tolerance = relativeTolerance;
        cause = Cause.NONE;
        corrections = 0;
        soughtLeastAnswer = false;
        startMethod();
        try {
            Termination end = null;
            while (end == null) {
                end = step();
            }
            return end;
        } catch (CancellationException setUpWasCancelled) {
            fallback.release();
            return Termination.CANCELLED;
        } catch (OutOfHeapException | OutOfMemoryError e) {
            if (judge().system().ranks().areSeveral()) {
                throw e;
            }
            return withoutHeap();
        }
    }

    private Termination withoutHeap() {
        fallback.release();
        iterate.measure();
        if (!iterate.isFinite()) {
            iterate.clear();
        }
        cause = Cause.HEAP;
        return Termination.BREAKDOWN;
    }

    private Judge judge() {
        return iterate.judge();
    }

    private void startMethod() {
        restarts.reset();
        margin = 1;
        firstRun = true;
        mayClearNoise = true;
    }

    /** Makes at most one run. Returns how the solve ends, or null if it goes on. */
    private @Nullable Termination step() {
        Termination end = Termination.CONVERGED;
        run.before = 0;
        if (!judge().accepts()) {
            Termination interruption = progress.interruption();
            if (interruption != null) {
                return interruption;
            }
            end = makeRun();
        }
        if (end != Termination.CANCELLED && review.mendsFactors()) {
            iterate.clear(); // x may hold a huge null vector
            startMethod();
            return null;
        }
        if (judge().accepts() && review.distrustsAnswer()) {
            iterate.clear();
            return giveUp(Termination.STAGNATED, review.leftNullVector());
        }
        if (judge().accepts()) {
            return Termination.CONVERGED;
        }
        return end == Termination.ITERATION_LIMIT || end == Termination.CANCELLED ? end : conclude(end);
    }

    private Termination makeRun() {
        fallback.attempt();
        if (!firstRun && mayClearNoise) {
            clearNoise();
        }
        boolean oneStep = firstRun && review.needsOneStep();
        firstRun = false;
        return run.make(tolerance, oneStep ? Double.POSITIVE_INFINITY : margin);
    }

    /** If what was cleared has mattered to the plain test, a run would only put it back, so that is not tried again. */
    private void clearNoise() {
        if (judge().system() instanceof SystemMatrix a
                && !judge().demand().isPlain()
                && judge().excess() > NOISE_ONLY / judge().demand().bound()) {
            boolean passed = !judge().needsPlainWork();
            if (UndrivenUnknowns.clear(a.rows(), iterate.b, iterate.x, tolerance / 100)) {
                iterate.measure();
                mayClearNoise = !passed || !judge().needsPlainWork();
            }
        }
    }

    /** Finds out why a run was not enough, and keeps its x or an earlier one. */
    private @Nullable Termination conclude(Termination end) {
        boolean rounding = review.hasPolished() || judge().isAtRoundingLevel();
        if ((rounding || run.after > run.aim) && !fallback.isDirect() && followsNullVector()) {
            return concludeDrift(rounding);
        }
        if (rounding) {
            double[] left = review.leftNullVector();
            if (!excludes(left)
                    && ((mayHoldNullVector() && findsLeastAnswer()) || (cause != Cause.SINGULAR && settles()))) {
                return atRoundingLevel();
            }
            if (run.before > 0) {
                iterate.restore();
            }
            return giveUp(Termination.STAGNATED, left);
        }
        return restart(end);
    }

    private @Nullable Termination restart(Termination end) {
        if (run.before > 0 && !(run.after < run.before)) {
            iterate.restore();
        }
        boolean helped =
                run.after < HELPS * run.before && (!run.correctedSomeRows() || ++corrections < MOST_CORRECTIONS);
        Termination failure = restarts.judge(end, helped);
        if (failure == null && end == Termination.CONVERGED) {
            // Where the method's residual has drifted from the truth, the next run must aim lower.
            margin = run.after <= run.aim ? 1 : margin * Math.clamp(run.aim / run.after, WIDEST_MARGIN, 0.5);
        }
        return failure == null ? null : giveUp(failure, review.leftNullVector());
    }

    /**
     * Looks for a null vector in a run that seems to have followed one, and goes back to the last iterate that was a
     * gain. Keeping a copy of each would slow every solve, so the run is made again up to that point.
     */
    private @Nullable Termination concludeDrift(boolean rounding) {
        int useful = progress.usefulIterations();
        double[] left = nullVector.witness(fallback, run.answer(), Math.max(INQUIRY, 2 * useful));
        if (rounding && left == null && settles()) {
            return atRoundingLevel();
        }
        run.repeat(useful);
        if (!(run.after < run.before) || followsNullVector()) {
            iterate.restore();
        }
        return giveUp(Termination.STAGNATED, left);
    }

    private boolean followsNullVector() {
        return run.before > 0
                && fallback.system().working() instanceof SystemMatrix a
                && nullVector.measure(a, run.answer()).suggestsSingular(a);
    }

    /** Whether the rounding error is so far above that of b that a smaller x might leave less. */
    private boolean mayHoldNullVector() {
        return iterate.norm() > Witness.ROUNDING * iterate.space.norm(iterate.b);
    }

    /** Tries that once in a solve, if the matrix is singular. */
    private boolean findsLeastAnswer() {
        if (soughtLeastAnswer || !review.findsSingular()) {
            return false;
        }
        soughtLeastAnswer = true;
        LeastAnswer least = new LeastAnswer(iterate, () -> progress.interruption() != null);
        boolean found = least.find();
        cause = least.hasShownOutOfReach() ? Cause.SINGULAR : cause;
        return found;
    }

    private boolean settles() {
        return roundingLimit.get().settles(Math.max(INQUIRY, progress.usefulIterations()))
                || (review.hasStableAnswer() && progress.interruption() == null);
    }

    /** A field that is as right as doubles allow hides behind nothing, so only the plain test is left. */
    private Termination atRoundingLevel() {
        cause = iterate.norm() <= judge().demand().target() ? Cause.NONE : Cause.ROUNDING;
        return cause == Cause.NONE ? Termination.CONVERGED : Termination.STAGNATED;
    }

    /** Gives the pair in use up, or the whole solve if a left null vector shows that there is no solution. */
    private @Nullable Termination giveUp(Termination failure, double @Nullable [] left) {
        if (excludes(left) || cause == Cause.SINGULAR) {
            cause = Cause.SINGULAR;
            return Termination.STAGNATED;
        }
        Termination interruption = progress.end() == Termination.CANCELLED ? progress.end() : progress.interruption();
        if (interruption != null) {
            return interruption;
        }
        if (!fallback.fallBack(failure.toString(), progress.wasSlow())) {
            if (findsLeastAnswer()) {
                return atRoundingLevel();
            }
            if (cause == Cause.SINGULAR) {
                return Termination.STAGNATED;
            }
            cause = fallback.isDirect() ? Cause.UNKNOWN : Cause.NONE;
            return failure;
        }
        startMethod();
        return null;
    }

    private boolean excludes(double @Nullable [] left) {
        return left != null && Witness.excludes(judge().system().ranks(), left, iterate.b);
    }
}
