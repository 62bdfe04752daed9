package org.krylane.multigrid.smoother;

import java.util.List;
import org.krylane.krylov.InnerSolve;
import org.krylane.krylov.Spectrum;
import org.krylane.multigrid.Smoother;
import org.krylane.operator.DiagonalOperator;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.precond.Spai;
import org.krylane.precond.ZebraLines;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Settings;

/** The smoothers that a user can name. */
public final class Smoothers {
    public static final Parameter<String> KIND = Parameter.choice(
            "smoother",
            List.of("gauss-seidel", "chebyshev", "spai", "ilu", "lines"),
            "transport with no grid gets ilu unless this is set; lines is gauss-seidel on levels that are no grid");
    public static final Parameter<Integer> SWEEPS = Parameter.integer(
            "sweeps", 0, 0, 20, "smoothing steps each way; 0 is two on the grid fast path and else one");

    private Smoothers() {}

    /** Whether the settings leave the smoother at Gauss-Seidel, the only one that has a form for grids. */
    public static boolean isGaussSeidel(Settings settings) {
        return settings.get(KIND).equals(KIND.fallback());
    }

    /** Whether they also leave it at one sweep each way, as slices have it. */
    public static boolean isOneGaussSeidelSweep(Settings settings) {
        return isGaussSeidel(settings) && settings.get(SWEEPS) <= 1;
    }

    public static boolean runsAcrossRanks(Settings settings) {
        return isGaussSeidel(settings) || settings.get(KIND).equals("ilu");
    }

    public static Smoother of(SystemMatrix a, Settings settings) {
        int sweeps = Math.max(1, settings.get(SWEEPS));
        return switch (settings.get(KIND)) {
            case "chebyshev" -> new Relaxation(a, level -> chebyshev(level, sweeps + 1), 1);
            case "spai" -> new Relaxation(a, Spai::smoother, sweeps);
            case "ilu" -> new Relaxation(a, IncompleteFactorisation::smoother, sweeps);
            case "lines" ->
                a.structure().grid() == null
                        ? new GaussSeidel(a, sweeps)
                        : new Relaxation(a, level -> PreconditionerFactory.setUp(ZebraLines.RECIPE, level), sweeps);
            default -> a.ranks().areSeveral() ? new HybridGaussSeidel(a, sweeps) : new GaussSeidel(a, sweeps);
        };
    }

    /**
     * A polynomial in D^-1 A that damps the upper nine tenths of its spectrum (Adams, Brezina, Hu and Tuminaro (2003)).
     */
    private static Operator chebyshev(SystemMatrix a, int degree) {
        double[] inverse = Jacobi.invert(a.diagonal());
        Operator jacobi = new DiagonalOperator(a.space(), inverse);
        double upper = Math.min(
                Spectrum.gershgorin(a.csr(), inverse).upper(),
                1.1 * Spectrum.estimate(a, jacobi, 12).upper());
        return InnerSolve.chebyshev(a, jacobi, new Spectrum(upper / 10, upper), degree);
    }
}
