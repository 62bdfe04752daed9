package org.krylane.kernels.sweep;

import java.util.function.IntConsumer;
import org.krylane.kernels.matrix.Csr;

/**
 * Gauss-Seidel sweeps on a copy of a matrix in floats, with the same bits on any number of threads. A row with no
 * diagonal entry keeps its unknown at 0.
 */
public abstract sealed class GaussSeidelSweeps
        permits ColouredRelaxation, BlockRelaxation, BlockRelaxation.OnMultivectors {
    final Subdomains subdomains;
    private double[] b = {};
    private double[] x = {};
    private double[] out = {};
    private Pass pass = Pass.FROM_ZERO;
    private final IntConsumer task = this::runBound;

    GaussSeidelSweeps(Subdomains subdomains) {
        this.subdomains = subdomains;
    }

    /** Runs a pass on one subdomain. The passes that relax take x as {@code out}. */
    abstract void run(int subdomain, Pass pass, double[] b, double[] x, double[] out);

    /** Takes new values on the same pattern, in place. */
    public abstract void refill(Csr a);

    /** The same sweeps on multivectors. They share the values with these. */
    public abstract GaussSeidelSweeps forMultivectors();

    /** A forward sweep from x = 0, which reads half of the matrix. */
    public final void forwardFromZero(double[] b, double[] x) {
        run(Pass.FROM_ZERO, b, x, x);
    }

    /** r = b - A x just after {@link #forwardFromZero}, which reads the other half. */
    public final void residualOfFirstSweep(double[] x, double[] r) {
        run(Pass.FIRST_RESIDUAL, b, x, r);
    }

    /** y = A x. */
    public final void multiply(double[] x, double[] y) {
        run(Pass.PRODUCT, b, x, y);
    }

    /** One sweep on x. */
    public final void sweep(double[] b, double[] x, boolean forward) {
        run(forward ? Pass.FORWARD : Pass.BACKWARD, b, x, x);
    }

    private void run(Pass pass, double[] b, double[] x, double[] out) {
        this.pass = pass;
        this.b = b;
        this.x = x;
        this.out = out;
        if (pass == Pass.FIRST_RESIDUAL || pass == Pass.PRODUCT) {
            subdomains.forEach(task);
        } else {
            subdomains.sweep(task, pass != Pass.BACKWARD);
        }
    }

    private void runBound(int subdomain) {
        run(subdomain, pass, b, x, out);
    }
}
