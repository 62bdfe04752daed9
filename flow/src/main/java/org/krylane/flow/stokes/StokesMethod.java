package org.krylane.flow.stokes;

import java.util.Arrays;
import java.util.function.Function;
import org.krylane.flow.cells.BlockSolve;
import org.krylane.flow.cells.CellHierarchy;
import org.krylane.flow.cells.CellMatrices;
import org.krylane.flow.outer.AssembledSolve;
import org.krylane.flow.outer.OuterIteration.Round;
import org.krylane.flow.settings.FlowSettings;
import org.krylane.kernels.cells.CellMatrix;
import org.krylane.krylov.Gmres;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.Context;
import org.krylane.operator.Description;
import org.krylane.operator.MatrixFree;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.recipe.Recipe;

/**
 * A set-up method for the whole system, whose mass equations it has multiplied by a weight. The default is the flexible
 * GMRES of Saad (1993) with {@link StokesPreconditioner}.
 *
 * @param roundLength the iterations between two looks at the true residual
 */
record StokesMethod(Operator operator, double massWeight, int roundLength, Round round, Runnable close) {
    /** Memory goes to the bases, so they are short and in floats. */
    private static final int RESTART = 10;

    static StokesMethod of(Context context, StokesSystem system, FlowSettings settings) {
        if (system.level.ranks.areSeveral()
                && settings.isDefault()
                && !settings.options().isEmpty()) {
            throw new IllegalArgumentException("across ranks, the default method of Stokes flow takes no options");
        }
        return settings.isDefault() || system.pores.count() == 0
                ? flexible(context, system, settings)
                : assembled(context, system, settings);
    }

    private static StokesMethod flexible(Context context, StokesSystem system, FlowSettings settings) {
        Function<CellMatrix, BlockSolve> cycles = settings.options().isEmpty() || system.pores.count() == 0
                ? new CellHierarchy(context.team(), system.level, system.pores.grid, system.voxel)::cycle
                : a -> BlockSolve.general(context, system.level, a, settings.inner());
        StokesPreconditioner m = new StokesPreconditioner(context, system, cycles);
        Operator operator = system.operator(m.massWeight());
        Recipe<MethodFactory> recipe = Gmres.FGMRES.with(Gmres.RESTART, RESTART).with(Gmres.BASIS, "float");
        Iteration gmres = m.closeIfFails(() -> recipe.factory()
                .setUp(MatrixFree.of(context, system.level.ranks, system.size(), operator), m, recipe.settings()));
        return new StokesMethod(operator, m.massWeight(), RESTART, Round.of(gmres), m::close);
    }

    private static StokesMethod assembled(Context context, StokesSystem system, FlowSettings settings) {
        int[] unknowns = CellMatrices.unknowns(system.level, 4, i -> system.volume(i) > 0);
        SystemMatrix a = SystemMatrix.of(context, system.assemble(unknowns))
                .with(Description.on(system.level.lattice(unknowns)));
        AssembledSolve solve = new AssembledSolve(a, settings);
        Round round = (b, x, r, norm, outer) -> {
            double[] correction =
                    solve.solve(Arrays.stream(unknowns).mapToDouble(i -> r[i]).toArray(), outer);
            for (int i = 0; i < unknowns.length; i++) {
                x[unknowns[i]] += correction[i];
            }
        };
        return new StokesMethod(system.operator(1), 1, Integer.MAX_VALUE, round, solve::close);
    }
}
