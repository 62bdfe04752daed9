package org.krylane.engine;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.krylane.stopping.Termination;

/** How a solve ended, and the relative residual from which it started. */
public record Outcome(
        Termination status,
        Cause cause,
        int iterations,
        double relativeResidual,
        double backwardError,
        double startResidual) {
    static final Outcome EXACT = new Outcome(Termination.CONVERGED, Cause.NONE, 0, 0, 0, 0);

    /** Says in plain words why the solve did not converge and what may help, or nothing if it did. */
    public String message() {
        return switch (status) {
            case CONVERGED -> "";
            case CANCELLED -> "the solve was cancelled";
            case ITERATION_LIMIT -> "the iterations ran out; allow more, or choose a stronger preconditioner";
            case INCONSISTENT ->
                "the matrix is singular, and b does not add up to zero where it must, so the system has no solution;"
                        + " check for a missing boundary condition, or for sources that do not balance";
            case STAGNATED, BREAKDOWN, DIVERGED -> failure();
        };
    }

    private String failure() {
        return switch (cause) {
            case ROUNDING ->
                String.format(
                        Locale.ROOT,
                        "the answer is as good as doubles allow: its backward error is %.1e, and rounding alone leaves"
                                + " a relative residual of %.1e; %s",
                        backwardError,
                        relativeResidual,
                        passingTolerance());
            case SINGULAR ->
                "the matrix seems to be singular, and b inconsistent with it, so that the system has no solution; x is"
                        + " the best that was seen. Check for a missing boundary condition or constraint, and for a b"
                        + " that was written with too few digits"
                        + (relativeResidual < 1e-3 ? "; " + passingTolerance() : "");
            case UNKNOWN -> "even a complete factorisation gives no answer, and the cause is unknown";
            case HEAP ->
                "the heap has run out; start Java with a larger -Xmx, which goes in JAVA_OPTS for the command line";
            case NONE ->
                (status == Termination.STAGNATED
                                ? "the residual stopped falling"
                                : status == Termination.DIVERGED
                                        ? "the residual grew"
                                        : "the method could not take a step")
                        + "; the method or the preconditioner may not suit this matrix";
        };
    }

    /** Twice the residual, rounded up, since another solve would round differently. */
    private String passingTolerance() {
        double passing = new BigDecimal(2 * relativeResidual)
                .round(new MathContext(1, RoundingMode.UP))
                .doubleValue();
        return passing < 1
                ? String.format(Locale.ROOT, "a tolerance of %.0e would pass", passing)
                : "no tolerance below 1 would pass, so judge by the backward error";
    }

    /** Whether the solve has failed in a way that another set-up might mend. */
    public boolean mayBlameSetUp() {
        return status != Termination.CONVERGED
                && status != Termination.CANCELLED
                && status != Termination.ITERATION_LIMIT
                && status != Termination.INCONSISTENT
                && cause != Cause.ROUNDING;
    }
}
