package org.krylane;

/** Anything that maps a vector to a vector: a matrix, a matrix-free operator, a preconditioner or a whole solver. */
@FunctionalInterface
public interface LinearOperator {
    /**
     * Computes y = A x.
     *
     * @param x the input, which must not be changed
     * @param y a different array, every element of which is overwritten
     */
    void apply(double[] x, double[] y);
}
