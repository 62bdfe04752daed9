package org.krylane.auto;

import org.jspecify.annotations.Nullable;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Recipe;

/**
 * One preconditioner that {@code auto} may try.
 *
 * @param reason why it suits the matrix, in words for the user
 * @param budget it is dropped as soon as it seems to need more iterations than this
 * @param cost what it is expected to take, if that is known
 * @param method the method to try with it before the usual ones
 */
public record Candidate(
        Recipe<PreconditionerFactory> preconditioner,
        String reason,
        int budget,
        @Nullable Cost cost,
        @Nullable MethodCandidate method) {
    Candidate(Recipe<PreconditionerFactory> preconditioner, String reason, int budget) {
        this(preconditioner, reason, budget, null, null);
    }

    Candidate with(MethodCandidate first) {
        return new Candidate(preconditioner, reason, budget, cost, first);
    }

    Candidate with(int newBudget, Cost expected) {
        return new Candidate(preconditioner, reason, newBudget, expected, method);
    }

    /**
     * The same for a complex matrix, for whose definite part this was chosen. It gets twice the iterations, since the
     * spectrum is no longer real.
     */
    Candidate forComplex(boolean hermitian) {
        boolean needsLu = !hermitian && preconditioner.equals(IncompleteFactorisation.IC0);
        return new Candidate(
                needsLu ? IncompleteFactorisation.ILU0 : preconditioner,
                reason,
                (int) Math.min(2L * budget, Integer.MAX_VALUE),
                cost,
                null);
    }

    /** Sets it up, in a form that does not vary if {@code linear} asks for that. */
    Operator setUp(LinearSystem system, boolean linear) {
        return PreconditionerFactory.setUp(linear ? preconditioner.linearForm() : preconditioner, system);
    }
}
