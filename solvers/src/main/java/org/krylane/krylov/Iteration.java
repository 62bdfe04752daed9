package org.krylane.krylov;

import java.util.List;
import org.krylane.operator.LevelSummary;

/** A method that is set up for one problem and owns its workspace. Once warm, it allocates nothing. */
public interface Iteration extends AutoCloseable {
    /**
     * Improves x until the monitor says to stop. Returning before that reports a breakdown.
     *
     * @param r b - A x on entry, and workspace from then on
     * @param norm the norm of r, which is not 0
     */
    void run(double[] b, double[] x, double[] r, double norm, Monitor monitor);

    /** The multigrid levels of a preconditioner that the method has set up for itself. */
    default List<LevelSummary> levels() {
        return List.of();
    }

    /** Whether it multiplies by the preconditioner's copy of the matrix, so that it cannot follow new values. */
    default boolean keepsOldValues() {
        return false;
    }

    /** Frees what the garbage collector cannot. */
    @Override
    default void close() {}

    /** Whether a step's coefficient can be used. Scalars that are merely tiny are left to the residual to judge. */
    static boolean isUsable(double coefficient) {
        return coefficient != 0 && Double.isFinite(coefficient);
    }
}
