package org.krylane.precond;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.Context;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.Factorisation.Factors;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;

/**
 * Preconditioners of the form M = (G + L) G^-1 (G + U), where A = L + D + U and only the diagonal G is computed (Gurin,
 * Il'in, Kozlov and Kuzmin, (17) and (18)).
 *
 * <p>SSOR takes G = D / omega and divides M by 2 - omega (Saad (2003), chapter 10). It needs no elimination and no
 * pivot can fail, so use it where an incomplete factorisation breaks down.
 *
 * <p>The compensated factorisation takes G = D - (1 - theta) diag(L G^-1 U) - theta diag(L G^-1 U e), for e all ones.
 * On a five- or seven-point grid, theta = 0 is ILU(0), and theta = 1 is the modified factorisation of Gustafsson
 * (1978), for which M e = A e. Use it for diffusion with smooth coefficients, where it needs fewer iterations than
 * ILU(0).
 */
public final class SplitFactorisation {
    public static final Parameter<Double> OMEGA =
            Parameter.real("omega", 1, omega -> omega > 0 && omega < 2, "between 0 and 2", "the relaxation factor");
    public static final Parameter<Double> THETA =
            Parameter.fraction("theta", 0.95, "the share of the dropped fill that is moved to the diagonal");
    public static final Recipe<PreconditionerFactory> SSOR = PreconditionerFactory.recipe(
            "ssor",
            "symmetric successive over-relaxation",
            (system, settings) -> IncompleteFactorisation.inOrder(system, settings, "ssor", a -> ssor(a, settings)),
            OMEGA,
            IncompleteFactorisation.RENUMBER);
    public static final Recipe<PreconditionerFactory> CIF = PreconditionerFactory.recipe(
            "cif",
            "compensated incomplete factorisation; at theta = 1 it keeps the row sums",
            (system, settings) ->
                    IncompleteFactorisation.inOrder(system, settings, "cif", a -> compensated(a, settings)),
            THETA,
            IncompleteFactorisation.RENUMBER);

    /** Compensation may shrink a pivot to this share of its diagonal entry, and no further. */
    private static final double SMALLEST_PIVOT = 1e-8;

    private final Factors factors;

    /** The sums of U's rows while G is computed, and then G^-1. */
    private final double[] work;

    /** For each row, where the search for the next mirror image goes on. */
    private final int[] mirrors;

    /** The analysis: the factors have the matrix's own pattern. */
    private SplitFactorisation(Csr pattern) {
        factors = Factors.onPatternOf(pattern);
        work = new double[pattern.rows()];
        mirrors = new int[pattern.rows()];
    }

    private static Operator ssor(SystemMatrix system, Settings settings) {
        double omega = settings.get(OMEGA);
        return TriangularFactors.of(system, pattern -> {
            SplitFactorisation split = new SplitFactorisation(pattern);
            return a -> split.factorRelaxed(a, omega);
        });
    }

    private static Operator compensated(SystemMatrix system, Settings settings) {
        double theta = settings.get(THETA);
        return TriangularFactors.of(system, pattern -> {
            SplitFactorisation split = new SplitFactorisation(pattern);
            return a -> split.factorCompensated(a, theta);
        });
    }

    /** gain times the inverse of (G + L) G^-1 (G + U), for a given G. It cannot be renewed. */
    public static Operator factors(SystemMatrix system, double[] g, double gain) {
        Factors lu = new SplitFactorisation(system.csr()).factor(system.csr(), g, gain);
        return TriangularFactors.of(system.team(), lu.lower(), lu.pivots(), lu.upper(), system.isSymmetric());
    }

    /** The compensated G for the first rows of a matrix that belongs to the given system. */
    public static double[] compensatedPivots(SystemMatrix system, Csr a, int rows, double theta) {
        double[] g = new double[rows];
        compensate(system.context(), a, a.diagonal(), theta, g, new double[rows], new int[rows]);
        return g;
    }

    private Factors factorRelaxed(SystemMatrix a, double omega) {
        double[] diagonal = a.nonzeroDiagonal("ssor");
        Arrays.setAll(factors.pivots(), i -> diagonal[i] / omega);
        return factor(a.csr(), factors.pivots(), 2 - omega);
    }

    private Factors factorCompensated(SystemMatrix a, double theta) {
        compensate(a.context(), a.csr(), a.nonzeroDiagonal("cif"), theta, factors.pivots(), work, mirrors);
        return factor(a.csr(), factors.pivots(), 1);
    }

    private static void compensate(
            Context context, Csr a, double[] diagonal, double theta, double[] g, double[] upperSum, int[] mirror) {
        int replaced = 0;

        for (int i = 0; i < g.length; i++) {
            context.team().poll(i);
            g[i] = diagonal[i];
            upperSum[i] = 0;
            mirror[i] = a.start()[i + 1];
            for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
                int j = a.index()[k];
                if (j < i) {
                    int at = mirror[j];
                    while (at < a.start()[j + 1] && a.index()[at] < i) {
                        at++;
                    }
                    mirror[j] = at;
                    double back = at < a.start()[j + 1] && a.index()[at] == i ? a.value()[at] : 0;
                    g[i] -= a.value()[k] / g[j] * ((1 - theta) * back + theta * upperSum[j]);
                } else if (j > i) {
                    mirror[i] = Math.min(mirror[i], k);
                    upperSum[i] += a.value()[k];
                }
            }
            if (!Double.isFinite(g[i]) || g[i] / diagonal[i] < SMALLEST_PIVOT) {
                g[i] = diagonal[i];
                replaced++;
            }
        }
        if (replaced > 0) {
            context.note("the compensated factorisation shifted " + replaced
                    + " vanishing pivots back to the matrix's diagonal");
        }
    }

    /** Writes (G + L) G^-1 (G + U) / gain as (I + L G^-1) times (G + U) / gain. g may be the factors' own pivots. */
    private Factors factor(Csr a, double[] g, double gain) {
        Csr lower = factors.lower();
        Csr upper = factors.upper();
        double[] inverse = Jacobi.invert(g, work);
        double inverseGain = 1 / gain;
        for (int i = 0; i < a.rows(); i++) {
            for (int at = lower.start()[i], k = a.start()[i]; at != lower.start()[i + 1]; at++, k++) {
                lower.value()[at] = inverse[a.index()[k]] * a.value()[k];
            }
            for (int at = upper.start()[i], k = a.start()[i + 1] - upper.length(i); k != a.start()[i + 1]; at++, k++) {
                upper.value()[at] = inverseGain * a.value()[k];
            }
            factors.pivots()[i] = g[i] / gain;
        }
        return factors;
    }
}
