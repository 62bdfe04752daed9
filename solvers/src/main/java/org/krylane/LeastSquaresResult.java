package org.krylane;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.krylane.leastsquares.LeastSquaresEngine;

/**
 * What a solve of {@link LeastSquares} did. The answer itself is in the caller's x, which is finite whatever the
 * status.
 */
public final class LeastSquaresResult {
    private static final String LEAST_NORM = "the matrix has fewer independent rows than unknowns, so many answers"
            + " fit equally well; x is the one of least norm";

    private final LeastSquaresEngine.Outcome outcome;
    private final List<String> notes;
    private final long setupNanos;
    private final long solveNanos;

    LeastSquaresResult(LeastSquaresEngine.Outcome outcome, List<String> notes, long setupNanos, long solveNanos) {
        this.outcome = outcome;
        this.notes = outcome.leastNorm()
                ? Stream.concat(notes.stream(), Stream.of(LEAST_NORM)).toList()
                : notes;
        this.setupNanos = setupNanos;
        this.solveNanos = solveNanos;
    }

    /** Returns how the solve ended. */
    public Status status() {
        return outcome.fit().status().as(Status.class);
    }

    /** Returns whether refinement has settled, or LSMR has met its tolerance on the true residual. */
    public boolean converged() {
        return status() == Status.CONVERGED;
    }

    /** Returns ||W (b - A x)||, recomputed from the matrix. It leaves the damping out. */
    public double residualNorm() {
        return outcome.residualNorm();
    }

    /** Returns ||A' W^2 (b - A x) - D^2 x||, which is 0 at the minimum but for rounding. */
    public double optimality() {
        return outcome.optimality();
    }

    /**
     * Returns whether other answers are known to fit as well, of which x is the shortest. LSMR gives that one too, but
     * may not know of the others.
     */
    public boolean leastNorm() {
        return outcome.leastNorm();
    }

    /** Returns what gave the answer: {@code normal}, {@code augmented} or {@code lsmr}. */
    public String method() {
        return outcome.fit().method();
    }

    /** Returns the iterations of LSMR, or the solves with the factors. */
    public int iterations() {
        return outcome.fit().iterations();
    }

    /** Returns why the solve did not converge and what may help, or "" if it did. The wording may change. */
    public String message() {
        return outcome.fit().message();
    }

    /** Returns what was chosen or found, and why. The wording is for people, and may change. */
    public List<String> notes() {
        return notes;
    }

    /** Returns the time of the set-up. */
    public double setupSeconds() {
        return setupNanos / 1e9;
    }

    /** Returns the time of this solve. */
    public double solveSeconds() {
        return solveNanos / 1e9;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s after %d iterations of %s, residual norm %.6g, optimality %.2e%s",
                status(),
                iterations(),
                method(),
                residualNorm(),
                optimality(),
                leastNorm() ? ", least norm" : "");
    }
}
