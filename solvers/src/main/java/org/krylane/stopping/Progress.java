package org.krylane.stopping;

import org.jspecify.annotations.Nullable;
import org.krylane.auto.FallbackSequence;
import org.krylane.krylov.Monitor;
import org.krylane.ranks.Ranks;

/** Counts the iterations of a solve, tells the listener, and ends each run of a method. It never reads a clock. */
public final class Progress implements Monitor {
    private static final double DIVERGENCE = 1e12;

    /** A recurrence that has shrunk this much says nothing about the true residual. */
    private static final double ROUNDING = 1e-17;

    /** Iterations before a run's rate is first judged. It is judged again each time they have grown by half. */
    private static final int FIRST_REVIEW = 16;

    /** Ranks must agree to stop, which takes a message, so they ask only this often. */
    private static final int POLL_ACROSS_RANKS = 8;

    /** A run has stalled when its best residual has not fallen to this share for some iterations. */
    private static final double GAIN = 0.9;

    private static final int SHORTEST_STALL = 12;

    /**
     * A residual that has fallen to this share, and then risen by the next factor, may be that of a singular matrix.
     */
    private static final double DEEP = 1e-2;

    private static final double REBOUND = 3;

    private final Controls controls;
    private final Diagnosis diagnosis;
    private final Ranks ranks;
    private double rhsNorm;
    private int iterations;

    private double target;
    private double startNorm;
    private int startIteration;
    private int budget;
    private int lastIteration;
    private double lastNorm;
    private double best;
    private double bestAtReview;
    private int lastReview;
    private Termination end = Termination.BREAKDOWN;
    private boolean slow;
    private double[] answer = {};

    private double shown;
    private double normAtGain;
    private int lastGain;
    private int lastDiagnosis;

    /** Looks at a run that has stalled, or is slow. */
    @FunctionalInterface
    public interface Diagnosis {
        /** Whether more iterations cannot help. */
        boolean cannotImprove(double[] answer, double residualNorm);

        /** Whether something else would be done before so many more iterations are. */
        default boolean isOutrun(double remaining) {
            return false;
        }
    }

    /** For a caller that judges a stalled run itself. */
    public Progress(Controls controls, Ranks ranks) {
        this(controls, ranks, (answer, residualNorm) -> false);
    }

    public Progress(Controls controls, Ranks ranks, Diagnosis diagnosis) {
        this.diagnosis = diagnosis;
        this.controls = controls;
        this.ranks = ranks;
    }

    /** Starts a solve, or goes on with one of which {@code done} iterations have been made. */
    public void startSolve(double rhsNorm, double residualNorm, int done) {
        this.rhsNorm = rhsNorm;
        iterations = done;
        if (done == 0) {
            controls.listener().onIteration(0, residualNorm / rhsNorm);
        }
    }

    /**
     * Starts a run that ends after {@code length} iterations at the latest, and is never dropped for its rate.
     *
     * @param scale what the listener hears for a residual norm of 1
     */
    public void startRun(double residualNorm, double target, int length, double scale) {
        startRun(residualNorm, target, FallbackSequence.UNLIMITED, answer);
        lastIteration = (int) Math.min(lastIteration, (long) iterations + length);
        shown = scale;
    }

    /** Starts a run of a method that improves {@code answer}. */
    public void startRun(double residualNorm, double target, int budget, double[] answer) {
        this.answer = answer;

        shown = 1 / rhsNorm;
        normAtGain = residualNorm;
        lastGain = 0;
        lastDiagnosis = 0;
        this.target = Math.max(target, ROUNDING * residualNorm);
        this.budget = budget;
        startNorm = residualNorm;
        startIteration = iterations;
        lastIteration = controls.maxIterations();
        best = residualNorm;
        bestAtReview = residualNorm;
        lastReview = 0;
        end = Termination.BREAKDOWN;
        slow = false;
    }

    /** Says what the first residual of a run in other units stands for in the caller's system. */
    public void show(double callersNorm) {
        shown = Math.min(1, callersNorm / rhsNorm) / startNorm;
    }

    /** How many iterations the last run had made when it last gained anything. */
    public int usefulIterations() {
        return lastGain;
    }

    public int iterations() {
        return iterations;
    }

    /** How the last run ended. {@link Termination#CONVERGED} is only the method's opinion. */
    public Termination end() {
        return end;
    }

    /** The residual norm that the method last reported. */
    public double lastNorm() {
        return lastNorm;
    }

    /** Whether the last run was dropped for its rate. */
    public boolean wasSlow() {
        return slow;
    }

    /** Why the whole solve must end now, or null. */
    public @Nullable Termination interruption() {
        boolean poll = !ranks.areSeveral() || iterations % POLL_ACROSS_RANKS == 0;
        if (poll && ranks.any(isCancelled())) {
            return Termination.CANCELLED;
        }
        return iterations >= controls.maxIterations() ? Termination.ITERATION_LIMIT : null;
    }

    /** Whether a solve that began now on a single rank could make an iteration. */
    public boolean allowsASolve() {
        return controls.maxIterations() > 0 && !isCancelled();
    }

    private boolean isCancelled() {
        return controls.cancelled().getAsBoolean() || Thread.currentThread().isInterrupted();
    }

    @Override
    public boolean proceed(double residualNorm) {
        iterations++;
        lastNorm = residualNorm;
        controls.listener().onIteration(iterations, shown * residualNorm);
        Termination verdict = judge(residualNorm);
        end = verdict == null ? end : verdict;
        return verdict == null;
    }

    private @Nullable Termination judge(double residualNorm) {
        if (residualNorm <= target) {
            return Termination.CONVERGED;
        }
        if (Double.isNaN(residualNorm) || residualNorm > DIVERGENCE * startNorm) {
            return Termination.DIVERGED;
        }
        Termination interruption = interruption();
        if (interruption != null) {
            return interruption;
        }
        if (iterations >= lastIteration) {
            return Termination.ITERATION_LIMIT;
        }
        best = Math.min(best, residualNorm);
        int done = iterations - startIteration;
        if (residualNorm < GAIN * normAtGain) {
            normAtGain = residualNorm;
            lastGain = done;
        } else if (done - Math.max(lastGain, lastDiagnosis) >= Math.max(SHORTEST_STALL, done / 8)) {
            lastDiagnosis = done;

            if (diagnosis.cannotImprove(answer, residualNorm)) {
                return Termination.STAGNATED;
            }
        }
        // Such a rebound shows its cause in about as many iterations as the fall took, so it is given those.
        boolean rebounding = best < DEEP * startNorm && residualNorm > REBOUND * best && done < 4 * lastGain;
        slow = budget != FallbackSequence.UNLIMITED && !rebounding && seemsSlow(done);
        return slow ? Termination.STAGNATED : null;
    }

    /** Projects the recent rate. Krylov methods speed up as they go, so an early projection gets a wide margin. */
    private boolean seemsSlow(int done) {
        if (done < Math.max(Math.max(FIRST_REVIEW, budget / 16), lastReview + lastReview / 2)) {
            return false;
        }
        double rate = Math.max(Math.log(bestAtReview / best) / (done - lastReview), 0);
        bestAtReview = best;
        lastReview = done;
        double remaining = Math.log(best / target) / rate;
        return remaining > budget * Math.max(1, budget / (4.0 * done)) || diagnosis.isOutrun(remaining);
    }

    @Override
    public double target() {
        return target;
    }

    @Override
    public int remaining() {
        return lastIteration - iterations;
    }

    @Override
    public void skip(int count) {
        iterations += count;
    }

    @Override
    public void stagnate() {
        end = Termination.STAGNATED;
    }
}
