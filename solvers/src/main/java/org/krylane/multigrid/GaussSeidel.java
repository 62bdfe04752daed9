package org.krylane.multigrid;

import org.krylane.kernels.sweep.CsrRelaxation;
import org.krylane.operator.Problem;

/**
 * Gauss-Seidel, forward on the way down and backward on the way up. A large level is cut into fixed subdomains that
 * sweep independently, each seeing the others' old values. That lets threads share the work and get the same bits.
 */
final class GaussSeidel implements Smoother {
    private final CsrRelaxation relaxation;
    private final int sweeps;

    GaussSeidel(Problem level, int sweeps) {
        this.relaxation = new CsrRelaxation(level.team(), level.matrix("gauss-seidel"));
        this.sweeps = sweeps;
    }

    @Override
    public void presmooth(double[] b, double[] x, double[] r) {
        relaxation.forwardFromZero(b, x);
        if (sweeps == 1) {
            relaxation.residualOfFirstSweep(x, r);
            return;
        }
        for (int sweep = 1; sweep < sweeps; sweep++) {
            relaxation.sweep(b, x, r, true);
        }
        relaxation.residual(b, x, r);
    }

    @Override
    public void postsmooth(double[] b, double[] x, double[] r) {
        for (int sweep = 0; sweep < sweeps; sweep++) {
            relaxation.sweep(b, x, r, false);
        }
    }
}
