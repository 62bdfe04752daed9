package org.krylane.multigrid.classical;

import org.krylane.kernels.matrix.Csr;
import org.krylane.multigrid.Coarsening;
import org.krylane.multigrid.MatrixTransfer;
import org.krylane.multigrid.strength.ClassicalStrength;
import org.krylane.operator.SystemMatrix;

/**
 * Classical algebraic multigrid (Ruge and Stüben (1987)), for one scalar equation: a {@link Splitting} along the strong
 * couplings, and an {@link Interpolation}. It follows anisotropy in any direction, jumps, and the weights of a graph.
 *
 * <p>The finest level is coarsened aggressively if its points have many strong neighbours, as on an isotropic mesh.
 * That takes a third more iterations at half the cost each. Where they have few, it would double the iterations.
 */
public final class ClassicalCoarsening implements Coarsening {
    /** A stretched bilinear element has couplings of a quarter of the largest across its weak direction. */
    public static final double THRESHOLD = 0.3;

    /** Aggressive coarsening must keep at most this share of the points that have strong neighbours. */
    private static final double AGGRESSIVE_SHARE = 0.15;

    private final double threshold;
    private final boolean mayBeAggressive;

    public ClassicalCoarsening(double threshold, boolean mayBeAggressive) {
        this.threshold = threshold;
        this.mayBeAggressive = mayBeAggressive;
    }

    @Override
    public Step coarsen(SystemMatrix a) {
        Csr w = ClassicalStrength.weights(a.team(), a.rows().extended(), threshold);
        boolean[] coarse = mayBeAggressive ? Splitting.aggressive(w) : new boolean[0];
        boolean aggressive = mayBeAggressive && areFew(a, w, coarse);
        coarse = aggressive ? coarse : Splitting.rugeStueben(a.team(), w);
        return new Step(
                aggressive ? "aggressive classical coarsening" : "classical coarsening",
                new MatrixTransfer(a, Interpolation.of(a, w, coarse, aggressive ? 2 : 1), 1),
                new ClassicalCoarsening(threshold, false));
    }

    private static boolean areFew(SystemMatrix a, Csr w, boolean[] coarse) {
        double excess = 0;
        for (int i = 0; i < coarse.length; i++) {
            excess += (coarse[i] ? 1 : 0) - (w.length(i) > 0 ? AGGRESSIVE_SHARE : 0);
        }
        return a.ranks().sum(excess) <= 0;
    }
}
