package org.krylane.direct;

import java.util.stream.IntStream;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.ordering.Matching;
import org.krylane.ordering.PivotPairs;
import org.krylane.ordering.Scaling;
import org.krylane.recipe.Parameter;

/**
 * L D L' of a symmetric matrix in a scaling that the caller has chosen. The solver's own would make a small diagonal
 * block large, and take its pivots there. That is stable, but in an augmented system it forms the normal equations.
 */
public final class ScaledFactors {
    private final FrontalFactors factors;
    private final int size;

    /** Factors diag(scale) A diag(scale), whose entries should be at most about 1. */
    public ScaledFactors(String name, Team team, Csr a, double[] scale, SymbolicFactorisation.Counts check) {
        size = a.rows();
        int[] partners = IntStream.range(0, size).toArray();
        Csr scaled = a.scaled(scale, scale);
        if (PivotPairs.areNeeded(scaled)) {
            partners = Matching.of(team, scaled).rowOfColumn();
        }
        Scaling units = new Scaling(scale.clone(), scale.clone(), partners);
        SymbolicFactorisation.Options options = new SymbolicFactorisation.Options(true, Parameter.AUTO, true, units);
        SymbolicFactorisation symbolic = new SymbolicFactorisation(team, a, options, units, check);
        factors = new FrontalFactors(name, a, symbolic, Pivoting.SYMMETRIC, Precision.DOUBLE).factor(a);
    }

    /** x = A^-1 x. */
    public void solve(double[] x) {
        factors.apply(x, x);
    }

    /** The diagonal of the inverse, which nothing checks. */
    public double[] inverseDiagonal() {
        Csr diagonal = Csr.ofDiagonal(new double[size]);
        factors.invert(diagonal);
        return diagonal.value();
    }
}
