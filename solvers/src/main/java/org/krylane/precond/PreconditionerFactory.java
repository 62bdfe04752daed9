package org.krylane.precond;

import org.krylane.operator.Operator;
import org.krylane.operator.Problem;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;

/** Sets a preconditioner up. The result applies an approximate inverse of the problem's operator. */
@FunctionalInterface
public interface PreconditionerFactory {
    /** Throws {@link IllegalArgumentException}, with the cause, if the problem does not allow this preconditioner. */
    Operator setUp(Problem problem, Settings settings);

    static Operator setUp(Recipe<PreconditionerFactory> recipe, Problem problem) {
        return recipe.factory().setUp(problem, recipe.settings());
    }
}
