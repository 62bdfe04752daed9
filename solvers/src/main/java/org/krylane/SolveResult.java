package org.krylane;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.krylane.engine.Cause;
import org.krylane.engine.Engine;
import org.krylane.engine.Outcome;

/** What a solve did. The answer itself is in the caller's x. */
public final class SolveResult {
    private final Outcome outcome;
    private final long innerIterations;
    private final String method;
    private final String preconditioner;
    private final String layout;
    private final List<String> notes;
    private final long setupNanos;
    private final long solveNanos;

    SolveResult(
            Outcome outcome,
            long innerIterations,
            Engine engine,
            String layout,
            List<String> notes,
            long setup,
            long solve) {
        this.outcome = outcome;
        this.innerIterations = innerIterations;
        this.method = engine.fallback().method();
        this.preconditioner = engine.fallback().preconditioner().name();
        this.layout = layout;
        this.notes = outcome.cause() == Cause.NONE
                ? notes
                : Stream.concat(notes.stream(), Stream.of(outcome.message())).toList();
        this.setupNanos = setup;
        this.solveNanos = solve;
    }

    /** Returns how the solve ended. */
    public Status status() {
        return outcome.status().as(Status.class);
    }

    /** Returns whether the true residual meets the tolerance, as {@link Convergence} describes. */
    public boolean converged() {
        return status() == Status.CONVERGED;
    }

    /** Returns the iterations of every method that was tried. */
    public int iterations() {
        return outcome.iterations();
    }

    /** Returns the iterations of the inner solves of a two-level method, such as {@code schur}, or else 0. */
    public long innerIterations() {
        return innerIterations;
    }

    /** Returns ||b - A x|| / ||b||, recomputed from the matrix, or 0 when b is 0. */
    public double relativeResidual() {
        return outcome.relativeResidual();
    }

    /**
     * Returns the backward error: the least relative change of the equations that makes x their exact solution. It is
     * the largest |b - A x| in any row, over that row's largest term. Where the matrix shows that many unknowns share a
     * unit, each of them counts as the largest among them. So it does not depend on the units, and is near 1e-16 at
     * best. For a matrix-free operator it is ||b - A x|| / (||A|| ||x|| + ||b||), with an estimate of ||A||.
     */
    public double backwardError() {
        return outcome.backwardError();
    }

    /**
     * Returns whether the solve {@link Status#STAGNATED stagnated} only because no vector of doubles meets the
     * tolerance. x is then as good as doubles allow. It is false for every other end.
     */
    public boolean roundingLimited() {
        return outcome.cause() == Cause.ROUNDING;
    }

    /** Returns why the solve did not converge and what may help, or "" if it did. The wording may change. */
    public String message() {
        return outcome.message();
    }

    /** Returns the name of the method that ran last. It is never {@code auto}. */
    public String method() {
        return method;
    }

    /** Returns the name of the preconditioner that ran last. It is never {@code auto}. */
    public String preconditioner() {
        return preconditioner;
    }

    /** Describes how the matrix was stored for products. The wording is for people, and may change. */
    public String layout() {
        return layout;
    }

    /** Returns what the solver has chosen or adjusted so far, and why. The wording is for people, and may change. */
    public List<String> notes() {
        return notes;
    }

    /** Returns the time that the solver has spent on set-up so far. */
    public double setupSeconds() {
        return setupNanos / 1e9;
    }

    /** Returns the time of this solve, without any set-up. */
    public double solveSeconds() {
        return solveNanos / 1e9;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s after %d iterations of %s with %s, relative residual %.2e%s",
                status(),
                iterations(),
                method,
                preconditioner,
                relativeResidual(),
                outcome.cause() == Cause.NONE ? "" : ": " + message());
    }
}
