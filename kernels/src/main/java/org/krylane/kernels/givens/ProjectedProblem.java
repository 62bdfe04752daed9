package org.krylane.kernels.givens;

/** The small least-squares problem of GMRES, which grows by a column in each iteration. */
public sealed interface ProjectedProblem permits Hessenberg, ComplexHessenberg {
    /** A diagonal entry that is below this share of its column is rounding error. */
    double DEPENDENT = 4 * Math.ulp(1.0);

    void reset(double residualNorm);

    int columns();

    double residualNorm();

    /**
     * Appends a column, which it overwrites: a coordinate for each vector so far, and then the norm of what is left.
     * Refuses one that depends on the others.
     */
    boolean append(double[] h);

    /** Writes the weights of the columns that minimise the residual. */
    void solve(double[] y);
}
