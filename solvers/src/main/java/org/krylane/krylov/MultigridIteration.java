package org.krylane.krylov;

import java.util.function.Supplier;
import org.krylane.operator.Lazy;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.operator.StandaloneMultigrid;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;

/**
 * Multigrid as a solver in its own right, as in Trottenberg, Oosterlee and Schüller (2001), inside iterative
 * refinement, as in Moler (1967). Each round is
 *
 * <pre>
 * solve A e = r to about five digits, by multigrid cycles in floats
 * x += e,  r = b - A x, in doubles
 * </pre>
 *
 * <p>Use it on grids where multigrid converges fast. A Krylov iteration moves five times the bytes of such a cycle and
 * gains little more, so a Krylov method takes over only when the cycles are slow. One cycle counts as one iteration.
 */
public final class MultigridIteration implements KrylovIteration {
    public static final Recipe<MethodFactory> RECIPE = Recipe.of(
            "cycles",
            "amg's cycles on a grid by themselves, in floats; fcg or fgmres takes over if they are slow",
            (system, m, settings) -> new MultigridIteration(system, m),
            Property.FLEXIBLE);

    /** The share of the residual that a cycle may leave before flexible CG, or the costlier FGMRES, would be faster. */
    private static final double SLOW_FOR_CG = 0.35;

    private static final double SLOW_FOR_GMRES = 0.6;

    /** A round ends when this share of the residual is left, since floats hold little more. */
    private static final double ROUND = 1e-5;

    private final LinearSystem system;
    private final Operator m;
    private final double slow;
    private final Supplier<Iteration> krylov;

    private MultigridIteration(LinearSystem system, Operator m) {
        this.system = system;
        this.m = m;
        boolean symmetric = system.isSymmetric() && m.isSymmetric();
        slow = symmetric ? SLOW_FOR_CG : SLOW_FOR_GMRES;
        Recipe<MethodFactory> successor = symmetric ? ConjugateGradient.FCG : Gmres.FGMRES;
        krylov = Lazy.of(() -> successor.factory().setUp(system, m, successor.settings()));
    }

    @Override
    public void run(double[] b, double[] x, double[] r, double norm, Monitor monitor) {
        double current = norm;
        boolean fast = true;
        while (fast && m instanceof StandaloneMultigrid cycles) {
            cycles.begin(r); // e = 0, for A e = r
            int count = round(cycles, current, monitor);
            cycles.end(r); // r = e
            system.space().axpy(1, r, x); // x += e
            if (count == 0) {
                return;
            }
            double before = current;
            current = system.operator().residual(system.space(), b, x, r); // r = b - A x
            if (current <= monitor.target()) {
                return;
            }
            fast = current <= Math.pow(slow, count) * before;
        }
        krylov.get().run(b, x, r, current, monitor);
    }

    @Override
    public boolean keepsOldValues() {
        return true;
    }

    /** Returns how many cycles were run, or 0 if the monitor has ended the run. */
    private int round(StandaloneMultigrid cycles, double norm, Monitor monitor) {
        // The first cycle is not judged: on a smooth right-hand side it shrinks the error, but not the residual.
        double previous = Double.POSITIVE_INFINITY;
        for (int count = 1; ; count++) {
            double estimate = cycles.repeat();
            if (!monitor.proceed(estimate)) {
                return 0;
            }
            if (estimate <= ROUND * norm || estimate > slow * previous) {
                return count;
            }
            previous = estimate;
        }
    }
}
