package org.krylane.multigrid.smoother;

import org.krylane.kernels.sweep.BlockRelaxation;
import org.krylane.kernels.sweep.ColouredRelaxation;
import org.krylane.kernels.sweep.GaussSeidelSweeps;
import org.krylane.kernels.vector.Space;
import org.krylane.multigrid.Smoother;
import org.krylane.operator.SystemMatrix;

/**
 * Gauss-Seidel: with A = L + D + U, x += (L + D)^-1 (b - A x) on the way down, and the same with U on the way up. If
 * the matrix stores blocks, D is those on the diagonal.
 */
final class GaussSeidel implements Smoother {
    private final GaussSeidelSweeps relaxation;
    private final Space space;
    private final int sweeps;

    GaussSeidel(SystemMatrix level, int sweeps) {
        this(sweepsOf(level), level.space(), sweeps);
    }

    private GaussSeidel(GaussSeidelSweeps relaxation, Space space, int sweeps) {
        this.relaxation = relaxation;
        this.space = space;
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
            relaxation.sweep(b, x, true);
        }
        relaxation.multiply(x, r);
        space.combine(1, b, -1, r, r);
    }

    @Override
    public void postsmooth(double[] b, double[] x, double[] r) {
        for (int sweep = 0; sweep < sweeps; sweep++) {
            relaxation.sweep(b, x, false);
        }
    }

    @Override
    public void multiply(double[] x, double[] y) {
        relaxation.multiply(x, y);
    }

    @Override
    public boolean renew(SystemMatrix level) {
        relaxation.refill(level.csr());
        return true;
    }

    @Override
    public Smoother forMultivectors() {
        return new GaussSeidel(relaxation.forMultivectors(), space.forMultivectors(), sweeps);
    }

    static GaussSeidelSweeps sweepsOf(SystemMatrix level) {
        return level.blockSize() > 1
                ? new BlockRelaxation(level.team(), level.blocks())
                : new ColouredRelaxation(level.team(), level.csr(), !level.isSymmetric());
    }
}
