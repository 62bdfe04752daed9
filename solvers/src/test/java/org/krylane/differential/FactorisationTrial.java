package org.krylane.differential;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.krylane.Factorisation;
import org.krylane.Factorisation.Kind;
import org.krylane.Factorisation.Precision;
import org.krylane.Inertia;
import org.krylane.differential.Oracle.Verdict;
import org.krylane.differential.Tally.Place;

/** Takes one {@link Factorisation} through a series, and checks its answers, its determinant and its inertia. */
final class FactorisationTrial {
    /** Nothing refines a determinant, so its backward error includes the growth that threshold pivoting allows. */
    private static final double UNREFINED = 1e5 * Answers.EPSILON;

    private static final double UNREFINED_IN_FLOATS = 100 * Math.ulp(1f);

    /** An ill-conditioned system may be refused. If it is answered, then at least as well as by an iteration. */
    private static final double HONEST = 1e-8;

    private final Kind kind;
    private final Precision precision;
    private final Dice dice;
    private Factorisation factors;

    FactorisationTrial(Kind kind, Precision precision, Dice dice) {
        this.kind = kind;
        this.precision = precision;
        this.dice = dice;
    }

    /** Leaves out the matrices that lack the symmetry that the kind needs. */
    void run(List<Step> steps, Tally tally, String name) {
        String ordering = dice.pick("auto", "auto", "auto", "amd", "nd", "natural");
        String label = precision == Precision.FLOAT ? "float" : kind.name().toLowerCase(Locale.ROOT);
        try {
            for (Step step : steps) {
                Kind needed = factors == null ? kind : factors.kind();
                if (needed == Kind.LU || needed == Kind.AUTO || step.oracle().isSymmetric()) {
                    String details = Differential.describe(step) + "; " + kind + ", ordering " + ordering;
                    attempt(
                            step,
                            ordering,
                            new Place(tally, name, label + (factors == null ? "" : " updated"), details));
                }
            }
        } finally {
            if (factors != null) {
                factors.close();
            }
        }
    }

    private void attempt(Step step, String ordering, Place place) {
        Dice draws = dice.of("step " + step.index());
        Oracle oracle = step.oracle();
        boolean regular = oracle.verdict() == Verdict.REGULAR;
        boolean indefinite =
                kind == Kind.CHOLESKY && regular && oracle.inertia().negative() > 0;
        place.traceHeading();
        try {
            factor(step, place, ordering, draws);
            if (indefinite) {
                place.check(Check.CHOLESKY_REFUSES_INDEFINITE, false, () -> "factored with " + oracle.inertia());
            } else if (oracle.isSingular()) {
                judgeSingular(step, place);
            } else {
                judgeRegular(step, place, draws);
            }
            place.check(Check.NO_EXCEPTION, true, () -> "");
        } catch (RuntimeException | AssertionError e) {
            place.trace(() -> "  throws " + e);
            boolean mayRefuse = oracle.verdict() == Verdict.SINGULAR ? kind == Kind.CHOLESKY : !regular || indefinite;
            place.check(
                    indefinite ? Check.CHOLESKY_REFUSES_INDEFINITE : Check.NO_EXCEPTION,
                    mayRefuse && Differential.isRefusal(e),
                    () -> Differential.describe(e));
        }
    }

    private void factor(Step step, Place place, String ordering, Dice draws) {
        boolean byValues = draws.chance(0.5);
        if (factors == null) {
            place.trace(() -> "builder(a).precision(" + precision + ").threads(1).analyse().factor()");
            Factorisation.Builder builder =
                    Factorisation.builder(step.a()).kind(kind).precision(precision);
            factors = builder.ordering(ordering).threads(1).analyse();
            factors.factor();
        } else if (byValues) {
            place.trace(() -> "factor(a.values())");
            factors.factor(step.a().values());
        } else {
            place.trace(() -> "factor(a)");
            factors.factor(step.a());
        }
    }

    private void judgeSingular(Step step, Place place) {
        boolean clear = step.oracle().verdict() == Verdict.SINGULAR;
        boolean named = factors.isSingular()
                && factors.determinantSign() == 0
                && factors.logDeterminant() == Double.NEGATIVE_INFINITY;
        // Where the rank is unclear, doubles may find no null vector. It is then enough to give no answer.
        boolean reported =
                (named || !clear) && refusesToSolve(step.loads().get(0).b());
        place.check(
                Check.SINGULAR_IS_REPORTED,
                reported,
                () -> "isSingular is " + factors.isSingular() + ", the sign " + factors.determinantSign()
                        + " and the logarithm " + factors.logDeterminant());
        if (reported && clear) {
            judgeInertia(step.oracle(), place);
        }
    }

    private boolean refusesToSolve(double[] b) {
        try {
            factors.solve(b.clone(), new double[b.length]);
            return false;
        } catch (IllegalStateException e) {
            return true;
        }
    }

    private void judgeRegular(Step step, Place place, Dice draws) {
        boolean regular = step.oracle().verdict() == Verdict.REGULAR;
        boolean singular = factors.isSingular();
        if (regular) {
            place.check(Check.REGULAR_IS_NOT_CALLED_SINGULAR, !singular, () -> "isSingular");
        }
        if (singular) {
            return;
        }
        // A solve may factor again, so the pivots are asked about before it in some cases and after it in others.
        boolean before = draws.chance(0.5);
        if (regular && before) {
            judgePivots(step.oracle(), place);
        }
        solve(place, step.loads(), false, draws.chance(0.4));
        if (draws.chance(0.5)) {
            solve(place.and("transposed"), step.adjoint(), true, draws.chance(0.4));
        }
        if (regular && draws.chance(0.5)) {
            judgeInverse(step, place);
        }
        if (regular && !before) {
            judgePivots(step.oracle(), place.and("after solving"));
        }
    }

    private void solve(Place place, List<Load> loads, boolean transposed, boolean several) {
        double[][] b = loads.stream()
                .limit(several ? loads.size() : 1)
                .map(load -> load.b().clone())
                .toArray(double[][]::new);
        double[][] x = new double[b.length][b[0].length];
        place.trace(() -> (transposed ? "solveTransposed" : "solve") + "(b, x) with b = " + Arrays.deepToString(b));
        if (several && transposed) {
            factors.solveTransposed(b, x);
        } else if (several) {
            factors.solve(b, x);
        } else if (transposed) {
            factors.solveTransposed(b[0], x[0]);
        } else {
            factors.solve(b[0], x[0]);
        }
        place.trace(() -> "  x = " + Arrays.deepToString(x));
        for (int k = 0; k < b.length; k++) {
            Load load = loads.get(k);
            Place here = place.and(several ? "number " + k + " of several; " + load.name() : load.name());
            if (Answers.finite(here, x[k])) {
                boolean regular = load.oracle().verdict() == Verdict.REGULAR;
                Check check = regular ? Check.ERROR_WITHIN_ROUNDING : Check.ERROR_WITHIN_TOLERANCE;
                Answers.error(here, check, load, x[k], regular ? Answers.ROUNDING : HONEST);
            }
        }
    }

    private void judgePivots(Oracle oracle, Place place) {
        place.trace(() -> "determinantSign(), logDeterminant() and, unless the kind is LU, inertia()");
        int sign = factors.determinantSign();
        place.check(Check.DETERMINANT_SIGN, sign == oracle.determinantSign(), () -> "the sign is given as " + sign);
        judgeInertia(oracle, place);
        double error = Math.abs(factors.logDeterminant() - oracle.logDeterminant());
        double w = factors.isInFloats() ? UNREFINED_IN_FLOATS : UNREFINED;
        double bound = oracle.rows().size() * w * oracle.condition();
        if (bound < 0.1) {
            place.atMost(Check.LOG_DETERMINANT, error, bound, "the logarithm is wrong by");
        }
    }

    private void judgeInverse(Step step, Place place) {
        place.trace(() -> "inverseDiagonal(), inverseOnPattern()");
        Oracle oracle = step.oracle();
        Units units = oracle.units();
        double[] diagonal = factors.inverseDiagonal();
        Draft entries = Draft.of(factors.inverseOnPattern());
        double[] unit = units.unknowns(Units.natural(diagonal.length).row());
        double[] worst = {0};
        double sensitivity = 0;
        for (int j = 0; j < diagonal.length; j++) {
            int column = j;
            double[] z = IntStream.range(0, diagonal.length)
                    .mapToDouble(i -> oracle.inverse(i, column).high() * units.row()[column])
                    .toArray();
            sensitivity = Math.max(sensitivity, oracle.sensitivity(new double[z.length], z));
            worst[0] = Math.max(worst[0], Math.abs(diagonal[j] * units.row()[j] - z[j]) / unit[j]);
        }

        entries.forEach((i, j, value) -> worst[0] =
                Math.max(worst[0], Math.abs(value - oracle.inverse(i, j).high()) * units.row()[j] / unit[i]));
        place.atMost(Check.INVERSE_ENTRIES, worst[0], UNREFINED * sensitivity, "an entry of the inverse is wrong by");
    }

    private void judgeInertia(Oracle oracle, Place place) {
        if (factors.kind() != Kind.LU && oracle.isSymmetric()) {
            Inertia inertia = factors.inertia();
            place.check(Check.INERTIA, inertia.equals(oracle.inertia()), () -> inertia + " for " + oracle.inertia());
        }
    }
}
