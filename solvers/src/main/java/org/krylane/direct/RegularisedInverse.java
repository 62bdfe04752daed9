package org.krylane.direct;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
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
final class RegularisedInverse {
    /** Near the root of the rounding error, which balances its growth by 1 / d against the directions that are lost. */
    private static final double D = 0x1p-30;

    /** A row of a smaller size is taken to hold nothing. */
    private static final double SMALLEST = 1e-200;

    private final double[][] scales;
    private final FrontalFactors factors;
    private final double[] both;

    RegularisedInverse(String name, Team team, Csr a, double @Nullable [] rowSizes) {
        Scaling scaling = Scaling.equilibrate(team, a);
        scales = new double[][] {scaling.rows(), scaling.columns()};
        if (rowSizes != null) {
            Arrays.setAll(
                    scales[0], row -> rowSizes[row] > SMALLEST ? 1 / rowSizes[row] : scales[0][row] / Math.ulp(1.0));
            Csr columns = a.scaled(scales[0], scales[1]).transpose();
            Arrays.setAll(
                    scales[1],
                    column -> columns.largest(column) == 0 ? 1 : scales[1][column] / columns.largest(column));
        }
        double[] diagonal = new double[a.rows()];
        Arrays.fill(diagonal, D);
        Csr shift = Csr.ofDiagonal(diagonal);
        Csr whole = CheckedMatrix.saddlePoint(
                        shift, a.scaled(scales[0], scales[1]).transpose(), shift)
                .csr();
        SymbolicFactorisation symbolic = new SymbolicFactorisation(
                team, whole, new SymbolicFactorisation.Options(true, "auto", true), (entries, work) -> {});
        factors = new FrontalFactors(name, whole, symbolic, Pivoting.SYMMETRIC, Precision.DOUBLE).factor(whole);
        both = new double[whole.rows()];
    }

    /** For the transpose, b goes below and s is the answer. */
    void solve(double[] b, double[] x, boolean transposed) {
        int side = transposed ? 1 : 0;
        Arrays.setAll(both, i -> i / b.length == side ? scales[side][i % b.length] * b[i % b.length] : 0);
        factors.apply(both, both);
        Arrays.setAll(x, i -> scales[1 - side][i] * both[(1 - side) * b.length + i]);
    }
}
