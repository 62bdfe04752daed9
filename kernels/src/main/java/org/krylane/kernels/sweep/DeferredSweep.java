package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/** A {@link RowSweep} that becomes a {@link GeneralSweep} once its solves have cost what that takes to build. */
final class DeferredSweep implements Sweep {
    private static final int SOLVES = 16;

    private final Team team;
    private Sweep inUse;
    private int solves;

    DeferredSweep(Team team, RowSweep first) {
        this.team = team;
        inUse = first;
    }

    @Override
    public void solve(double[] b, double[] x) {
        if (solves < SOLVES && ++solves == SOLVES && inUse instanceof RowSweep rows) {
            inUse = rows.fastest(team);
        }
        inUse.solve(b, x);
    }

    @Override
    public void refill(Csr triangle, double @Nullable [] scale) {
        inUse.refill(triangle, scale);
    }

    @Override
    public String description() {
        return inUse.description();
    }

    @Override
    public long bytes() {
        return inUse.bytes();
    }
}
