package org.krylane.differential;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.krylane.SolveResult;
import org.krylane.differential.Oracle.Verdict;
import org.krylane.differential.Tally.Place;

/** The checks of one answer, whichever way it was found. {@link Check} gives their reasons. */
final class Answers {
    static final double EPSILON = Math.ulp(1.0);

    /** The componentwise backward error allowed after a complete factorisation. Refinement reaches a few epsilon. */
    static final double ROUNDING = 1000 * EPSILON;

    private Answers() {}

    /**
     * Returns the componentwise backward error allowed to an iteration. The documented test of each field is 10 tol in
     * the 2-norm, which one row may use up alone, and a further 10 is for rows whose terms are smaller than others'.
     */
    static double allowance(double tolerance, int n) {
        return 100 * Math.sqrt(n) * tolerance;
    }

    static boolean finite(Place place, double[] x) {
        return place.check(Check.FINITE, Arrays.stream(x).allMatch(Double::isFinite), () -> "x is not finite");
    }

    /** Checks the reported residual, and that of a converged answer against the tolerance. */
    static void residual(Place place, Rows a, double[] b, double[] x, SolveResult result, double tolerance) {
        double exact = Rows.norm(a.residual(b, x)) / Rows.norm(b);
        double[] noise = a.terms(b, x);
        Arrays.setAll(noise, i -> (a.length(i) + 2) * EPSILON * noise[i]);
        double slack = Rows.norm(noise) / Rows.norm(b) + 1e-6 * exact;
        double reported = result.relativeResidual();
        boolean agrees = Math.abs(reported - exact) <= slack;
        // A pass counts only where rounding is too small to excuse everything.
        if (Double.isFinite(slack) && (!agrees || slack < Math.max(exact, tolerance))) {
            place.check(Check.TRUE_RESIDUAL, agrees, () -> "the residual is " + exact + ", but: " + result);
        }
        double least = Math.max(reported, exact - slack);
        if (result.converged() && (least > tolerance || slack < tolerance)) {
            place.atMost(Check.MEETS_TOLERANCE, least, tolerance * (1 + 1e-6), "converged with a residual of");
        }
    }

    /** Checks the forward error of a regular system, if a backward error of w promises at least one digit. */
    static void error(Place place, Check check, Load load, double[] x, double w) {
        Oracle oracle = load.oracle();
        if (oracle.isSingular() || load.solution().isEmpty()) {
            return;
        }
        double[] truth = load.solution().get();
        double size = oracle.units().size(truth);
        double condition = oracle.sensitivity(load.b(), truth) / size;
        if (w * condition < 0.1) {
            // With the computed x among the terms the bound is exact, and not only of first order.
            double bound = w * Math.max(condition, oracle.sensitivity(load.b(), x) / size);
            double error = oracle.units().distance(x, truth) / size;
            place.check(
                    check,
                    error <= bound,
                    () -> String.format(
                            Locale.ROOT,
                            "error %.1e, above %.1e; the condition at x is %.1e, the backward error %.1e",
                            error,
                            bound,
                            condition,
                            backwardError(load, x)));
        }
    }

    /** Returns the largest |r| over |A| |x| + |b| in any row. */
    static double backwardError(Load load, double[] x) {
        Rows a = load.oracle().rows();
        return largestRatio(a.residual(load.b(), x), a.terms(load.b(), x));
    }

    static boolean isConsistent(Load load) {
        return load.oracle().verdict() == Verdict.SINGULAR && load.solution().isPresent();
    }

    /** With a clear rank, no x of sensible size brings the backward error of such a system below 1e-6. */
    static boolean isClearlyInconsistent(Load load) {
        return load.oracle().verdict() == Verdict.SINGULAR && load.oracle().inconsistency(load.b()) > 1e-2;
    }

    /** Checks each row of a consistent singular system against its terms, with all unknowns as large as the largest. */
    static void consistentResidual(Place place, Load load, double[] x, double w) {
        double[] r = load.oracle().rows().residual(load.b(), x);
        double[] terms = levelTerms(load, load.oracle().units().size(x));
        place.atMost(Check.CONSISTENT_RESIDUAL, largestRatio(r, terms), w, "a row's relative residual is");
    }

    /** Returns whether rounding an answer of sensible size leaves a residual far below the tolerance. */
    static boolean isWithinReach(Load load, double tolerance) {
        return ROUNDING * Rows.norm(levelTerms(load, 0)) < tolerance * Rows.norm(load.b());
    }

    private static double[] levelTerms(Load load, double leastSize) {
        Units units = load.oracle().units();
        double[] level = new double[load.b().length];
        Arrays.fill(level, Math.max(leastSize, units.size(load.solution().orElseThrow())));
        return load.oracle().rows().terms(load.b(), units.unknowns(level));
    }

    static double largestRatio(double[] r, double[] terms) {
        return IntStream.range(0, r.length)
                .mapToDouble(i -> r[i] == 0 ? 0 : Math.abs(r[i]) / terms[i])
                .max()
                .orElse(0);
    }
}
