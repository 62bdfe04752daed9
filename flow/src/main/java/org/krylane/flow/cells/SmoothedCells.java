package org.krylane.flow.cells;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.cells.CellMatrix;
import org.krylane.kernels.cells.CellSmoother;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.FloatSpace;
import org.krylane.multigrid.CoarseSolver;
import org.krylane.multigrid.Cycle;
import org.krylane.multigrid.KCycle;
import org.krylane.multigrid.Level;
import org.krylane.ranks.Ranks;

/** A level of cells with red-black Gauss-Seidel, over plain aggregates of them. */
final class SmoothedCells implements FloatLevel {
    private final Team team;
    private final Ranks ranks;
    private final long rows;
    private final CellMatrix a;
    private final CellSmoother smoother;

    /** The way down, which is let go once it has been taken, so that the analysis is not kept. */
    private @Nullable CellCoarsening coarsening;

    private @Nullable Function<CellMatrix, FloatLevel> below;
    private CellSmoother.@Nullable Transfer transfer;

    /** With no coarsening no node has a link, and the first sweep is exact. */
    SmoothedCells(
            Team team,
            CellLevel cells,
            CellMatrix a,
            @Nullable CellCoarsening coarsening,
            Function<CellMatrix, FloatLevel> below) {
        this.team = team;
        ranks = cells.ranks;
        rows = cells.globalRows();
        this.a = a;
        this.coarsening = coarsening;
        this.below = coarsening == null ? null : below;
        smoother = new CellSmoother(team, a, cells.ghostsOf(a.lanes()));
    }

    @Override
    public @Nullable Level coarsen() {
        if (coarsening == null || below == null) {
            return null;
        }
        FloatLevel coarse = below.apply(coarsening.coarsen(a));
        transfer = smoother.transfer(coarsening.coarsePlaces(), coarsening.coarse.graph.rows(), coarse.b(), coarse.x());
        coarsening = null;
        below = null;
        return coarse;
    }

    @Override
    public float[] b() {
        return smoother.rhs();
    }

    @Override
    public float[] x() {
        return smoother.iterate();
    }

    @Override
    public void presmooth() {
        smoother.descend();
    }

    @Override
    public void restrict() {
        Objects.requireNonNull(transfer).restrict().run();
    }

    @Override
    public void prolong() {
        Objects.requireNonNull(transfer).prolong().run();
    }

    @Override
    public void postsmooth() {
        if (transfer != null) {
            smoother.ascend();
        }
    }

    @Override
    public double work() {
        return (double) rows;
    }

    @Override
    public CoarseSolver repeat(Cycle cycle) {
        if (transfer == null) {
            return cycle.once();
        }
        FloatSpace space = new FloatSpace(team, a.graph().rows() * a.lanes(), ranks);
        Consumer<float[]> product = y -> {
            smoother.residual(y);
            space.combine(1, b(), -1, y, y);
        };
        return KCycle.of(new KCycle.Equation<>(space, a::newVector, b(), x(), product, true), cycle);
    }
}
