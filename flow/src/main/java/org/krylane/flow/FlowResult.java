package org.krylane.flow;

import java.util.Locale;
import org.krylane.Status;

/** How a flow solve ended. */
public final class FlowResult {
    private final Status status;
    private final int iterations;
    private final long innerIterations;
    private final double momentumResidual;
    private final double massResidual;
    private final double seconds;

    /** For this module's solvers only. */
    public FlowResult(Status status, int iterations, long innerIterations, double momentumResidual, double massResidual, double seconds) {
        this.status = status;
        this.iterations = iterations;
        this.innerIterations = innerIterations;
        this.momentumResidual = momentumResidual;
        this.massResidual = massResidual;
        this.seconds = seconds;
    }

    /** Returns how the solve ended. */
    public Status status() {
        return status;
    }

    /** Returns whether both residuals, recomputed from the equations, meet the tolerance. */
    public boolean converged() {
        return status == Status.CONVERGED;
    }

    /** Returns the outer iterations. */
    public int iterations() {
        return iterations;
    }

    /** Returns the iterations of any inner solves. */
    public long innerIterations() {
        return innerIterations;
    }

    /** Returns the residual of the momentum equations, relative to the forces that drive the flow. */
    public double momentumResidual() {
        return momentumResidual;
    }

    /** Returns the imbalance of mass in the cells, relative to the flow. */
    public double massResidual() {
        return massResidual;
    }

    /** Returns the time of the solve, with any set-up that preceded it and that no earlier result has counted. */
    public double seconds() {
        return seconds;
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s after %d iterations, momentum residual %.2e, mass residual %.2e", status, iterations, momentumResidual, massResidual);
    }
}
