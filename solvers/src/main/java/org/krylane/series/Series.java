package org.krylane.series;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Judge;
import org.krylane.auto.Attempt;
import org.krylane.auto.Candidate;
import org.krylane.auto.FallbackSequence;
import org.krylane.catalog.Choices;
import org.krylane.engine.Cause;
import org.krylane.engine.Engine;
import org.krylane.engine.History;
import org.krylane.engine.Outcome;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Normalisation;
import org.krylane.operator.SystemMatrix;
import org.krylane.profile.Phase;
import org.krylane.profile.Stopwatch;
import org.krylane.ranks.RowBlock;
import org.krylane.recipe.Property;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Termination;
import org.krylane.stopping.Tolerance;

/**
 * The solves of one solver, whose matrix may take new values between them. The method follows the new values in place,
 * and the preconditioner keeps a snapshot of older ones until it is due for renewal, which is done in place too where
 * it can be. Values that break what the set-up assumed start everything anew.
 */
public final class Series implements AutoCloseable {
    /** A preconditioner that is never to be renewed is still given up if a solve seems to need so many iterations. */
    private static final int HOPELESS = 2000;

    /** The factor by which the rounding errors of two similar solves may differ. */
    private static final double SCATTER = 100;

    private static final double[] NO_VALUES = {};

    private final Choices choices;
    private final Controls controls;
    private final Rule rule;
    private final Stopwatch stopwatch;
    private final @Nullable History history;
    private final RefreshPolicy refreshPolicy = new RefreshPolicy();
    private final CoarseningReuse coarsening = new CoarseningReuse();

    private Engine engine;

    /** The caller's values, from when they could not be set up for until they are. */
    private @Nullable RowBlock refused;

    /** The working matrix at the last renewal, which the preconditioner may go on reading. */
    private @Nullable SystemMatrix snapshot;

    /** Whether the engine was set up for other values than it now has, and whether a solve with it has failed. */
    private boolean updated;

    private boolean failed;

    /** Whether the preconditioner has not yet declined a renewal in place. */
    private boolean renewable = true;

    private boolean stale;

    /** The rounding error, as a share of b, up to which an answer is no surprise. */
    private double usualRounding;

    /** Whether fresh factors have shown that b has entries which are rightly lost in rounding. */
    private boolean usuallyLosesB;

    private int setUps = 1;
    private long changes;

    /** The values of {@link Controls#REFRESH}. */
    private enum Rule {
        AUTO,
        ALWAYS,
        NEVER
    }

    public Series(LinearSystem problem, Choices choices, Controls controls, Stopwatch stopwatch) {
        this.stopwatch = stopwatch;

        this.choices = choices;
        this.controls = controls;
        rule = Rule.valueOf(choices.get(Controls.REFRESH).toUpperCase(Locale.ROOT));
        engine = new Engine(problem, choices.strategy(null), controls, stopwatch);
        history =
                choices.get(Controls.HISTORY) == 0 ? null : new History(problem.space(), choices.get(Controls.HISTORY));
    }

    public Engine engine() {
        return engine;
    }

    /** How the matrix on which methods iterate is stored. */
    public String layout() {
        return engine.system().working() instanceof SystemMatrix a
                ? a.products().describe()
                : "matrix-free";
    }

    /** Measures the memory, which takes a walk over all that is set up. All ranks call this together. */
    public MemoryUse memory() {
        List<Object> matrices = List.of(engine.system(), Objects.requireNonNullElse(snapshot, List.of()));
        return MemoryUse.of(given().ranks(), matrices, engine.fallback(), this);
    }

    private LinearSystem given() {
        return engine.system().given();
    }

    public int setUps() {
        return setUps;
    }

    /** Solves, of which {@code done} iterations have been made together with other solves. */
    public Outcome solve(Engine.Request request, int done) {
        Phase previous = stopwatch.enter(Phase.CONFIRMING);
        try {
            return solveOrStartOver(request, done);
        } finally {
            stopwatch.enter(previous);
        }
    }

    /**
     * Improves the checked guesses of several solves at once, where that is faster than one by one. Returns the
     * iterations of each.
     */
    public int[] guessTogether(double[][] b, double[][] x, Tolerance tolerance) {
        Phase previous = stopwatch.enter(Phase.ITERATING);
        try {
            return refused == null
                    ? engine.guessTogether(b, x, tolerance, !stale && history == null)
                    : new int[b.length];
        } finally {
            stopwatch.enter(previous);
        }
    }

    /** A failure after an update may be the fault of what was kept from older values, so everything is set up anew. */
    private Outcome solveOrStartOver(Engine.Request request, int done) {
        if (refused != null) {
            setUpFromScratch(refused, null);
        }
        Outcome outcome = engine.solve(request, history, done);
        boolean huge = stale && seemsHuge(outcome);
        if (updated && (outcome.mayBlameSetUp() || huge)) {
            if (stale) {
                refreshPolicy.fail();
            } else if (coarsening.isReused()) {
                coarsening.fail();
            }
            setUpFromScratch(callersRows(), null);
            outcome = engine.solve(
                    new Engine.Request(request.b(), request.x(), true, request.tolerance()),
                    history,
                    outcome.iterations());
            boolean confirmed =
                    huge && (outcome.cause() == Cause.ROUNDING || outcome.status() == Termination.CONVERGED);
            usualRounding = confirmed ? SCATTER * engine.judge().roundingShare() : 0;
            usuallyLosesB = confirmed && engine.judge().losesPartOfB();
        } else {
            record(outcome, request.tolerance().relative());
        }
        failed |= outcome.mayBlameSetUp();
        return outcome;
    }

    /** Old factors cannot tell if the matrix has become singular. A far larger x than before is a reason to look. */
    private boolean seemsHuge(Outcome outcome) {
        boolean iterated = outcome.status() == Termination.CONVERGED && outcome.iterations() > 0;
        if (outcome.cause() == Cause.ROUNDING) {
            return engine.judge().roundingShare() > usualRounding;
        }
        return iterated
                && engine.fallback().preconditioner().is(Property.COMPLETE_FACTORISATION)
                && (engine.judge().roundingShare() > Math.max(Judge.USUAL_ROUNDING, usualRounding)
                        || (!usuallyLosesB && engine.judge().losesPartOfB()));
    }

    /** Tells the policies the rate of a solve, if it has gone far enough to have one. */
    private void record(Outcome outcome, double tolerance) {
        double digits = Math.log10(outcome.startResidual() / Math.max(outcome.relativeResidual(), 0.1 * tolerance));
        if (digits >= 1 && outcome.status() == Termination.CONVERGED) {
            refreshPolicy.record(outcome.iterations(), digits);
            if (!stale) {
                coarsening.record(outcome.iterations(), digits);
            }
        }
    }

    public void update(double[] given) {
        Phase previous = stopwatch.enter(Phase.UPDATING);
        try {
            take(given, NO_VALUES, Checks.newValues(pattern(), given));
        } finally {
            stopwatch.enter(previous);
        }
    }

    /** Takes the values of this rank's rows. All ranks call this together. */
    public void update(RowBlock rows) {
        if (!(given() instanceof SystemMatrix first)) {
            throw new IllegalStateException("a matrix-free solver takes no new values");
        }
        if (!first.ranks().all(first.rows().hasPatternOf(rows))) {
            throw new IllegalArgumentException(
                    "the new matrix has another pattern, or other rows on some rank; store zeros"
                            + " to keep the pattern, or start again from the new matrix");
        }
        Phase previous = stopwatch.enter(Phase.UPDATING);
        try {
            take(rows.own().value(), rows.remote().value(), first.ranks().max(largestOf(rows)));
        } finally {
            stopwatch.enter(previous);
        }
    }

    private static double largestOf(RowBlock rows) {
        return Math.max(
                Checks.largest("the matrix", rows.own().value()),
                Checks.largest("the matrix", rows.remote().value()));
    }

    /** How often the matrix has taken other values. */
    long changes() {
        return changes;
    }

    /** The values are those in this rank's own columns, and across ranks those in the others. */
    private void take(double[] own, double[] remote, double largest) {
        SystemMatrix current = given().matrix("new values");
        if (current.ranks()
                .all(refused == null
                        && current.context().unit() == 1
                        && Arrays.equals(own, current.csr().value())
                        && Arrays.equals(remote, current.remoteValues()))) {
            return;
        }
        changes++;
        boolean usable = refused == null && !failed;
        boolean due = usable && isRenewalDue();
        boolean inPlace = due && mayRenewInPlace();
        if (!usable || (due && !inPlace) || !engine.follow(own, remote, largest)) {
            RowBlock rows = current.withValues(own.clone(), remote.clone()).rows();
            setUpFromScratch(rows, due && !inPlace ? choice() : null);
            return;
        }
        updated = true;
        stale = true;
        engine.fallback().markStale(rule == Rule.NEVER ? HOPELESS : refreshPolicy.budget());
        if (due) {
            renew(true);
        }
    }

    private boolean isRenewalDue() {
        if (rule != Rule.AUTO) {
            return rule == Rule.ALWAYS;
        }
        return refreshPolicy.isDueAfterChange(engine.fallback().preconditioner().setUpCost())
                || coarsening.isOutdated();
    }

    public Csr pattern() {
        LinearSystem problem = given();
        if (!problem.hasMatrix() || problem.ranks().areSeveral()) {
            throw new IllegalStateException(
                    problem.hasMatrix()
                            ? "across ranks, new values come as a DistributedMatrix"
                            : "only a solver of a SparseMatrix takes new values");
        }
        return problem.matrix("new values").csr();
    }

    /** Sets the preconditioner up for the current values, unless it already is. */
    public void refresh() {
        if (stale && refused == null) {
            renew(mayRenewInPlace());
        }
    }

    private boolean mayRenewInPlace() {
        return renewable && !given().ranks().areSeveral() && (!hasCoarseLevels() || coarsening.allowsNext());
    }

    /** Whether the preconditioner has coarse levels, which it chose by the values of its last full set-up. */
    private boolean hasCoarseLevels() {
        return engine.fallback().preconditioner().is(Property.MULTIGRID)
                || !engine.fallback().levels().isEmpty();
    }

    /** A copy of the caller's matrix with its newest values. */
    RowBlock callersRows() {
        return refused != null
                ? refused.scaled(1)
                : given().matrix("new values")
                        .rows()
                        .scaled(1 / given().context().unit());
    }

    /** The system of a caller's matrix, with all that has been said of this one. */
    SystemMatrix systemOf(RowBlock rows) {
        return choices.describe(
                rows.ranks().areSeveral()
                        ? Normalisation.of(given().context(), rows, largestOf(rows))
                        : Normalisation.of(given().context(), rows.own(), largestOf(rows)));
    }

    private void renew(boolean inPlace) {
        boolean coarsened = hasCoarseLevels();
        boolean renewed = false;
        Phase previous = stopwatch.enter(Phase.SET_UP);
        try {
            renewed = inPlace && engine.renew(takeSnapshot());
            renewable &= renewed || !inPlace || coarsened;
        } catch (CancellationException e) {
            given().context().note(FallbackSequence.CANCELLED_NOTE);
            refused = callersRows();
            engine.close();
            return;
        } catch (UnsuitableMatrixException | OutOfMemoryError e) {
            snapshot = null; // a full set-up then says why, or finds another way
        } finally {
            stopwatch.enter(previous);
        }
        if (!renewed) {
            setUpFromScratch(callersRows(), choice());
            return;
        }
        markFresh();
        if (coarsened) {
            coarsening.countReuse();
            engine.fallback().markStale(coarsening.budget());
        }
    }

    private SystemMatrix takeSnapshot() {
        SystemMatrix working = engine.system().working().matrix("a renewal");
        boolean fits =
                snapshot != null && snapshot.csr().index() == working.csr().index();
        if (snapshot != null && fits) {
            System.arraycopy(
                    working.csr().value(),
                    0,
                    snapshot.csr().value(),
                    0,
                    working.csr().nonzeros());
            fits = snapshot.refill();
        }
        snapshot = snapshot != null && fits ? snapshot : working.copy();
        return snapshot;
    }

    /** The old set-up goes first, so that the new one has its memory. Only its choice may stay. */
    private void setUpFromScratch(RowBlock rows, @Nullable Candidate first) {
        refused = rows;
        snapshot = null;
        engine.close();
        engine = stopwatch.during(
                Phase.ANALYSIS, () -> new Engine(systemOf(rows), choices.strategy(first), controls, stopwatch));
        refused = null;
        updated = false;
        failed = false;
        renewable |= first == null;
        coarsening.reset();
        markFresh();
    }

    private void markFresh() {
        stale = false;
        setUps++;
        refreshPolicy.reset();
    }

    private @Nullable Candidate choice() {
        Attempt pair = engine.fallback().inUse();
        return pair == null ? null : pair.candidate();
    }

    @Override
    public void close() {
        engine.close();
    }
}
