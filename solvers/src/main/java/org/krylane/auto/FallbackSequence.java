package org.krylane.auto;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.krylane.direct.DirectSolvers;
import org.krylane.direct.SparseFactors;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.KrylovIteration;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.Cancellation;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.DefaultPreconditioner;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.prepared.PreparedInverse;
import org.krylane.prepared.PreparedSystem;
import org.krylane.profile.Phase;
import org.krylane.profile.Stopwatch;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.scaling.Equilibration;
import org.krylane.storage.HeapLimit;

/**
 * The pairs of method and preconditioner that a solver may use, from cheap to strong, and the one in use. What the
 * caller named is the only choice of its kind. A solver never goes back, so later solves start where this one ended.
 * The last resort is the most stable factorisation of the unaltered matrix.
 */
public final class FallbackSequence implements AutoCloseable {
    /** The budget of a pair that is given all the iterations there are. */
    public static final int UNLIMITED = Integer.MAX_VALUE;

    public static final String CANCELLED_NOTE =
            "the set-up was cancelled; a solve that is not cancelled takes it up again";

    static final String ASKED_FOR = "it was asked for";

    /** A complete factorisation that needs more iterations than this has failed. */
    private static final int DIRECT_BUDGET = 50;

    private final Recipe<MethodFactory> requested;
    private final boolean named;
    private final Plan candidates;
    private final Deque<MethodCandidate> methods = new ArrayDeque<>();
    private final Cancellation cancellation;
    private final Stopwatch stopwatch;
    private final AttemptLog log;
    private final Iteration timed;

    /** What the next candidate is set up for. */
    private PreparedSystem planned;

    /** The pair in use, or null while it is not set up. */
    private @Nullable Attempt attempt;

    /** Whether the values are newer than those for which the candidates were chosen. There is then no falling back. */
    private boolean updated;

    /** The budget of a preconditioner of older values, or 0. */
    private int staleBudget;

    /** The most solves for which the direct solver has been weighed. */
    private int plannedSolves;

    private boolean weighedAgain;

    public FallbackSequence(PreparedSystem system, Strategy strategy, Cancellation cancellation, Stopwatch stopwatch) {
        this(system, strategy, null, cancellation, stopwatch);
    }

    /** If there is an {@code only} candidate and {@code auto} finds that it does not suit, nothing is in use. */
    public FallbackSequence(
            PreparedSystem system,
            Strategy strategy,
            @Nullable Candidate only,
            Cancellation cancellation,
            Stopwatch stopwatch) {
        this.cancellation = cancellation;
        this.stopwatch = stopwatch;
        planned = system;
        log = new AttemptLog(stopwatch);
        timed = (b, x, r, norm, monitor) -> log.run(attempt().iteration(), b, x, r, norm, monitor);
        requested = strategy.method();
        plannedSolves = strategy.solves();
        boolean free = strategy.preconditioner().is(Property.AUTOMATIC);
        Optional<Recipe<PreconditionerFactory>> given = free
                ? requested.declared(DefaultPreconditioner.class).map(DefaultPreconditioner::recipe)
                : Optional.of(strategy.preconditioner());
        named = given.isPresent();
        String reason = free ? "it is the default of " + requested.name() : ASKED_FOR;
        boolean symmetricOnly = requested.is(Property.NEEDS_SYMMETRIC_PRECONDITIONER);
        candidates = Optional.ofNullable(only)
                .or(() -> given.map(recipe -> new Candidate(recipe, reason, UNLIMITED)))
                .map(Plan::of)
                .orElseGet(() -> strategy.planner().planFor(system.working(), symmetricOnly, plannedSolves));
        if (!named && only == null && strategy.first() != null) {
            candidates.addFirst(strategy.first());
        }
        try {
            attempt = only == null ? attempt() : nextCandidate();
        } catch (CancellationException e) {
            note(CANCELLED_NOTE);
        }
    }

    /** The pair in use. Throws {@link CancellationException} if it is not yet set up, and still may not be. */
    public Attempt attempt() {
        attempt = attempt == null ? nextCandidate() : attempt;
        attempt = attempt == null
                ? setUp(new Candidate(Jacobi.NONE, "nothing else could be set up", UNLIMITED), planned)
                : attempt;
        return attempt;
    }

    /** The same, or null while it is not set up. */
    public @Nullable Attempt inUse() {
        return attempt;
    }

    /** The method in use, with its runs timed. */
    public Iteration iteration() {
        return timed;
    }

    /** The system that the pair in use works on. */
    public PreparedSystem system() {
        return attempt == null ? planned : attempt.system();
    }

    /** Takes a system with the same working matrix, of which more has been found out. */
    public void learn(PreparedSystem known) {
        planned = known;
        attempt = attempt == null ? null : attempt.on(known);
    }

    /** Counts what an earlier sequence for the same system has dropped as this one's. */
    public FallbackSequence after(FallbackSequence earlier) {
        log.prepend(earlier.dropped());
        return this;
    }

    /** Says that a solve has ended, so that its work no longer counts as lost if the pair is dropped later. */
    public void endSolve() {
        log.endSolve();
    }

    /** The multigrid levels of the preconditioner in use, or else of those that the method holds itself. */
    public List<LevelSummary> levels() {
        if (attempt == null) {
            return List.of();
        }
        List<LevelSummary> levels = attempt.preconditioner().levels();
        return levels.isEmpty() ? attempt.iteration().levels() : levels;
    }

    /** What has been tried and given up, in order. */
    public List<DroppedAttempt> dropped() {
        return log.dropped();
    }

    public String method() {
        return attempt == null ? "none" : attempt.method().recipe().name();
    }

    public Recipe<PreconditionerFactory> preconditioner() {
        return attempt == null ? Jacobi.NONE : attempt.candidate().preconditioner();
    }

    /** The preconditioner in use, if it is a complete factorisation, of the present values or of older ones. */
    public @Nullable SparseFactors factors() {
        return attempt == null ? null : attempt.factors();
    }

    /** Whether the preconditioner is a complete factorisation of the present values. */
    public boolean isDirect() {
        return staleBudget == 0 && isComplete(preconditioner());
    }

    /** Across ranks it would be one of each rank's block. */
    private boolean isComplete(Recipe<PreconditionerFactory> recipe) {
        return recipe.is(Property.COMPLETE_FACTORISATION)
                && !planned.given().ranks().areSeveral();
    }

    /** Whether the method is the solver's own choice. */
    public boolean choosesMethod() {
        return requested.is(Property.AUTOMATIC);
    }

    /** Whether the preconditioner is the solver's own choice too, and the matrix is small and on one rank. */
    public boolean mayFactorCheaply() {
        return !named
                && planned.given() instanceof SystemMatrix a
                && !a.ranks().areSeveral()
                && a.csr().nonzeros() <= Planner.SMALL;
    }

    /** How many iterations the current pair may seem to need. The last pair is given all the time there is. */
    public int budget() {
        if (staleBudget > 0) {
            return staleBudget;
        }
        if (isDirect() && choosesMethod()) {
            return DIRECT_BUDGET;
        }
        return candidates.isEmpty() ? UNLIMITED : attempt().candidate().budget();
    }

    /** Says that so many solves are about to follow. They may repay a factorisation, which then takes over. */
    public void expect(int solves) {
        if (named
                || solves <= plannedSolves
                || staleBudget > 0
                || attempt == null
                || planned.given().ranks().areSeveral()) {
            return;
        }
        plannedSolves = solves;
        Candidate old = attempt.candidate();
        try {
            Optional<Candidate> direct = cancellation.during(() -> Planner.factorInstead(
                    planned.working().matrix("auto"),
                    old.cost() == null ? 0 : solves * old.cost().solve(),
                    solves));
            if (direct.isPresent()) {
                log.drop(attempt().toString(), direct.get().reason(), log.unusedSetUpNanos());
                release();
                candidates.addFirst(direct.get());
                attempt();
            }
        } catch (CancellationException e) {
            note(CANCELLED_NOTE);
        }
    }

    /**
     * Whether the direct solver should be done before multigrid has made so many more iterations, whose rate is steady
     * enough to tell. It is then the next candidate. That is asked at most once, and only of a pair that is behind.
     */
    public boolean isOutrun(double remaining) {
        Candidate old = attempt().candidate();
        Cost cost = old.cost();
        if (weighedAgain
                || updated
                || cost == null
                || remaining < 2 * cost.iterations()
                || !old.preconditioner().is(Property.MULTIGRID)
                || planned.given().ranks().areSeveral()) {
            return false;
        }
        weighedAgain = true;
        Optional<Candidate> direct = Planner.factorInstead(
                planned.working().matrix("auto"), plannedSolves * remaining * cost.iteration(), plannedSolves);
        direct.ifPresent(candidates::addFirst);
        return direct.isPresent();
    }

    /** Whether the method in use can go on with a matrix whose values change. */
    public boolean canFollow() {
        return attempt != null && attempt.iteration() instanceof KrylovIteration;
    }

    /** Points the method at the next system. The preconditioner stays. */
    public void follow(PreparedSystem next) {
        Attempt old = attempt();
        updated = true;
        planned = next.unaltered();
        if (next.working() == old.system().working()) {
            attempt = old.on(next);
        } else {
            old.iteration().close();
            attempt = pair(old.candidate(), next, old.preconditioner(), old.method());
        }
    }

    /**
     * Says that the preconditioner rests on older values, and how many iterations it may now seem to need, or with 0
     * that it has been renewed. A method that multiplies by its copy of the matrix would solve for older values, so
     * {@code auto} goes on to the next.
     */
    public void markStale(int budget) {
        staleBudget = budget;
        if (budget > 0 && attempt().iteration().keepsOldValues() && !methods.isEmpty()) {
            takeNextMethod();
        }
    }

    /**
     * Makes a complete factorisation better after its answer was rejected, and returns whether that was possible.
     *
     * @param unstable whether refinement has failed too
     */
    public boolean strengthen(boolean unstable) {
        Attempt old = attempt();
        SparseFactors factors = old.factors();
        if (factors == null) {
            return false;
        }
        if (!old.system().isAltered()) {
            return stopwatch.during(Phase.SET_UP, () -> cancellation.during(() -> factors.improve(unstable)));
        }
        if (!unstable && !factors.isSingular()) {
            return false;
        }
        log.drop(old.toString(), "its answer was rejected", log.unusedSetUpNanos());
        planned = planned.unaltered();
        close();
        candidates.addFirst(new Candidate(DirectSolvers.DIRECT, "the rescaled matrix gave no answer", UNLIMITED));
        attempt();
        return true;
    }

    /**
     * Moves on from a pair that has failed, and returns whether there is anything left to try.
     *
     * @param end how its last run ended, in a word
     * @param slow whether that run was only over its budget
     */
    public boolean fallBack(String end, boolean slow) {
        if (isDirect() && strengthen(true)) {
            return true;
        }
        if (isDirect()) {
            candidates.clear(); // nothing is stronger
        }
        boolean nextMethod = !methods.isEmpty() && (!slow || isDirect());
        if (updated || (candidates.isEmpty() && !nextMethod)) {
            return false;
        }
        String failure = slow ? "was too slow" : "ended as " + end;
        note(method() + " with " + preconditioner().name() + " " + failure);
        if (candidates.isEmpty()) {
            log.drop(attempt().toString(), "it " + failure, 0);
            takeNextMethod();
            return true;
        }
        Candidate old = attempt().candidate();
        log.drop(attempt().toString(), "it " + failure, log.unusedSetUpNanos());
        close(); // so that the next has its memory
        attempt = nextCandidate();
        if (attempt == null) {
            candidates.addFirst(old);
            attempt();
            return slow || fallBack(end, false);
        }
        return true;
    }

    /** Frees the pair in use. It is set up again when it is next needed. */
    public void release() {
        if (attempt != null) {
            candidates.addFirst(attempt.candidate());
            close();
        }
    }

    private void takeNextMethod() {
        Attempt old = attempt();
        old.iteration().close();
        attempt = withNextMethod(old.candidate(), old.system(), old.preconditioner());
    }

    private @Nullable Attempt nextCandidate() {
        while (!candidates.isEmpty()) {
            Candidate candidate = cancellation.during(candidates::removeFirst);
            try {
                return log.setUp(candidate, () -> cancellation.during(() -> guardedSetUp(candidate)));
            } catch (CancellationException | UnsuitableMatrixException e) {
                if (named || e instanceof CancellationException) {
                    candidates.addFirst(candidate);
                    throw e;
                }
                note("auto passed over " + candidate.preconditioner() + ": " + e.getMessage());
            }
        }
        return null;
    }

    /** One rank could not tell the others that its heap has run out. */
    private Attempt guardedSetUp(Candidate candidate) {
        if (planned.given().ranks().areSeveral()) {
            return setUp(candidate, planned);
        }
        boolean unaltered = isComplete(candidate.preconditioner()) && !scalingHelpsFactoring();
        return HeapLimit.guard(
                candidate.preconditioner().name(), () -> setUp(candidate, unaltered ? planned.unaltered() : planned));
    }

    /**
     * A factorisation scales by itself, so it gains only from symmetry, and Cholesky's from a positive diagonal. But on
     * a singular matrix a Krylov method does the refining, and that needs even rows.
     */
    private boolean scalingHelpsFactoring() {
        if (planned.scaling() == null || planned.nullSpace() != null) {
            return planned.scaling() != null;
        }
        return planned.working().isSymmetric()
                && (!planned.given().isSymmetric() || (isPositive(planned.working()) && !isPositive(planned.given())));
    }

    private static boolean isPositive(LinearSystem system) {
        return Arrays.stream(system.matrix("auto").diagonal()).allMatch(entry -> entry > 0);
    }

    private Attempt setUp(Candidate candidate, PreparedSystem system) {
        Equilibration scaling = system.scaling();
        if (scaling != null) {
            note(scaling.describe(system.given().ranks()));
        }
        staleBudget = 0;
        Operator m = candidate.setUp(system.working(), !requested.is(Property.FLEXIBLE));
        return m.closeIfFails(() -> {
            methods.clear();
            methods.addAll(
                    choosesMethod()
                            ? Planner.methodsFor(system.working(), m, candidate, !namesLayout())
                            : List.of(new MethodCandidate(requested, ASKED_FOR)));
            // A method gains from its preconditioner's numbering too, unless the caller has said something in another.
            return m instanceof PreparedInverse renumbered
                            && !requested.settings().hasUnits()
                            && !namesLayout()
                    ? withNextMethod(candidate, system.then(renumbered.system()), renumbered.inner())
                    : withNextMethod(candidate, system, m);
        });
    }

    private boolean namesLayout() {
        return planned.given() instanceof SystemMatrix a && a.description().namesLayout();
    }

    private Attempt withNextMethod(Candidate candidate, PreparedSystem system, Operator m) {
        Attempt next = pair(candidate, system, m, methods.removeFirst());
        if (!named) {
            note("auto chose " + next + ": " + candidate.reason());
        } else if (choosesMethod()) {
            LinearSystem a = system.working();
            String kind = (a.isSymmetric() ? "" : a.isComplex() ? "non-" : "non") + a.symmetry();
            note("auto chose " + next.method().recipe() + " for this preconditioner and a " + kind + " matrix");
        }
        return next;
    }

    private Attempt pair(Candidate candidate, PreparedSystem system, Operator m, MethodCandidate method) {
        boolean complete = candidate.preconditioner().is(Property.COMPLETE_FACTORISATION);
        if (system.given() instanceof SystemMatrix a && (complete || system.isAltered())) {
            a.products().expectFew();
        }
        if (system.working() instanceof SystemMatrix a && (complete || method.trick() != null)) {
            a.products().expectFew();
        } else if (system.working() instanceof SystemMatrix a && candidate.cost() != null) {
            a.products().expect(plannedSolves * candidate.cost().iterations());
        }
        stopwatch.during(Phase.LAYOUT, system.working()::operator);
        Iteration iteration = stopwatch.during(Phase.SET_UP, () -> method.setUp(system.working(), m));
        return new Attempt(candidate, system, m, method, iteration);
    }

    private void note(String text) {
        planned.given().context().note(text);
    }

    @Override
    public void close() {
        if (attempt != null) {
            attempt.iteration().close();
            attempt.preconditioner().close();
            attempt = null;
        }
    }
}
