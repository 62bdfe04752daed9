package org.krylane.differential;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.krylane.Preconditioner;
import org.krylane.Refresh;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.Status;
import org.krylane.differential.Oracle.Verdict;
import org.krylane.differential.Tally.Place;

/** Takes one {@link Solver} through a series, and checks every solve. */
final class SolverTrial {
    /** How the preconditioner is chosen. A named one may fail or refuse, and must only be honest. */
    enum Use {
        DEFAULT,
        DIRECT,
        NAMED
    }

    private static final int NAMED_LIMIT = 300;

    private final Use use;
    private final Dice dice;
    private final Preconditioner preconditioner;
    private final Refresh refresh;
    private final double tolerance;
    private final int threads;
    private Solver solver;
    private boolean updated;
    private boolean stale;
    private double[] last;

    SolverTrial(Use use, Dice dice) {
        this.use = use;
        this.dice = dice;
        preconditioner = switch (use) {
            case DEFAULT -> Preconditioner.auto();
            case DIRECT -> Preconditioner.direct();
            case NAMED -> Preconditioner.named(dice.pick("none", "jacobi", "ssor", "ilu0", "ilut", "spai", "amg"));
        };
        refresh = dice.pick(Refresh.values());
        tolerance = dice.pick(1e-8, 1e-8, 1e-8, 1e-10, 1e-12);
        threads = dice.chance(0.01) ? 2 : 1;
    }

    void run(List<Step> steps, Tally tally, String name) {
        last = new double[steps.get(0).a().rows()];
        try {
            for (Step step : steps) {
                updated = solver != null;
                String label = use.name().toLowerCase(Locale.ROOT) + (updated ? " updated" : "");
                String choices = preconditioner.name() + ", tol " + tolerance + (updated ? ", refresh " + refresh : "");
                attempt(step, new Place(tally, name, label, Differential.describe(step) + "; " + choices));
            }
        } finally {
            if (solver != null) {
                solver.close();
            }
        }
    }

    private void attempt(Step step, Place place) {
        Dice draws = dice.of("step " + step.index());
        Verdict verdict = step.oracle().verdict();
        place.traceHeading();
        try {
            setUp(step, place, draws);
            solveAll(step, place, draws);
            place.check(Check.NO_EXCEPTION, true, () -> "");
        } catch (RuntimeException | AssertionError e) {
            place.trace(() -> "  throws " + e);
            // A set-up that was named may be refused, and so may an answer that would overflow.
            boolean mayRefuse = use == Use.NAMED
                    || (use == Use.DIRECT && verdict != Verdict.REGULAR)
                    || verdict == Verdict.UNRESOLVED;
            place.check(Check.NO_EXCEPTION, mayRefuse && Differential.isRefusal(e), () -> Differential.describe(e));
        }
    }

    private void setUp(Step step, Place place, Dice draws) {
        boolean byValues = draws.chance(0.5);
        boolean byHand = draws.chance(0.4);
        stale = updated && refresh == Refresh.NEVER && !byHand;
        if (!updated) {
            String limit = use == Use.NAMED ? ".maxIterations(" + NAMED_LIMIT + ")" : "";
            place.trace(() -> "builder(a).refresh(" + refresh + ").threads(" + threads + ")" + limit + ".build()");
            Solver.Builder builder = Solver.builder(step.a()).preconditioner(preconditioner);
            builder.tolerance(tolerance).refresh(refresh).threads(threads);
            solver = (use == Use.NAMED ? builder.maxIterations(NAMED_LIMIT) : builder).build();
        } else if (byValues) {
            place.trace(() -> "update(a.values())");
            solver.update(step.a().values());
        } else {
            place.trace(() -> "update(a)");
            solver.update(step.a());
        }
        if (updated && refresh == Refresh.NEVER && byHand) {
            place.trace(() -> "refresh()");
            solver.refresh();
        }
    }

    private void solveAll(Step step, Place place, Dice draws) {
        int n = last.length;
        Load first = step.loads().get(0);
        boolean warm = draws.chance(0.5) && updated && isSensibleGuess(last, first);
        last = solve(place, warm ? "from the last matrix's answer" : "from zero", first, warm ? last : new double[n]);
        if (draws.chance(0.6) && isSensibleGuess(last, step.changed())) {
            last = solve(place, "from the last answer", step.changed(), last);
        }
        if (draws.chance(0.3)) {
            solve(place, "from a guess", step.loads().get(1), guess(step.loads().get(1), draws));
        }
        if (draws.chance(0.4)) {
            Load load = step.adjoint().get(0);
            double[] x = new double[n];
            place.trace(() -> "solveTransposed(b, x) from zero with b = " + Arrays.toString(load.b()));
            judge(
                    place.and("transposed"),
                    load,
                    x,
                    solver.solveTransposed(load.b().clone(), x),
                    true);
        }
        if (draws.chance(0.3)) {
            double[][] b = step.loads().stream().map(load -> load.b().clone()).toArray(double[][]::new);
            double[][] x = new double[b.length][n];
            place.trace(() -> "solve(b, x) from zero with b = " + Arrays.deepToString(b));
            List<SolveResult> results = solver.solve(b, x);
            for (int k = 0; k < b.length; k++) {
                judge(place.and("number " + k + " of several"), step.loads().get(k), x[k], results.get(k), true);
            }
        }
    }

    /** A singular system keeps the null part of its guess, whose rounding must not swamp the tolerance. */
    private static boolean isSensibleGuess(double[] x, Load load) {
        return load.oracle().units().size(x) <= (load.oracle().isSingular() ? 100 : 1e40);
    }

    /** Returns noise in natural units, or the solution with a few digits right. */
    private static double[] guess(Load load, Dice draws) {
        double[] noise = new double[load.b().length];
        Arrays.setAll(noise, i -> draws.entry());
        double[] x = load.oracle().units().unknowns(noise);
        double error = draws.powerOfTen(-9, -1);
        if (draws.chance(0.5)) {
            load.solution().ifPresent(truth -> Arrays.setAll(x, i -> truth[i] * (1 + error * noise[i])));
        }
        return x;
    }

    private double[] solve(Place place, String start, Load load, double[] guess) {
        double[] x = guess.clone();
        place.trace(() -> "solve(b, x) " + start + " with b = " + Arrays.toString(load.b())
                + (Rows.largest(guess) == 0 ? "" : " and x = " + Arrays.toString(guess)));
        judge(place.and(start), load, x, solver.solve(load.b().clone(), x), Rows.largest(guess) == 0);
        return x;
    }

    private void judge(Place where, Load load, double[] x, SolveResult result, boolean fromZero) {
        Place place = where.and(load.name());
        place.trace(() -> "  " + result + "\n  x = " + Arrays.toString(x));
        if (!Answers.finite(place, x)) {
            return;
        }
        Answers.residual(place, load.oracle().rows(), load.b(), x, result, tolerance);
        boolean regular = load.oracle().verdict() == Verdict.REGULAR;
        boolean claimed = result.converged() || result.roundingLimited();
        if (regular && use != Use.NAMED) {
            place.check(Check.REGULAR_IS_NOT_CALLED_SINGULAR, !saysSingular(result), result::toString);
            if (!stale) {
                place.check(Check.REGULAR_IS_SOLVED, claimed, result::toString);
            }
        }
        if (claimed) {
            // A guess that meets the tolerance may be returned as it is, and old factors are only a preconditioner.
            // Where rounding alone may miss the tolerance, so may an answer that meets it by chance.
            boolean factored = regular
                    && use == Use.DIRECT
                    && !updated
                    && fromZero
                    && (result.roundingLimited() || Answers.isWithinReach(load, tolerance));
            Answers.error(
                    place.and(result.status() + " after " + result.iterations()),
                    factored ? Check.ERROR_WITHIN_ROUNDING : Check.ERROR_WITHIN_TOLERANCE,
                    load,
                    x,
                    factored ? Answers.ROUNDING : Answers.allowance(tolerance, x.length));
        }
        if (Answers.isConsistent(load)) {
            judgeConsistent(place, load, x, result);
        } else if (Answers.isClearlyInconsistent(load)) {
            judgeInconsistent(place, load, x, result);
        }
    }

    private void judgeInconsistent(Place place, Load load, double[] x, SolveResult result) {
        // A huge x solves a nearby regular system. Without fresh factors, nothing need show that this one is not.
        boolean excused =
                (use == Use.NAMED || stale) && Answers.backwardError(load, x) <= Answers.allowance(tolerance, x.length);
        place.check(Check.INCONSISTENT_DOES_NOT_CONVERGE, !result.converged() || excused, result::toString);
    }

    static boolean saysSingular(SolveResult result) {
        return result.status() == Status.INCONSISTENT || result.message().contains("singular");
    }

    private void judgeConsistent(Place place, Load load, double[] x, SolveResult result) {
        if (use != Use.NAMED) {
            boolean called = result.status() == Status.INCONSISTENT;
            place.check(Check.CONSISTENT_IS_NOT_CALLED_INCONSISTENT, !called, result::toString);
        }
        if (use == Use.DEFAULT && !stale) {
            boolean excused = result.roundingLimited() && !Answers.isWithinReach(load, tolerance);
            place.check(Check.CONSISTENT_IS_SOLVED, result.converged() || excused, result::toString);
        }
        if (result.converged() || result.roundingLimited()) {
            Answers.consistentResidual(place, load, x, Answers.allowance(tolerance, x.length));
        }
    }
}
