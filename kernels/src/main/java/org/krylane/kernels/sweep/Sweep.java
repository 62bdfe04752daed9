package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.team.Team;

/**
 * Solves with a triangular matrix: x[i] = scale[i] (b[i] - the sum of t[i][j] x[j]), for a strict triangle t. A sweep
 * may go on reading the triangle and the scales that it was last given.
 */
public interface Sweep {
    /** Solves for x, which may be b. */
    void solve(double[] b, double[] x);

    /** Takes a triangle of the same pattern, and its scale, in place. Solves then give the bits of a new sweep. */
    void refill(Csr triangle, double @Nullable [] scale);

    /** How the triangle is stored. */
    String description();

    /** The bytes of matrix data that one solve reads. */
    long bytes();

    /** A forward sweep with a strictly lower triangle. A null scale stands for ones. */
    static Sweep forward(Team team, Csr lower, double @Nullable [] scale) {
        return of(team, lower, scale, true, false);
    }

    /** A backward sweep with a strictly upper triangle. A null scale stands for ones. */
    static Sweep backward(Team team, Csr upper, double @Nullable [] scale) {
        return of(team, upper, scale, false, false);
    }

    /** Either kind, for a triangle that may serve only a few solves. One of its later solves may allocate. */
    static Sweep deferred(Team team, Csr triangle, double @Nullable [] scale, boolean forward) {
        return of(team, triangle, scale, forward, true);
    }

    private static Sweep of(Team team, Csr triangle, double @Nullable [] scale, boolean forward, boolean deferred) {
        Diagonals diagonals = Diagonals.find(team, triangle);
        if (diagonals != null && DiagonalSweep.suits(diagonals)) {
            return new DiagonalSweep(SweepKernels.BEST, team, diagonals, scale, forward);
        }
        RowSweep rows = new RowSweep(triangle, scale, forward);
        return deferred ? new DeferredSweep(team, rows) : rows.fastest(team);
    }
}
