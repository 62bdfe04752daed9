package org.krylane.engine;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Demand;
import org.krylane.accuracy.Judge;
import org.krylane.accuracy.Witness;
import org.krylane.auto.Candidate;
import org.krylane.auto.FallbackSequence;
import org.krylane.auto.Strategy;
import org.krylane.direct.SparseFactors;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Cancellation;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.Context;
import org.krylane.operator.Lazy;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.prepared.PreparedSystem;
import org.krylane.profile.Phase;
import org.krylane.profile.Stopwatch;
import org.krylane.ranks.Ranks;
import org.krylane.saddle.SaddleBlocks;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Progress;
import org.krylane.stopping.Termination;
import org.krylane.stopping.Tolerance;

/**
 * One system, set up. It carries b and x to and from the problem's scale, where b is near 1, and sets aside what a
 * singular matrix cannot reach.
 */
public final class Engine implements AutoCloseable {
    /** A guess whose residual exceeds b by this much holds no digit of the answer. */
    private static final double USELESS_GUESS = 1e30;

    /** Scaling x back by more than this power of two may leave the range of doubles. */
    private static final int RISKY_EXPONENT = 400;

    /** A change of b by this share of the tolerance is of no account. */
    private static final double SLIGHT = 0.01;

    /** The square of a larger b might be no double. If its smallest entries then underflow, no answer can be judged. */
    private static final int MOST_EXPONENT = 480;

    private final Space space;
    private final Ranks ranks;
    private final boolean plain;
    private final Cancellation cancellation;
    private final FallbackSequence fallback;
    private final Progress progress;
    private final Iterate iterate;
    private final Refinement refinement;
    private final NullVectorTest nullVector = new NullVectorTest();
    private final BlockGuesses blockGuesses;
    private boolean guessed;

    /** Whether doubles hold the answer. An entry that underflows is still as near the truth as they allow. */
    private enum Range {
        WITHIN,
        UNDERFLOW,
        OVERFLOW
    }

    /** The caller's vectors, and what is asked for them. Without {@code guess}, x is only written. */
    public record Request(double[] b, double[] x, boolean guess, Tolerance tolerance) {}

    public Engine(LinearSystem problem, Strategy strategy, Controls controls, Stopwatch stopwatch) {
        space = problem.space();
        ranks = problem.ranks();
        plain = strategy.plain() || !problem.hasMatrix();
        cancellation = new Cancellation(problem.team(), ranks, controls.cancelled());
        fallback = setUp(problem, strategy, stopwatch);
        iterate = new Iterate(problem);
        Supplier<Polish> polish = Lazy.of(() -> new Polish(iterate, fallback));
        blockGuesses = new BlockGuesses(iterate, fallback, controls, polish);
        progress = new Progress(controls, ranks, new Diagnosis());
        refinement = new Refinement(iterate, fallback, progress, polish);
    }

    private FallbackSequence setUp(LinearSystem problem, Strategy strategy, Stopwatch stopwatch) {
        Candidate direct = strategy.atOnce(problem).orElse(null);
        if (direct == null) {
            return new FallbackSequence(prepare(problem, strategy, stopwatch), strategy, cancellation, stopwatch);
        }
        FallbackSequence first =
                new FallbackSequence(prepare(problem, null, stopwatch), strategy, direct, cancellation, stopwatch);
        SparseFactors factors = first.factors();
        if (first.inUse() != null && (factors == null || !factors.hasSmallPivot())) {
            return first;
        }
        PreparedSystem system = prepare(problem, strategy, stopwatch);
        if (first.inUse() != null && (system.nullSpace() == null || system.scaling() == null)) {
            first.learn(system.unaltered());
            return first;
        }
        first.close();
        return new FallbackSequence(system, strategy, cancellation, stopwatch).after(first);
    }

    /** Without a strategy, the system is left as it is. */
    private static PreparedSystem prepare(LinearSystem problem, @Nullable Strategy strategy, Stopwatch stopwatch) {
        PreparedSystem scaled = stopwatch.during(
                Phase.SCALING, () -> PreparedSystem.of(problem, strategy != null && strategy.mayScale()));
        if (scaled.working() instanceof SystemMatrix a && a.description().namesLayout()) {
            // A layout that is refused must be refused before anything native is held.
            stopwatch.during(Phase.LAYOUT, a::operator);
        }
        PreparedSystem system = strategy == null ? scaled : scaled.withNullSpace(Engine::findNullSpace);
        ConstantNullSpace nullSpace = system.nullSpace();
        if (nullSpace != null) {
            int count = nullSpace.dimension() / problem.parts();
            String sets = count == 1 ? "one set" : "each of " + count + " sets";
            problem.context().note("the matrix is singular: b must add up to zero over " + sets + " of rows");
        }
        return system;
    }

    private static @Nullable ConstantNullSpace findNullSpace(SystemMatrix a) {
        ConstantNullSpace floating = ConstantNullSpace.find(a);
        return floating == null && !a.isComplex() && SaddleBlocks.areEvident(a)
                ? SaddleBlocks.closedRegions(a)
                : floating;
    }

    private final class Diagnosis implements Progress.Diagnosis {
        /** Whether a run that has stalled has reached rounding error, or drifted along a null vector. */
        @Override
        public boolean cannotImprove(double[] answer, double residualNorm) {
            return system().working() instanceof SystemMatrix a
                    && (residualNorm <= nullVector.measure(a, answer).noise() || nullVector.suggestsSingular(a));
        }

        @Override
        public boolean isOutrun(double remaining) {
            return fallback.isOutrun(remaining);
        }
    }

    /** A solver for a matrix, as an operator that is accurate enough to stand for its inverse. */
    public static Operator inverseOf(SystemMatrix derived, Strategy strategy) {
        Csr a = derived.csr();
        LinearSystem own = Normalisation.of(
                Context.of(derived.team(), derived.context()::note), a, Checks.largest("the matrix", a.value()));
        Engine engine = new Engine(own, strategy, Controls.quiet(Controls.MAX_ITERATIONS.fallback()), new Stopwatch());
        Tolerance tolerance = new Tolerance(1e-9, 0);
        return new Operator() {
            @Override
            public void apply(double[] b, double[] x) {
                Arrays.fill(x, 0);
                if (Double.isFinite(Checks.largest(b))) {
                    engine.solve(new Request(b, x, false, tolerance), null, 0);
                }
            }

            @Override
            public boolean isLinear() {
                return false;
            }

            @Override
            public List<LevelSummary> levels() {
                return engine.fallback.levels();
            }
        };
    }

    public FallbackSequence fallback() {
        return fallback;
    }

    public PreparedSystem system() {
        return fallback.system();
    }

    /**
     * Takes new values as {@link PreparedSystem#next} does, and keeps the preconditioner. If that returns false, this
     * engine may only be closed.
     */
    public boolean follow(double[] own, double[] remote, double largest) {
        PreparedSystem next = fallback.canFollow() ? system().next(own, remote, largest) : null;
        if (next != null) {
            fallback.follow(next);
            iterate.follow(next.given());
        }
        return next != null;
    }

    /** Renews the preconditioner in place from a copy of the working matrix, as {@link Operator#renew} does. */
    public boolean renew(SystemMatrix snapshot) {
        fallback.markStale(0);
        return cancellation.during(() -> fallback.attempt().preconditioner().renew(snapshot));
    }

    /** Refuses vectors that cannot be solved for, on all ranks alike. Returns the largest magnitude in b. */
    public double check(Request request) {
        return ranks.areSeveral() ? ranks.max(ranks.agree(() -> checkOwn(request))) : checkOwn(request);
    }

    private double checkOwn(Request request) {
        Checks.length("b", request.b, space.size());
        Checks.length("x", request.x, space.size());
        Checks.apart("b", request.b, "x", request.x);
        double largest = Checks.largest("b", request.b);
        guessed = request.guess && Checks.largest("the starting guess x", request.x) > 0;
        return largest;
    }

    /**
     * Improves checked guesses as a block, unless the matrix is known to be singular. Returns the iterations that each
     * has cost.
     *
     * @param mayIterate whether the preconditioner is that of the present values, and no history has to see each solve
     */
    public int[] guessTogether(double[][] b, double[][] x, Tolerance tolerance, boolean mayIterate) {
        return system().nullSpace() != null ? new int[b.length] : blockGuesses.improve(b, x, tolerance, mayIterate);
    }

    /** Solves with a guess improved from a history, if there is one, and with {@code done} iterations already spent. */
    public Outcome solve(Request request, @Nullable History history, int done) {
        double largest = check(request);
        if (largest == 0) {
            progress.startSolve(1, 0, 0);
            Arrays.fill(request.x, 0);
            return Outcome.EXACT;
        }
        Judge judge = iterate.judge();
        double unit = judge.system().context().unit();
        int wanted = Normalisation.exponent(largest, () -> Normalisation.smallest(ranks, request.b));
        int bExponent = Math.min(wanted, MOST_EXPONENT - Math.getExponent(largest));
        int xExponent = bExponent - Math.getExponent(unit);
        Normalisation.rescale(space, request.b, bExponent, Math.signum(unit), iterate.b);
        double rhsNorm = space.norm(iterate.b);
        Demand demand = Demand.of(
                request.tolerance.relative(), Math.scalb(request.tolerance.absolute(), bExponent), rhsNorm, plain);
        judge.ask(demand);
        ConstantNullSpace nullSpace = system().nullSpace();
        boolean inconsistent = nullSpace != null && bringWithinReach(nullSpace, rhsNorm);
        start(request.x, xExponent, rhsNorm, history);
        double startNorm = iterate.norm();
        progress.startSolve(rhsNorm, startNorm, done);
        Termination status = refinement.refine(request.tolerance.relative());

        fallback.endSolve();
        Range clipped = clipToRange(xExponent);
        Range range = bExponent < wanted ? Range.OVERFLOW : clipped;
        if (range != Range.WITHIN || nullSpace != null) {
            Normalisation.rescale(space, request.b, bExponent, Math.signum(unit), iterate.b);
            judge.ask(demand);
            if (!Double.isFinite(iterate.measure())) {
                iterate.clear();
            }
        }
        status = bExponent < wanted ? Termination.BREAKDOWN : verdict(status, inconsistent, range);
        Cause cause = cause(status, range);
        Normalisation.rescale(space, iterate.x, -xExponent, 1, request.x);
        if (history != null && status == Termination.CONVERGED && progress.iterations() > 0) {
            history.remember(iterate.x);
        }
        return new Outcome(
                status,
                cause,
                progress.iterations(),
                iterate.norm() / rhsNorm,
                judge.backwardError(),
                startNorm / rhsNorm);
    }

    /** The judge, which has seen the last answer. */
    public Judge judge() {
        return iterate.judge();
    }

    /**
     * Takes what no x can reach out of b, and leaves room for it in what is asked of the rest. Returns whether it is
     * too much for the tolerance.
     */
    private boolean bringWithinReach(ConstantNullSpace nullSpace, double rhsNorm) {
        Demand asked = iterate.judge().demand();
        double[] b = iterate.b;
        double target = asked.target();
        double imbalance = nullSpace.imbalance(b);
        double bound = imbalance < asked.bound() ? asked.bound() - imbalance : asked.bound();
        if (imbalance <= Math.max(Witness.IMBALANCE, SLIGHT * Math.min(target / rhsNorm, asked.bound()))) {
            nullSpace.balance(b, row -> b[row]);
            iterate.judge()
                    .ask(new Demand(Math.max(target / 2, target - imbalance * rhsNorm), asked.absolute(), bound));
            return false;
        }
        double floor = nullSpace.project(b, b); // which is at right angles to any residual of the rest
        iterate.judge()
                .ask(new Demand(
                        floor < target ? Math.sqrt(target * target - floor * floor) : target, asked.absolute(), bound));
        return floor > target || imbalance > asked.bound();
    }

    private void start(double[] guess, int exponent, double rhsNorm, @Nullable History history) {
        boolean useful = ranks.any(guessed);
        if (useful) {
            Normalisation.rescale(space, guess, exponent, 1, iterate.x);
            useful = iterate.measure() < USELESS_GUESS * rhsNorm && iterate.isFinite();
        }
        if (!useful) {
            iterate.clear();
        }
        if (history != null
                && !iterate.judge().accepts()
                && history.improve(system().given().operator(), iterate.r, iterate.x)) {
            iterate.measure();
        }
    }

    /** The judge has the last word, on the caller's own b and the x that is handed back. */
    private Termination verdict(Termination status, boolean inconsistent, Range range) {
        Judge judge = iterate.judge();
        if (status == Termination.CANCELLED || judge.accepts()) {
            return status == Termination.CANCELLED ? status : Termination.CONVERGED;
        }
        if (inconsistent) {
            return Termination.INCONSISTENT;
        }
        boolean plainPasses = judge.norm() <= judge.demand().target();
        if (status != Termination.CONVERGED
                || (plainPasses && (range == Range.UNDERFLOW || judge.isAtRoundingLevel()))) {
            return status;
        }
        return range == Range.WITHIN ? Termination.STAGNATED : Termination.BREAKDOWN;
    }

    private Cause cause(Termination status, Range range) {
        boolean holds = range == Range.WITHIN || (range == Range.UNDERFLOW && refinement.cause() == Cause.ROUNDING);
        return holds && status != Termination.INCONSISTENT && status != Termination.CONVERGED
                ? refinement.cause()
                : Cause.NONE;
    }

    /** Rounds x to what the caller's scale can hold. */
    private Range clipToRange(int exponent) {
        double[] x = iterate.x;
        boolean overflows = exponent < 0 && Math.scalb(Checks.largest(x), -exponent) > Double.MAX_VALUE;
        boolean changed = false;
        for (int i = 0; (overflows || Math.abs(exponent) > RISKY_EXPONENT) && i < x.length; i++) {
            double held = Math.scalb(Math.scalb(x[i], -exponent), exponent);
            changed |= held != x[i];
            x[i] = Double.isFinite(held) ? held : 0;
        }
        return !ranks.any(changed) ? Range.WITHIN : ranks.any(overflows) ? Range.OVERFLOW : Range.UNDERFLOW;
    }

    @Override
    public void close() {
        fallback.close();
    }
}
