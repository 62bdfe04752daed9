package org.krylane.multigrid.structured;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.multigrid.AlgebraicMethod;
import org.krylane.multigrid.CycleType;
import org.krylane.multigrid.Multigrid;
import org.krylane.multigrid.smoother.Smoothers;
import org.krylane.operator.Context;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.recipe.Settings;

/**
 * The fast path for five- and seven-point matrices: levels in floats with red-black Gauss-Seidel, coarsened by boxes
 * for as long as that is safe. The last of them hands over to pairwise aggregation in doubles. In a rough medium that
 * is the first, so the finest level still smooths at full speed.
 *
 * @param scale the power of two that brings the entries of every level into the range of floats
 * @param sweeps the pairs of half-sweeps each way
 * @param algebraic the method for the levels under the last grid
 */
public record GridMethod(
        Context context, boolean symmetric, double scale, int sweeps, CycleType cycle, AlgebraicMethod algebraic) {
    /** Smaller levels gain nothing from vectors. */
    static final int SMALLEST = 600;

    public static GridMethod of(SystemMatrix finest, double scale, Settings settings, AlgebraicMethod algebraic) {
        return new GridMethod(
                finest.context(),
                finest.isSymmetric(),
                scale,
                sweeps(settings),
                CycleType.of(settings, CycleType.W),
                algebraic);
    }

    public static int sweeps(Settings settings) {
        return settings.get(Smoothers.SWEEPS) == 0 ? 2 : settings.get(Smoothers.SWEEPS);
    }

    /** The multigrid for a matrix, or null if the matrix or the settings do not allow the fast path. */
    public static @Nullable Operator setUp(SystemMatrix system, Settings settings, AlgebraicMethod algebraic) {
        boolean wanted = system.size() >= SMALLEST && Smoothers.isGaussSeidel(settings);
        GridMatrix a = wanted ? system.structure().gridMatrix() : null;
        if (a == null) {
            Grid near = wanted ? nearGridOf(system) : null;
            return near == null ? null : setUpNear(system, near, settings, algebraic);
        }
        GridSurvey survey = new GridSurvey(system.team(), a);
        if (Semicoarsening.isNeeded(a, survey) && !settings.isSet(CycleType.PARAMETER)) {
            return Semicoarsening.of(system.team(), a, survey);
        }
        if (!survey.fitsFloats()) {
            return null;
        }
        GridLevel finest = new GridLevel(of(system, survey.scale(), settings, algebraic), a, survey, system);
        // Over aggregates, a cycle is too slow to run without a Krylov method.
        return finest.hasBoxes()
                ? new GridMultigrid(finest, system.isSymmetric())
                : new Multigrid(finest, system.isSymmetric());
    }

    /**
     * The grid under a matrix with a few other entries, or null. Those are moved to the diagonal or lagged, which is
     * harmless only where each row balances its diagonal entry, as in diffusion.
     */
    public static @Nullable Grid nearGridOf(SystemMatrix system) {
        return system.properties().hasBalancedRows() ? system.structure().nearGrid() : null;
    }

    /** The same for a matrix that has a grid under it, by way of a {@link NearGrid}. */
    private static @Nullable Operator setUpNear(
            SystemMatrix system, Grid grid, Settings settings, AlgebraicMethod algebraic) {
        Team team = system.team();
        boolean symmetric = system.isSymmetric();
        boolean bordered = grid.cells() < system.size();
        BorderedGrid.Border border = bordered ? BorderedGrid.Border.of(system.csr(), grid.cells(), symmetric) : null;
        if (bordered && border == null) {
            return null;
        }
        NearGrid near = new NearGrid(
                team, grid, Objects.requireNonNull(system.structure().mostDiagonals()), symmetric);

        GridLevel.Values values = near.finish(team);
        Operator cells;
        if (values.links().count() == 0 && Semicoarsening.isNeeded(values.a(), values.survey())) {
            cells = Semicoarsening.of(team, values.a(), values.survey());
        } else if (values.survey().fitsFloats()) {
            GridLevel finest = new GridLevel(of(system, values.survey().scale(), settings, algebraic), values, true);
            boolean alone = near.isExact() && border == null && finest.hasBoxes();
            cells = alone ? new GridMultigrid(finest, symmetric) : new Multigrid(finest, symmetric);
        } else {
            return null;
        }
        return border == null
                ? cells
                : new BorderedGrid(team, border, cells, values.survey().isFloating());
    }

    public Team team() {
        return context.team();
    }
}
