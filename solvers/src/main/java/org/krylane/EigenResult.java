package org.krylane;

import java.util.List;
import org.krylane.eigen.EigenOutcome;

/**
 * The eigenpairs that an {@link EigenSolver} has found, in ascending order, and how that went. Whatever the status, the
 * vectors are M-orthonormal and the residuals are the true ones. If it has not converged, there may be fewer pairs than
 * were asked for, and others may lie between them.
 */
public final class EigenResult {
    private final EigenOutcome outcome;
    private final int iterations;
    private final long setupNanos;
    private final long solveNanos;

    EigenResult(EigenOutcome outcome, int iterations, long setupNanos, long solveNanos) {
        this.outcome = outcome;
        this.iterations = iterations;
        this.setupNanos = setupNanos;
        this.solveNanos = solveNanos;
    }

    /** Returns how the solve ended: converged, at the iteration limit, stagnated or cancelled. */
    public Status status() {
        return outcome.status().as(Status.class);
    }

    /** Returns whether all pairs that were asked for are here, and each meets the tolerance. */
    public boolean converged() {
        return status() == Status.CONVERGED;
    }

    /**
     * Returns whether the inertia of factorisations proves that no eigenvalue was missed. Where the count ends among
     * eigenvalues that agree to within their error bounds, any of those may have been taken.
     */
    public boolean proved() {
        return outcome.account().proved();
    }

    /** Returns the number of pairs. */
    public int count() {
        return outcome.values().length;
    }

    /** Returns a copy of the eigenvalues. A repeated one appears once for each of its vectors. */
    public double[] values() {
        return outcome.values().clone();
    }

    /**
     * Returns a copy of the vector of one of the {@link #values}. It has x' M x = 1, and its largest entry is positive.
     */
    public double[] vector(int index) {
        return outcome.vectors().get(index).clone();
    }

    /**
     * Returns each pair's ||K x - lambda M x|| / (|lambda| ||M x||), recomputed from the matrices. For an eigenvalue
     * that counts as zero, the divisor has a floor, at which a residual of the size of rounding just meets the
     * tolerance.
     */
    public double[] residuals() {
        return outcome.residuals().clone();
    }

    /** Returns whether it {@link Status#STAGNATED stagnated} only because no vector of doubles meets the tolerance. */
    public boolean roundingLimited() {
        return outcome.roundingLimited();
    }

    /** Returns why the solve did not converge and what may help, or "" if it did. The wording may change. */
    public String message() {
        return outcome.message();
    }

    /** Returns the name of the method that ran last, such as {@code lanczos} or {@code lobpcg}. */
    public String method() {
        return outcome.account().method();
    }

    /** Returns the name of LOBPCG's preconditioner, or {@code none}. */
    public String preconditioner() {
        return outcome.account().preconditioner();
    }

    /** Returns the iterations of every algorithm that was tried. */
    public int iterations() {
        return iterations;
    }

    /** Returns how many factorisations the shifts and the counts of this solve took. */
    public int factorisations() {
        return outcome.account().factorisations();
    }

    /** Returns what the solver has chosen and why. The wording is for people, and may change. */
    public List<String> notes() {
        return List.copyOf(outcome.account().notes());
    }

    /** Returns the time that the solver has spent on set-up so far, with all factorisations. */
    public double setupSeconds() {
        return setupNanos / 1e9;
    }

    /** Returns the time of this solve, without any set-up. */
    public double solveSeconds() {
        return solveNanos / 1e9;
    }

    @Override
    public String toString() {
        return status() + " after " + iterations + " iterations of "
                + outcome.account().method() + ", " + count() + " eigenvalues" + (proved() ? ", proved complete" : "")
                + (converged() ? "" : ": " + message());
    }
}
