package org.krylane.auto;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Property;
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

    /**
     * The factorisation that a matrix is to get as it is, unless it turns out to be singular. A factorisation does its
     * own scaling, and preparing a small matrix would take longer than factoring it. Only symmetry is worth restoring.
     */
    public Optional<Candidate> atOnce(LinearSystem system) {
        if (!(system instanceof SystemMatrix a) || a.ranks().areSeveral()) {
            return Optional.empty();
        }
        if (preconditioner.is(Property.AUTOMATIC) && method.is(Property.AUTOMATIC)) {
            return first == null || first.preconditioner().is(Property.COMPLETE_FACTORISATION)
                    ? Planner.factorAtOnce(a.realGuide(), solves)
                    : Optional.empty();
        }
        boolean suits = preconditioner.is(Property.COMPLETE_FACTORISATION)
                && preconditioner.is(Property.TAKES_ANY_MATRIX)
                && (a.isComplex() || a.isSymmetric() || a.csr().nonzeros() <= Planner.SMALL);
        return suits
                ? Optional.of(new Candidate(preconditioner, FallbackSequence.ASKED_FOR, FallbackSequence.UNLIMITED))
                : Optional.empty();
    }
}
