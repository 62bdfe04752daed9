package org.krylane.direct;

import java.util.Arrays;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.ordering.Scaling;

/**
 * The last resort for a singular matrix, whose own factors may have lost the wrong equation. With B for the scaled
 * matrix and a tiny d, it factors the left side of
 *
 * <pre>
 * [ d I    B  ] [s]   [b]
 * [  B'  -d I ] [x] = [0]
 * </pre>
 *
 * which is never singular. Then x minimises ||b - B x||^2 + d^2 ||x||^2, and refinement removes the effect of d.
 */
public final class RegularisedInverse {
    /** Near the root of the rounding error, which balances its growth by 1 / d against the directions that are lost. */
    private static final double D = 0x1p-30;

    private final Scaling scaling;
    private final FrontalFactors factors;
    private final double[] both;

    /** Factors for B = diag(rows) A diag(columns), whose entries should be at most about 1. */
    public RegularisedInverse(Team team, Csr a, Scaling scaling) {
        this.scaling = scaling;
        double[] diagonal = new double[a.rows()];
        Arrays.fill(diagonal, D);
        Csr shift = Csr.ofDiagonal(diagonal);
        Csr whole = CheckedMatrix.saddlePoint(
                        shift, a.scaled(scaling.rows(), scaling.columns()).transpose(), shift)
                .csr();
        SymbolicFactorisation symbolic = new SymbolicFactorisation(
                team, whole, new SymbolicFactorisation.Options(true, "auto", true), (entries, work) -> {});
        factors = new FrontalFactors("the least answer", whole, symbolic, Pivoting.SYMMETRIC, Precision.DOUBLE)
                .factor(whole);
        both = new double[whole.rows()];
    }

    /** Adds to x the least change that removes a residual. */
    public void correct(double[] r, double[] x) {
        Arrays.setAll(both, i -> i < r.length ? scaling.rows()[i] * r[i] : 0);
        factors.apply(both, both);
        Arrays.setAll(x, j -> x[j] + scaling.columns()[j] * both[r.length + j]);
    }
}
