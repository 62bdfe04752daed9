package org.krylane.precond;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.sweep.Sweep;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Operator;

/** A preconditioner that is a forward sweep and then a backward one. */
public record TriangularFactors(Sweep forward, Sweep backward, boolean isSymmetric) implements Operator {
    /** The inverse of (I + L)(D + U), for strict triangles L and U. */
    public static TriangularFactors of(Team team, Csr lower, double[] pivots, Csr upper, boolean symmetric) {
        return new TriangularFactors(
                Sweep.forward(team, lower, null), Sweep.backward(team, upper, Jacobi.invert(pivots)), symmetric);
    }

    @Override
    public void apply(double[] r, double[] z) {
        forward.solve(r, z);
        backward.solve(z, z);
    }
}
