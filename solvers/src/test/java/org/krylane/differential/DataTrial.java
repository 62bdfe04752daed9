package org.krylane.differential;

import java.util.Arrays;
import java.util.Locale;
import org.krylane.Factorisation;
import org.krylane.Preconditioner;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Status;
import org.krylane.differential.Tally.Place;

/**
 * Checks a matrix that is too large for the oracle, with changed values and units. Each b is A times a known x with no
 * small entries, so that no row's terms vanish and a small componentwise backward error can be had.
 */
final class DataTrial {
    private static final double TOLERANCE = 1e-8;

    private final SparseMatrix a;
    private final Rows rows;
    private final Units units;
    private final double[] known;
    private final double[] b;
    private final double condition;
    private final boolean regular;

    private DataTrial(SparseMatrix a, Units units, double[] x, double condition, boolean regular) {
        this.a = a;
        this.units = units;
        this.condition = condition;
        this.regular = regular;
        rows = new Rows(a);
        known = units.unknowns(x);
        b = rows.times(known);
    }

    /**
     * Runs a matrix as it is, in other units, and twice with other values too.
     *
     * @param regular whether it is known to have a moderate condition. Changed values are so if their estimate says so
     */
    static void run(String name, SparseMatrix matrix, boolean regular, long seed, Tally tally) {
        int n = matrix.rows();
        for (int variant = 0; variant < 4; variant++) {
            Dice dice = new Dice(seed).of(name + variant);
            Draft m = Draft.of(matrix);
            Values values = variant < 2 ? Values.PLAIN : changedValues(n, dice);
            values.apply(m, dice);
            Units units = Units.natural(n);
            while (variant % 2 == 1 && units.name().equals("natural")) {
                units = UnitChoice.draw(n, m.isSymmetric() && dice.chance(0.65), false, dice);
            }
            double[] x = new double[n];
            Arrays.setAll(x, i -> dice.entry());
            double condition = estimateCondition(m.in(Units.natural(n)), x);
            boolean vouchedFor = regular && variant < 2 && (Double.isNaN(condition) || condition < Oracle.MODERATE);
            boolean moderate = vouchedFor || condition < Oracle.MODERATE / 10;
            tally.countMatrix(moderate ? "regular" : "doubtful");
            String details =
                    String.format(Locale.ROOT, "%s, units %s (condition %.0e)", values, units.name(), condition);
            DataTrial trial = new DataTrial(m.in(units), units, x, condition, moderate);
            trial.factor(new Place(tally, name, "factorisation", details));
            trial.solve(Preconditioner.auto(), new Place(tally, name, "default", details));
            trial.solve(Preconditioner.direct(), new Place(tally, name, "direct", details));
        }
    }

    /** Weak diagonals can fill the factors of a large matrix beyond any heap, so only small ones get them. */
    private static Values changedValues(int n, Dice dice) {
        return n > 15_000
                ? dice.pick(Values.DUST, Values.ADDED_BARRIER, Values.PENALTIES, Values.IDENTITY_ROWS_AND_COLUMNS)
                : Values.values()[dice.from(1, Values.values().length - 1)];
    }

    /**
     * Estimates Skeel's condition at x from below, by Hager's method. It borrows the library's factors, and returns NaN
     * unless the residual of the deciding solve shows them to be right.
     */
    private static double estimateCondition(SparseMatrix m, double[] x) {
        Rows rows = new Rows(m);
        double[] terms = rows.terms(rows.times(x), x);
        double[] change = terms.clone();
        double[] moved = new double[x.length];
        try (Factorisation factors = Factorisation.of(m)) {
            factors.solve(change, moved);
            for (int pass = 0; pass < 3; pass++) {
                double largest = Rows.largest(moved);
                double[] row = Arrays.stream(moved)
                        .map(v -> Math.abs(v) == largest ? 1 : 0)
                        .toArray();
                factors.solveTransposed(row, row);
                Arrays.setAll(change, i -> Math.copySign(terms[i], row[i]));
                factors.solve(change, moved);
            }
        } catch (IllegalArgumentException | IllegalStateException e) {
            return Double.NaN;
        }
        boolean verified = Answers.largestRatio(rows.residual(change, moved), terms) < 0.01;
        return verified ? Rows.largest(moved) / Rows.largest(x) : Double.NaN;
    }

    private void factor(Place place) {
        try (Factorisation factors = Factorisation.of(a)) {
            if (regular) {
                place.check(Check.REGULAR_IS_NOT_CALLED_SINGULAR, !factors.isSingular(), () -> "isSingular");
            }
            if (!factors.isSingular()) {
                double[] x = new double[b.length];
                factors.solve(b.clone(), x);
                judge(place, x, regular);
            }
        } catch (RuntimeException e) {
            place.check(Check.NO_EXCEPTION, !regular && Differential.isRefusal(e), () -> Differential.describe(e));
        }
    }

    private void solve(Preconditioner preconditioner, Place place) {
        boolean direct = preconditioner.name().equals("direct");
        try (Solver solver = Solver.builder(a)
                .preconditioner(preconditioner)
                .tolerance(TOLERANCE)
                .build()) {
            double[] x = new double[b.length];
            SolveResult result = solver.solve(b.clone(), x);
            Answers.residual(place, rows, b, x, result, TOLERANCE);
            boolean claimed = result.converged() || result.roundingLimited();
            boolean inconsistent = result.status() == Status.INCONSISTENT;
            place.check(Check.CONSISTENT_IS_NOT_CALLED_INCONSISTENT, !inconsistent, result::toString);
            if (regular) {
                place.check(Check.REGULAR_IS_SOLVED, claimed, result::toString);
                place.check(Check.REGULAR_IS_NOT_CALLED_SINGULAR, !SolverTrial.saysSingular(result), result::toString);
            }
            if (claimed) {
                judge(place, x, direct && regular);
            }
        } catch (RuntimeException e) {
            boolean mayRefuse = direct && !regular && Differential.isRefusal(e);
            place.check(Check.NO_EXCEPTION, mayRefuse, () -> Differential.describe(e));
        }
    }

    private void judge(Place place, double[] x, boolean toRounding) {
        if (!Answers.finite(place, x)) {
            return;
        }
        double w = toRounding ? Answers.ROUNDING : Answers.allowance(TOLERANCE, x.length);
        double[] larger = new double[x.length];
        Arrays.setAll(larger, i -> Math.max(Math.abs(x[i]), Math.abs(known[i])));
        double backward = Answers.largestRatio(rows.residual(b, x), rows.terms(b, larger));
        place.atMost(Check.BACKWARD_ERROR, backward, w, "the backward error is");
        double bound = 10 * w * condition; // The estimate is seldom too low by more than 3.
        if (bound < 0.1) {
            Check check = toRounding ? Check.ERROR_WITHIN_ROUNDING : Check.ERROR_WITHIN_TOLERANCE;
            place.atMost(check, units.distance(x, known) / units.size(known), bound, "the error is");
        }
    }
}
