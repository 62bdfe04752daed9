package org.krylane.auto;

import org.jspecify.annotations.Nullable;
import org.krylane.direct.SparseFactors;
import org.krylane.krylov.Iteration;
import org.krylane.operator.Operator;
import org.krylane.prepared.PreparedSystem;

/** A method and a preconditioner, set up for the working matrix of a prepared system. */
public record Attempt(
        Candidate candidate,
        PreparedSystem system,
        Operator preconditioner,
        MethodCandidate method,
        Iteration iteration) {
    /** The preconditioner if it is a complete factorisation, of the present values or of older ones. */
    public @Nullable SparseFactors factors() {
        return preconditioner instanceof SparseFactors factors ? factors : null;
    }

    /** The same pair on a system that has the same working matrix. */
    Attempt on(PreparedSystem other) {
        return new Attempt(candidate, other, preconditioner, method, iteration);
    }

    @Override
    public String toString() {
        return method.recipe() + " with " + candidate.preconditioner();
    }
}
