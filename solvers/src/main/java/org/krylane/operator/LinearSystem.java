package org.krylane.operator;

import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.UnsuitableMatrixException;

/**
 * A square operator with the vector space that it acts on, which is all that a Krylov method needs. An algorithm that
 * reads entries asks for the {@link #matrix}. Across ranks, the space and the operator are those of the whole system.
 */
public sealed interface LinearSystem permits SystemMatrix, MatrixFree {
    Context context();

    Ranks ranks();

    Space space();

    Operator operator();

    boolean isSymmetric();

    /** The unknowns on all ranks together. */
    long globalSize();

    /**
     * The entries, for the named user of them.
     *
     * @throws UnsuitableMatrixException if there are none
     */
    default SystemMatrix matrix(String user) {
        if (this instanceof SystemMatrix a) {
            return a;
        }
        throw new UnsuitableMatrixException(user + " needs the matrix's entries, but the operator is matrix-free");
    }

    default boolean hasMatrix() {
        return this instanceof SystemMatrix;
    }

    /** The numbers in an unknown: one, or two if it is complex. Sizes and vectors count those numbers. */
    default int parts() {
        return 1;
    }

    default boolean isComplex() {
        return parts() == 2;
    }

    /** What {@link #isSymmetric} means, in a word for the user. */
    default String symmetry() {
        return isComplex() ? "Hermitian" : "symmetric";
    }

    /** The unknowns on this rank. */
    default int size() {
        return space().size();
    }

    default Team team() {
        return context().team();
    }
}
