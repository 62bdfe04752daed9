package org.krylane.engine;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Demand;
import org.krylane.accuracy.Judge;
import org.krylane.accuracy.UndrivenUnknowns;
import org.krylane.accuracy.Witness;
import org.krylane.auto.FallbackSequence;
import org.krylane.direct.SparseFactors;
import org.krylane.kernels.matrix.Csr;
import org.krylane.krylov.Monitor;
import org.krylane.operator.Lazy;
import org.krylane.operator.SystemMatrix;
import org.krylane.prepared.PreparedSystem;
import org.krylane.stopping.FixedIterations;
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

    /** A correction aims this far below what a field's test allows. */
    private static final double FIELD_MARGIN = 0.5;

    /** No correction is asked to gain more than this at once, unless the tolerance itself is smaller. */
    private static final double MOST_GAIN = 1e-10;

    /** Rows that are off by this share of their terms after a run may hold nothing but noise. */
    private static final double NOISE_ONLY = 1e-3;

    /** The iterations that are allowed for each step of finding out why a solve has stopped, at least. */
    private static final int INQUIRY = 50;

    private static final int MOST_REGULARISATIONS = 4;

    private final Iterate iterate;
    private final FallbackSequence fallback;
    private final Progress progress;
    private final Supplier<Correction> correction;
    private final Supplier<RoundingLimit> roundingLimit;
    private final Supplier<Polish> polish;
    private final RestartPolicy restarts = new RestartPolicy(MOST_FAILED_RESTARTS);
    private final NullVectorTest nullVector = new NullVectorTest();

    private double tolerance;
    private int runs;
    private int corrections;
    private int regularisations;

    /** The share of its usual aim that the next run is given. */
    private double margin;

    private Mode mode = Mode.IN_PLACE;

    /** The norm that the current run was to reduce, before and after it, and the norm that it aimed at. */
    private double before;

    private double after;
    private double aim;

    /** Whether refinement on a complete factorisation has just made every row right to rounding. */
    private boolean polished;

    private Cause cause = Cause.NONE;

    /** What a run works on: x itself, or a {@link Correction} for the whole residual or for some of its rows. */
    private enum Mode {
        IN_PLACE,
        WHOLE,
        SOME_ROWS
    }

    Refinement(Iterate iterate, FallbackSequence fallback, Progress progress, Supplier<Polish> polish) {
        this.iterate = iterate;
        this.fallback = fallback;
        this.progress = progress;
        this.polish = polish;
        correction = Lazy.of(() -> new Correction(iterate, fallback));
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
        runs = 0;
        corrections = 0;
        regularisations = 0;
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
        } finally {
            SparseFactors factors = fallback.factors();
            if (factors != null) {
                factors.endRegularising();
            }
        }
    }

    private Termination withoutHeap() {
        fallback.release();
        iterate.measure();
        if (!iterate.isFinite()) {
            iterate.clear();
        }
        cause = Cause.HEAP;
        return judge().accepts() ? Termination.CONVERGED : Termination.BREAKDOWN;
    }

    private Judge judge() {
        return iterate.judge();
    }

    private void startMethod() {
        restarts.reset();
        margin = 1;
    }

    /** Makes at most one run. Returns how the solve ends, or null if it goes on. */
    private @Nullable Termination step() {
        Termination end = Termination.CONVERGED;
        if (judge().accepts()) {
            before = 0;

        } else {
            Termination interruption = progress.interruption();
            if (interruption != null) {
                return interruption;
            }
            end = run();
        }
        if (end != Termination.CANCELLED && mendsFactors()) {
            if (!judge().accepts() || polished) { // in which case x may hold a huge null vector
                iterate.clear();
            }
            runs = 0;
            startMethod();
            return null;
        }
        if (judge().accepts()) {
            return Termination.CONVERGED;
        }
        return end == Termination.ITERATION_LIMIT || end == Termination.CANCELLED ? end : conclude(end);
    }

    /** With a known null space, some row must take what rounding leaves of the others, and so cannot pass. */
    private boolean wantsPolish() {
        return fallback.isDirect()
                && !judge().demand().isPlain()
                && fallback.system().nullSpace() == null;
    }

    /** Polishes the answer of a complete factorisation. Returns whether that has shown a way to better factors. */
    private boolean mendsFactors() {
        polished = false;
        if (!wantsPolish() && (!fallback.isDirect() || judge().accepts())) {
            return false;
        }
        polished = polish.get().run();
        SparseFactors factors = fallback.factors();
        if (factors == null || factors.isKnownSingular()) { // the row of a null pivot need not pass
            return false;
        }
        return (!polished
                        || (factors.awaitsALook()
                                && !NullVectorTest.finenessExplains(
                                        judge().system().matrix("direct"))))
                && fallback.strengthen(!polished);
    }

    /** One run of the current method, after which x is finite and measured. */
    private Termination run() {
        fallback.attempt();
        if (runs > 0
                && judge().system() instanceof SystemMatrix a
                && judge().excess() > NOISE_ONLY / judge().demand().bound()
                && UndrivenUnknowns.clear(a.rows(), iterate.b, iterate.x, tolerance / 100)) {
            iterate.measure();
        }
        iterate.save();
        aim = margin * load();
        if (before == 0) {
            after = 0;
            return Termination.CONVERGED;
        }
        SparseFactors factors = fallback.factors();
        // Refinement needs no more than a start, and the norm that a method reduces may hide small rows.
        boolean oneStep =
                runs++ == 0 && wantsPolish() && fallback.choosesMethod() && (factors == null || !factors.isInFloats());
        progress.startRun(before, oneStep ? Double.MAX_VALUE : aim, fallback.budget(), answer());
        if (mode == Mode.SOME_ROWS) {
            progress.show(Math.max(iterate.norm(), aim > 0 ? judge().demand().target() * before / aim : 0));
        }
        apply(progress);
        return progress.end();
    }

    private double[] answer() {
        return mode == Mode.IN_PLACE ? iterate.x : correction.get().answer();
    }

    /** Sets the right-hand side of a run, and returns the norm that may be left of it. */
    private double load() {
        PreparedSystem system = fallback.system();
        Demand demand = judge().demand();
        if (system.scaling() == null && judge().needsPlainWork()) {
            mode = system.isRenumbered() ? Mode.WHOLE : Mode.IN_PLACE;
            before = iterate.norm();
            if (mode == Mode.WHOLE) {
                correction.get().loadWhole();
            }
            return demand.target();
        }
        mode = Mode.SOME_ROWS;
        boolean fromZero = iterate.isZero();
        if (system.scaling() != null) {
            system.fixValues(iterate.b, iterate.x);
            iterate.measure();
        }
        double reduction = judge().needsPlainWork() ? demand.target() / iterate.norm() / 2 : FIELD_MARGIN;
        if (fromZero) {
            Arrays.fill(correction.get().wanted, true);
            reduction = demand.isPlain() ? reduction : tolerance / 2;
        } else {
            judge().markUnsolved(correction.get().wanted);
            reduction = Math.min(reduction, Math.max(FIELD_MARGIN / judge().excess(), Math.min(tolerance, MOST_GAIN)));
        }
        before = correction.get().load();
        return before * reduction;
    }

    private void apply(Monitor monitor) {
        if (mode == Mode.IN_PLACE) {
            fallback.iteration().run(iterate.b, iterate.x, iterate.r, before, monitor);
            iterate.measure();
        } else {
            correction.get().apply(fallback.iteration(), monitor);
        }
        after = mode == Mode.SOME_ROWS ? correction.get().left() : iterate.norm();
        if (!iterate.isFinite()) {
            iterate.restore();
            after = before;
        }
    }

    /** Finds out why a run was not enough, and keeps its x or an earlier one. */
    private @Nullable Termination conclude(Termination end) {
        int useful = progress.usefulIterations();
        boolean rounding = polished || judge().isAtRoundingLevel();
        boolean drifted = (rounding || after > aim) && !fallback.isDirect() && followsNullVector();
        double[] left = drifted
                ? nullVector.witness(fallback, answer(), Math.max(INQUIRY, 2 * useful))
                : rounding ? leftOfFactors() : null;
        // Only the least answer of a singular system shows what doubles allow.
        boolean mayBeSolved = left == null || (regularisations > 1 && !excludes(left));
        if (rounding && mayBeSolved && roundingLimit.get().settles(Math.max(INQUIRY, useful))) {
            // A field that is as right as doubles allow hides behind nothing.
            cause = iterate.norm() <= judge().demand().target() ? Cause.NONE : Cause.ROUNDING;
            return cause == Cause.NONE ? Termination.CONVERGED : Termination.STAGNATED;
        }
        if (drifted) {
            retreat(useful);
        } else if (before > 0 && (rounding || !(after < before))) {
            iterate.restore();
        }
        if (drifted || rounding) {
            return giveUp(Termination.STAGNATED, left);
        }
        boolean helped = after < HELPS * before && (mode != Mode.SOME_ROWS || ++corrections < MOST_CORRECTIONS);
        Termination failure = restarts.judge(end, helped);
        if (failure == null && end == Termination.CONVERGED) {
            // Where the method's residual has drifted from the truth, the next run must aim lower.
            margin = after <= aim ? 1 : margin * Math.clamp(aim / after, WIDEST_MARGIN, 0.5);
        }
        return failure == null ? null : giveUp(failure, leftOfFactors());
    }

    /** Gives the pair in use up, or the whole solve if a left null vector shows that there is no solution. */
    private @Nullable Termination giveUp(Termination failure, double @Nullable [] left) {
        if (excludes(left)) {
            cause = Cause.SINGULAR;
            return Termination.STAGNATED;
        }
        Termination interruption = progress.end() == Termination.CANCELLED ? progress.end() : progress.interruption();
        if (interruption != null) {
            return interruption;
        }
        if (!(left != null && regularise()) && !fallback.fallBack(failure.toString(), progress.wasSlow())) {
            cause = fallback.isDirect() ? Cause.UNKNOWN : Cause.NONE;
            return failure;
        }
        runs = 0;
        startMethod();
        return null;
    }

    private boolean excludes(double @Nullable [] left) {
        return left != null && Witness.excludes(judge().system().ranks(), left, iterate.b);
    }

    /**
     * Gives a singular matrix's factors another inverse. It weighs the rows by their entries at first, and then evenly if the plain test still fails. Once there is an answer to go by, it weighs them by their terms, so that all take the same share of what rounding leaves out of reach.
     */
    private boolean regularise() {
        SparseFactors factors = fallback.factors();
        if (factors == null || regularisations == MOST_REGULARISATIONS) {
            return false;
        }
        Csr a = judge().system().matrix("direct").csr();
        boolean evenly =
                regularisations == 1 && iterate.norm() > judge().demand().target();
        double[] terms = IntStream.range(0, a.rows())
                .mapToDouble(row -> evenly ? 1 : Math.abs(iterate.b[row]) + a.absoluteDot(row, iterate.x))
                .toArray();
        factors.regularise(regularisations++ == 0 ? null : terms);
        return true;
    }

    private double @Nullable [] leftOfFactors() {
        SparseFactors factors = fallback.factors();
        return factors == null || !fallback.isDirect() || fallback.system().isAltered()
                ? null
                : factors.leftNullVector(iterate.b);
    }

    private boolean followsNullVector() {
        return before > 0
                && fallback.system().working() instanceof SystemMatrix a
                && nullVector.measure(a, answer()).suggestsSingular(a);
    }

    /**
     * Goes back to the last iterate that was a gain. Keeping a copy of each would slow every solve, so the run is made
     * again up to that point.
     */
    private void retreat(int useful) {
        iterate.restore();
        load();
        if (useful > 0 && before > 0) {
            apply(new FixedIterations(useful, aim));
            if (!(after < before) || followsNullVector()) {
                iterate.restore();
            }
        }
    }
}
