package org.krylane.flow.darcy;

import java.util.Arrays;
import java.util.Map;
import org.krylane.catalog.Inner;
import org.krylane.flow.outer.AssembledSolve;
import org.krylane.flow.outer.OuterIteration.Round;
import org.krylane.flow.settings.FlowSettings;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.krylov.InnerSolve;
import org.krylane.multigrid.amg.Amg;
import org.krylane.operator.Context;
import org.krylane.operator.Description;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.MatrixFree;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.Jacobi;
import org.krylane.ranks.Resource;
import org.krylane.recipe.Settings;

/**
 * A set-up method for the pressures. The default is Schur complement reduction (Benzi, Golub and Liesen (2005)): the
 * flexible conjugate gradients of Notay (2000) on G' A^-1 G, with multigrid on G' diag(A)^-1 G.
 *
 * @param estimator turns an imbalance into the error of the pressures, roughly. Only multigrid can, whatever the method
 * @param solver what the round holds besides
 */
record DarcyMethod(Round round, Operator estimator, Resource solver) implements Resource {
    /** Another method leaves errors of which one multigrid cycle may find only a tenth. */
    private static final int ESTIMATING_STEPS = 5;

    static DarcyMethod of(Context context, MixedSystem system, FlowSettings settings) {
        SystemMatrix approximation =
                SystemMatrix.of(context, system.approximateSchur()).assume(true);
        if (settings.isDefault()) {
            Operator m = withIslands(settings.inner(), approximation, system);
            return m.closeIfFails(() -> settings.hasMultigrid()
                    ? new DarcyMethod(conjugateGradients(approximation, system, m), m, () -> {})
                    : new DarcyMethod(
                            conjugateGradients(approximation, system, m), estimator(approximation, system), m));
        }
        if (system.faces.stream()
                .allMatch(across -> Arrays.stream(across.diagonal).allMatch(entry -> entry == 0))) {
            Operator none = new Inner(Jacobi.NONE, Map.of()).setUp(approximation);
            return new DarcyMethod(conjugateGradients(approximation, system, none), none, () -> {});
        }
        Operator estimator = estimator(approximation, system);
        MixedMatrix mixed = MixedMatrix.of(system);
        AssembledSolve solve = new AssembledSolve(
                SystemMatrix.of(context, mixed.matrix()).with(Description.splitAt(mixed.fluxes())), settings);
        return new DarcyMethod(mixed.round(solve), estimator, solve::close);
    }

    private static Operator estimator(SystemMatrix approximation, MixedSystem system) {
        Operator m = withIslands(new Inner(Amg.RECIPE, Map.of()), approximation, system);
        return InnerSolve.of(exact(approximation, system), ConjugateGradient.FCG, m, 0, ESTIMATING_STEPS);
    }

    private static Operator withIslands(Inner inner, SystemMatrix approximation, MixedSystem system) {
        Operator m = inner.setUp(approximation);
        return m.closeIfFails(() -> Islands.addTo(m, approximation, system));
    }

    private static Round conjugateGradients(SystemMatrix approximation, MixedSystem system, Operator m) {
        return Round.of(ConjugateGradient.FCG.factory().setUp(exact(approximation, system), m, Settings.DEFAULTS));
    }

    @Override
    public void close() {
        estimator.close();
        solver.close();
    }

    /** The exact Schur complement, as a system. */
    private static LinearSystem exact(SystemMatrix approximation, MixedSystem system) {
        return MatrixFree.of(approximation.context(), approximation.ranks(), approximation.size(), system);
    }
}
