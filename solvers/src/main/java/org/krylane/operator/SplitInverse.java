package org.krylane.operator;

/**
 * The inverse of M = (G + L) G^-1 (G + U), where L and U are the strict triangles of the matrix itself and G is
 * diagonal. Its two sweeps hold all of the matrix, so they can stand in for the product as well.
 */
public interface SplitInverse {
    /** The diagonal G, which callers must not change. */
    double[] pivots();

    /** x = (I + L G^-1)^-1 b. The two may be one array. */
    void forward(double[] b, double[] x);

    /** x = (G + U)^-1 b. The two may be one array. */
    void backward(double[] b, double[] x);
}
