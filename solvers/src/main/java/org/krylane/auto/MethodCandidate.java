package org.krylane.auto;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.krylov.Eisenstat;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.operator.SplitInverse;
import org.krylane.recipe.Recipe;

/**
 * A method that may run with the preconditioner in use.
 *
 * @param reason why it suits the matrix and the preconditioner, in words for the user
 * @param trick the factors with which it is to use {@link Eisenstat}'s trick, if any
 */
public record MethodCandidate(
        Recipe<MethodFactory> recipe,
        String reason,
        @Nullable SplitInverse trick) {
    MethodCandidate(Recipe<MethodFactory> recipe, String reason) {
        this(recipe, reason, null);
    }

    MethodCandidate with(SplitInverse factors) {
        return new MethodCandidate(recipe, reason + "; Eisenstat's trick saves its products", factors);
    }

    Iteration setUp(LinearSystem system, Operator m) {
        BiFunction<LinearSystem, Operator, Iteration> plain =
                (a, inverse) -> recipe.factory().setUp(a, inverse, recipe.settings());
        if (trick == null) {
            return plain.apply(system, m);
        }
        return new Eisenstat(system.matrix("Eisenstat's trick"), trick, plain);
    }
}
