package org.krylane.recipe;

/** What can be true of a method or a preconditioner, whatever the matrix. */
public enum Property implements Declaration {
    /** It is no algorithm, but leaves the choice of one to the solver. */
    AUTOMATIC,
    /** A method that allows its preconditioner to vary from one iteration to the next. */
    FLEXIBLE,
    /** A method whose theory needs a symmetric preconditioner. */
    NEEDS_SYMMETRIC_PRECONDITIONER,
    /** A preconditioner that is the inverse but for rounding, so that its answers can be refined to rounding. */
    COMPLETE_FACTORISATION,
    /** Such a one that needs neither symmetry nor definiteness. */
    TAKES_ANY_MATRIX,
    /** A multigrid preconditioner for general use, which reduces smooth errors as fast as rough ones. */
    MULTIGRID
}
