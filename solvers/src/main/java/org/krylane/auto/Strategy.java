package org.krylane.auto;

import org.jspecify.annotations.Nullable;
import org.krylane.krylov.MethodFactory;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Recipe;

/**
 * What a solver is asked to use.
 *
 * @param solves how many right-hand sides it should expect for one set-up
 * @param plain whether only the norm of the residual is tested
 * @param first what to try before the planner's own candidates, since it has served for older values
 */
public record Strategy(
        Planner planner,
        Recipe<MethodFactory> method,
        Recipe<PreconditionerFactory> preconditioner,
        int solves,
        boolean plain,
        @Nullable Candidate first) {
    /** Whether the matrix may be equilibrated. Numbers and vectors in the caller's units forbid it. */
    public boolean mayScale() {
        return !plain
                && !method.settings().hasUnits()
                && !preconditioner.settings().hasUnits();
    }
}
