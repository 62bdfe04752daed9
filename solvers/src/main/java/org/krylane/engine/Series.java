package org.krylane.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.Status;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.spmv.Refill;
import org.krylane.kernels.vector.DenseKernels;
import org.krylane.krylov.KrylovIteration;
import org.krylane.operator.Problem;
import org.krylane.recipe.Parameter;
import org.krylane.storage.Checks;

/**
 * The solves of one solver, whose matrix may take new values between them. The method follows the new values in place,
 * and the preconditioner keeps a snapshot of older ones until it is worn. Values that break what the set-up assumed
 * start everything anew.
 */
public final class Series implements AutoCloseable {
    /** Values that stay within this power of two of the first ones need no new scale. */
    private static final int SAME_SCALE = 20;

    private final Choices choices;
    private final Controls controls;
    private final @Nullable History history;
    private final Wear wear = new Wear();
    private Problem problem;
    private Engine engine;
    private @Nullable Live live;
    /** The caller's values, from when they could not be set up for until they are. */
    private double @Nullable [] refused;

    private boolean stale;
    private int setUps = 1;
    private long setUpNanos;

    /** The matrix that changes in place, and the magnitude that its scale was chosen for. */
    private record Live(Problem problem, double[] values, Refill refill, int exponent) {}

    public Series(Problem problem, Choices choices, Controls controls) {
        this.problem = problem;
        this.choices = choices;
        this.controls = controls;
        engine = new Engine(problem, choices.method(), choices.preconditioner(), controls);
        history =
                choices.get(Controls.HISTORY) == 0 ? null : new History(problem.space(), choices.get(Controls.HISTORY));
    }

    public Engine engine() {
        return engine;
    }

    public Problem problem() {
        return live == null ? problem : live.problem;
    }

    /** The time that set-up has taken since the first one. */
    public long laterSetUpNanos() {
        return setUpNanos + engine.laterSetUpNanos();
    }

    public int setUps() {
        return setUps;
    }

    public Engine.Outcome solve(double[] b, double[] x) {
        if (refused != null) {
            startAnew(refused);
        }
        Engine.Outcome outcome = engine.solve(b, x, history, 0);
        Status status = outcome.status();
        boolean failed = status != Status.CONVERGED && status != Status.CANCELLED && status != Status.ITERATION_LIMIT;
        if (stale
                && failed
                && (status == Status.INCONSISTENT
                        || !choices.get(Controls.REFRESH).equals("never"))) {
            long start = System.nanoTime();
            wear.fail();
            startAnew(callersValues());
            setUpNanos += System.nanoTime() - start;
            return engine.solve(b, x, history, outcome.iterations());
        }
        wear.record(outcome, controls.tolerance());
        return outcome;
    }

    public void update(double[] given) {
        long start = System.nanoTime();
        Csr pattern = pattern();
        double largest = Checks.newValues(pattern, given);
        boolean same = refused == null
                && problem.unit() == 1
                && Arrays.equals(given, live == null ? pattern.value() : live.values);
        if (!same && (refused != null || !follow(given, largest))) {
            startAnew(given.clone());
        } else if (!same) {
            String rule = choices.get(Controls.REFRESH);
            stale = true;
            engine.ladder().markStale(rule.equals("never") ? Rung.ENDLESS : wear.patience());
            if (rule.equals("always")
                    || (rule.equals(Parameter.AUTO) && wear.isDueAfterChange(engine.preconditioner()))) {
                renew();
            }
        }
        setUpNanos += System.nanoTime() - start;
    }

    public Csr pattern() {
        if (!problem.hasMatrix() || problem.isDistributed()) {
            throw new IllegalStateException("only a solver of a SparseMatrix takes new values");
        }
        return problem.matrix("new values");
    }

    /** Sets the preconditioner up for the current values, unless it already is. */
    public void refresh() {
        long start = System.nanoTime();
        if (stale && refused == null) {
            renew();
        }
        setUpNanos += System.nanoTime() - start;
    }

    /** Writes the values into the live matrix. Returns whether all that the set-up assumed of them still holds. */
    private boolean follow(double[] given, double largest) {
        if (!(engine.ladder().iteration() instanceof KrylovIteration)) {
            return false;
        }
        if (live == null) {
            double[] values = pattern().value().clone();
            Problem changing = problem.withValues(values).assume(problem.isSymmetric());
            live = new Live(
                    changing, values, changing.refill(), Math.getExponent(Checks.largest("the matrix", values)));
            engine.follow(changing);
        }
        if (Math.abs(Math.getExponent(largest * problem.unit()) - live.exponent) > SAME_SCALE) {
            return false;
        }
        DenseKernels.BEST.combine(problem.unit(), given, 0, given, live.values, 0, given.length);
        Csr a = live.problem.matrix("new values");
        boolean checked = live.refill.checksSymmetry();
        return live.refill.run()
                && !live.problem.hasTurnedNegative()
                && (checked || !problem.isSymmetric() || a.isSymmetric(Problem.SYMMETRY_TOLERANCE));
    }

    private double[] callersValues() {
        return problem().matrix("new values").scaled(1 / problem.unit()).value();
    }

    private void renew() {
        Problem snapshot = problem.withValues(
                        problem().matrix("new values").value().clone())
                .assume(problem.isSymmetric());
        try {
            engine.ladder().refresh(snapshot);
            problem = snapshot;
            markFresh();
        } catch (IllegalArgumentException unsuited) {
            startAnew(callersValues());
        }
    }

    private void startAnew(double[] values) {
        refused = values;
        Problem next = Problem.of(problem.context(), pattern().withValues(values), Checks.largest("the matrix", values))
                .with(choices.get(Controls.LAYOUT), problem.split());
        Engine replacement = new Engine(next, choices.method(), choices.preconditioner(), controls);
        setUpNanos += engine.laterSetUpNanos();
        engine.close();
        engine = replacement;
        problem = next;
        live = null;
        refused = null;
        markFresh();
    }

    private void markFresh() {
        stale = false;
        setUps++;
        wear.reset();
    }

    @Override
    public void close() {
        engine.close();
    }
}
