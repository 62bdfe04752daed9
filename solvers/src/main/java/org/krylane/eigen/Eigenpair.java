package org.krylane.eigen;

/**
 * A vector with x' M x = 1, and what the {@link PairJudge} has found of it.
 *
 * @param value its Rayleigh quotient
 * @param residual the true relative one
 * @param allowed the coupling x' K y to another vector that does it no harm
 * @param margin within this of the value, a count cannot tell on which side the eigenvalue lies
 */
public record Eigenpair(double value, double[] vector, double residual, Grade grade, double allowed, double margin) {
    /** How good a pair is. */
    enum Grade {
        /** It meets the tolerance. */
        CONVERGED,
        /** Its value is next to zero, and it meets the tolerance only by the floor that such values have. */
        FLOORED,
        /** It does not, but is as good as doubles allow. */
        ROUNDED,
        /** It could be better. */
        ROUGH
    }

    /** The same verdict, with the vector in another array. */
    Eigenpair in(double[] array) {
        return new Eigenpair(value, array, residual, grade, allowed, margin);
    }

    boolean meetsTolerance() {
        return grade == Grade.CONVERGED || grade == Grade.FLOORED;
    }

    /** Whether more work on it is needless or useless. */
    boolean isSettled() {
        return grade != Grade.ROUGH;
    }
}
