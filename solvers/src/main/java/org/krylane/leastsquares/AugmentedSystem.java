package org.krylane.leastsquares;

import java.util.Arrays;
import org.krylane.direct.ScaledFactors;
import org.krylane.direct.SymbolicFactorisation;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.ordering.Scaling;
import org.krylane.ranks.Ranks;

/**
 * Factors of the scaled augmented system of Björck (1967):
 *
 * <pre>
 * [alpha W^-2        A      ] [s / alpha]   [    f    ]
 * [    A'      -D^2 / alpha ] [    x    ] = [g / alpha]
 * </pre>
 *
 * With alpha near the smallest singular value of W A, it is no worse conditioned than W A is. The pivoting takes heavy
 * rows as constraints, and the ordering puts long rows last.
 */
final class AugmentedSystem implements Corrector {
    static final String NAME = "augmented";

    /** What a shift subtracts from the second block, once equilibrated: ten times a pivot that counts as zero. */
    private static final double SHIFT = 1e-13;

    private final double alpha;
    private final int rows;
    private final ScaledFactors factors;
    private final double[] both;

    /** A shift keeps the system regular, whatever the rank of A. */
    AugmentedSystem(Entries entries, double alpha, boolean shifted, SymbolicFactorisation.Counts check) {
        this.alpha = alpha;
        Design design = entries.design();
        rows = design.rows();
        both = new double[rows + design.columns()];
        double[] w = design.weights();
        double[] first = new double[rows];
        double[] second = new double[design.columns()];
        Arrays.setAll(first, i -> alpha / w[i] / w[i]);
        Arrays.setAll(second, j -> design.units()[j] == 0 ? 1 : design.damping() * design.damping() / alpha);
        Csr whole = CheckedMatrix.saddlePoint(Csr.ofDiagonal(first), entries.transpose(), Csr.ofDiagonal(second))
                .csr();
        double[] scale = Ranks.join(w, entries.columnScale());
        Arrays.setAll(scale, i -> scale[i] == 0 ? 1 : scale[i]);
        new Scaling(scale, scale.clone(), new int[0]).evenOut(design.team(), whole);
        for (int j = rows; shifted && j < both.length; j++) {
            whole.value()[whole.find(j, j)] -= SHIFT / scale[j] / scale[j];
        }
        factors = new ScaledFactors("the augmented system", design.team(), whole, scale, check);
    }

    @Override
    public void solve(double[] f, double[] g) {
        Arrays.setAll(both, i -> i < rows ? f[i] : g[i - rows] / alpha);
        factors.solve(both);
        Arrays.setAll(f, i -> alpha * both[i]);
        System.arraycopy(both, rows, g, 0, g.length);
    }

    /** The diagonal of (A' W^2 A + D^2)^-1. */
    double[] inverseDiagonal() {
        return Arrays.stream(factors.inverseDiagonal(), rows, both.length)
                .map(entry -> -entry / alpha)
                .toArray();
    }

    @Override
    public String name() {
        return NAME;
    }
}
