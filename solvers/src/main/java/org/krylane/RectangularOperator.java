package org.krylane;

/** A matrix of any shape that is known by its products alone, for {@link LeastSquares}. */
public interface RectangularOperator extends LinearOperator {
    /** Returns the length of A x. */
    int rows();

    /** Returns the length of x. */
    int columns();

    /**
     * Computes x = A' y.
     *
     * @param y the input, which must not be changed
     * @param x a different array, every element of which is overwritten
     */
    void applyTransposed(double[] y, double[] x);
}
