package org.krylane.multigrid.structured;

import java.util.function.DoubleSupplier;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.redblack.RedBlackSmoother;
import org.krylane.multigrid.CoarseSolver;
import org.krylane.multigrid.Cycle;
import org.krylane.multigrid.CycleType;
import org.krylane.multigrid.FinestLevel;
import org.krylane.operator.LevelSummary;

/**
 * A level of a grid in floats, smoothed by red-black Gauss-Seidel, whose steps are fused into few passes over memory.
 */
public abstract class RedBlackLevel implements FinestLevel {
    private final GridMethod method;
    private final RedBlackSmoother smoother;
    private final Grid whole;

    /** {@code a} is the part that this rank holds of a matrix on the grid {@code whole}. */
    protected RedBlackLevel(GridMethod method, GridMatrix a, Grid whole) {
        this.method = method;
        this.whole = whole;
        smoother = new RedBlackSmoother(method.team(), a, method.scale(), method.sweeps());
    }

    protected final GridMethod method() {
        return method;
    }

    public final RedBlackSmoother smoother() {
        return smoother;
    }

    @Override
    public void presmooth() {
        smoother.descend(true);
    }

    /** Postsmooths, and then presmooths from that iterate. */
    protected abstract void resmooth();

    /** Returns what measures the squared norm of the residual after presmoothing. */
    protected abstract DoubleSupplier residualSquare();

    @Override
    public final CoarseSolver repeat(Cycle cycle) {
        Runnable resmooth = this::resmooth;
        return method.cycle() == CycleType.W
                ? new CoarseSolver(() -> cycle.runTwice(resmooth), cycle.isLinear())
                : cycle.once();
    }

    /** The entries of a seven-point matrix. */
    @Override
    public final double work() {
        return 7.0 * whole.allCells();
    }

    /** The summary of this level, given how it is coarsened. */
    protected final LevelSummary summary(String coarsening) {
        return new LevelSummary(whole + " grid in floats, " + coarsening, whole.allCells(), whole.entries());
    }
}
