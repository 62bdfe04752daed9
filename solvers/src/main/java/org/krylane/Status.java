package org.krylane;

import java.util.Locale;

/** How a solve ended. Whatever the status, x is finite and the reported residual is the true one. */
public enum Status {
    /** The residual, recomputed from the matrix, meets the tolerance, and no rows hide behind larger ones. */
    CONVERGED,
    /** The iterations ran out. x is the last iterate. */
    ITERATION_LIMIT,
    /** The residual stopped falling. {@link SolveResult#roundingLimited()} says whether rounding was the cause. */
    STAGNATED,
    /** The method could not take its next step, as when it does not suit the matrix. */
    BREAKDOWN,
    /** The residual grew without bound. */
    DIVERGED,
    /**
     * The matrix is singular and no x meets the tolerance. x is a least-squares answer, if all null vectors were found.
     */
    INCONSISTENT,
    /** The caller asked to stop, or interrupted the thread. x is the last iterate. */
    CANCELLED;

    /** Returns the name that the command line prints, such as {@code iteration-limit}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
