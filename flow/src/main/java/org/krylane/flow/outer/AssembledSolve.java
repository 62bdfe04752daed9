package org.krylane.flow.outer;

import org.krylane.catalog.Choices;
import org.krylane.flow.settings.FlowSettings;
import org.krylane.flow.settings.PaperMethods;
import org.krylane.krylov.Iteration;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.Jacobi;

/** One of the {@link PaperMethods} on an assembled matrix, as one round of a flow solve. */
public final class AssembledSolve implements AutoCloseable {
    private final SystemMatrix system;
    private final Operator preconditioner;
    private final Iteration iteration;
    private final double[] r;

    /** The matrix must be symmetric, and scaled to entries near 1. */
    public AssembledSolve(SystemMatrix a, FlowSettings settings) {
        Choices choices = Choices.DEFAULTS.withPreconditioner(Jacobi.NONE).with(PaperMethods.options(settings));
        system = a.assume(true);
        preconditioner = choices.setUpPreconditioner(system);
        iteration = preconditioner.closeIfFails(() -> choices.method()
                .factory()
                .setUp(system, preconditioner, choices.method().settings()));
        r = system.space().newVector();
    }

    /** Runs one round on A x = b from zero, where b is the flow solve's residual in this matrix's scale. */
    public double[] solve(double[] b, OuterIteration outer) {
        double[] x = system.space().newVector();
        double norm = system.space().combineAndNorm(1, b, 0, b, r);
        iteration.run(b, x, r, norm, outer.startRun(norm));
        double left = system.operator().residual(system.space(), b, x, r);
        if (!Double.isFinite(left) || (outer.runFailed() && left >= norm)) {
            system.space().zero(x);
        }
        return x;
    }

    @Override
    public void close() {
        iteration.close();
        preconditioner.close();
    }
}
