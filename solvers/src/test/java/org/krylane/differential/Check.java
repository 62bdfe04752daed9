package org.krylane.differential;

/** What is asked of the library, and why a right implementation can always give it. */
enum Check {
    /** Only documented refusals are thrown, and none for a regular matrix of moderate condition. */
    NO_EXCEPTION,
    /** However a solve ends, x is finite. */
    FINITE,
    /** The reported residual differs from the exact one by no more than computing it in doubles can explain. */
    TRUE_RESIDUAL,
    /** A converged answer has ||r|| at most tol ||b||, with the same allowance. */
    MEETS_TOLERANCE,
    /**
     * The error is x - x* = A^-1 r. So if each |r| is at most w (|A| |x| + |b|), the error is at most w |A^-1| (|A| |x|
     * + |b|), in any units (Higham 2002, theorem 7.4). Here w is a modest multiple of the tolerance.
     */
    ERROR_WITHIN_TOLERANCE,
    /** The same with w a modest multiple of epsilon, which refinement reaches after a stable factorisation. */
    ERROR_WITHIN_ROUNDING,
    /** Doubles can solve a system of moderate condition, to the tolerance or else to rounding. */
    REGULAR_IS_SOLVED,
    /** No change of the entries near rounding makes such a matrix singular, so there can be no witness that it is. */
    REGULAR_IS_NOT_CALLED_SINGULAR,
    /** The factors of an exactly singular matrix give no answer. If its rank is clear, they say why, and det A is 0. */
    SINGULAR_IS_REPORTED,
    /** If b = A x to rounding, an answer exists. Only rounding in rows of large units may keep it from converging. */
    CONSISTENT_IS_SOLVED,
    /** For such a b, y' b vanishes to rounding for every left null vector y, so there can be no witness against it. */
    CONSISTENT_IS_NOT_CALLED_INCONSISTENT,
    /** A singular system has many answers, so one is judged by each row's residual in natural units. */
    CONSISTENT_RESIDUAL,
    /** If y' b is far from 0, then so is y' r for every x. */
    INCONSISTENT_DOES_NOT_CONVERGE,
    /** An eigenvalue changes its sign only by passing through 0, and no singular matrix is near. */
    INERTIA,
    /** The same holds for the determinant. */
    DETERMINANT_SIGN,
    /** To first order log |det A| changes by trace(A^-1 dA), which is at most n w times the optimal condition. */
    LOG_DETERMINANT,
    /**
     * A change dA moves the inverse Z by Z dA Z, to first order. Nothing refines its entries, so they are held to the
     * largest entry of w |Z| |A| |Z| in natural units, with a w that allows for growth.
     */
    INVERSE_ENTRIES,

    /** Cholesky refuses a matrix with a clearly negative eigenvalue. */
    CHOLESKY_REFUSES_INDEFINITE,
    /** Each |r| is at most w (|A| |x| + |b|) (Oettli and Prager 1964). It needs no oracle, so large matrices use it. */
    BACKWARD_ERROR
}
