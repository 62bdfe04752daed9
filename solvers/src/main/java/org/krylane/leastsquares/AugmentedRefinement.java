package org.krylane.leastsquares;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.ExactResidual;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.scalar.RoundingError;
import org.krylane.operator.Probes;

/**
 * Iterative refinement of x and the weighted residual s together, with residuals in twice the precision (Björck
 * (1967)). If it converges, it does so to the exact answer for the caller's entries, whatever the {@link Corrector}:
 *
 * <pre>
 * f = b - W^-2 s - A x,    g = d - A' s + D^2 x
 * </pre>
 *
 * For a least-squares problem d is 0. With b = 0, s is the shortest vector for which A' s = d.
 */
final class AugmentedRefinement {
    /** Each step gains at least half a digit, so this many reach rounding. */
    private static final int MOST_STEPS = 40;

    /** Corrections that no longer shrink must be below this share of the answer. */
    private static final double SETTLED = 1e-6;

    /** The error of another vector may be so many times that of the probe. */
    private static final double SCATTER = 100;

    /** Factors that leave less of an error than this have a condition number far below the precision. */
    private static final double WELL_CONDITIONED = 1e-9;

    final double[] s;
    final double[] x;
    private final Entries entries;
    private final Design design;
    private final Corrector corrector;

    /** The digits of s beyond a double. A corrector would mistake their absence for an error of x. */
    private final double[] tails;

    private final double[] f;
    private final double[] g;
    private int steps;

    /** Starts from x, which it takes over. */
    AugmentedRefinement(Entries entries, Corrector corrector, double[] x) {
        this.entries = entries;
        this.corrector = corrector;
        this.x = x;
        design = entries.design();
        s = new double[design.rows()];
        tails = new double[design.rows()];
        f = new double[design.rows()];
        g = new double[design.columns()];
    }

    int steps() {
        return steps;
    }

    /** Makes one step, where null stands for a zero b or d. Returns the size of the change of x. */
    double step(double @Nullable [] b, double @Nullable [] d) {
        design.team().poll();
        boolean started = Checks.largest(s) > 0;
        boolean first = steps == 0; // its corrector errs by more than a plain residual does
        double[] tail = steps++ > 1 ? tails : null;
        boolean zero = Checks.largest(x) == 0;
        double[] w = design.weights();
        Csr a = entries.a();
        design.team().split(f.length, a.nonzeros(), (from, to) -> {
            for (int i = from; i < to; i++) {
                double given = b == null ? 0 : b[i];
                double residual = -s[i] / w[i] / w[i];
                double rest = given + residual;
                double low = RoundingError.ofSum(given, residual, rest) - (tail == null ? 0 : tail[i] / w[i] / w[i]);
                f[i] = (zero ? rest : first ? rest - a.dot(i, x) : ExactResidual.ofRow(a, i, rest, x)) + low;
            }
        });
        design.team().split(g.length, a.nonzeros(), (from, to) -> {
            for (int j = from; j < to; j++) {
                double given = (d == null ? 0 : d[j]) + design.damping() * design.damping() * x[j];
                g[j] = design.units()[j] == 0
                        ? 0
                        : started ? ExactResidual.ofRow(entries.transpose(), j, given, s) : given;
                g[j] -= tail == null ? 0 : entries.transpose().dot(j, tail);
            }
        });
        corrector.solve(f, g);
        for (int i = 0; i < s.length; i++) {
            double change = f[i] + (tail == null ? 0 : tail[i]);
            double sum = s[i] + change;
            tails[i] = RoundingError.ofSum(s[i], change, sum);
            s[i] = sum;
        }
        Arrays.setAll(x, j -> x[j] + g[j]);
        return design.size(g);
    }

    /**
     * Refines until x is right to rounding, and returns false if it does not settle.
     *
     * @param rate the share of an error that a step is known to leave
     * @param unique whether x is unique. If not, it may drift along a null vector, and only A x is watched
     */
    boolean converge(double @Nullable [] b, double @Nullable [] d, double rate, boolean unique) {
        double least = Double.POSITIVE_INFINITY;
        double change = least;
        double given = b == null ? 0 : design.rowSize(b);
        for (int step = 0, idle = 0; step < MOST_STEPS && idle < 2; step++) {
            double previous = change;
            change = step(b, d);
            change = unique ? change : imageOfChange();
            double size = Math.max(design.size(x), Math.ulp(1.0) * given);
            double left = step == 0 ? 1 : Math.min(1, Math.max(SCATTER * rate, change / previous));
            if (!Double.isFinite(size) || left * change <= Math.ulp(1.0) * size) {
                return Double.isFinite(size) && (rate < WELL_CONDITIONED || isDetermined(given, unique));
            }
            idle = change < least / 2 ? 0 : idle + 1;
            least = Math.min(least, change);
        }
        return change <= SETTLED * Math.max(design.size(x), given) && isDetermined(given, unique);
    }

    private double imageOfChange() {
        return design.rowSize(design.times(g));
    }

    /**
     * Whether x would stay where it is if g were off by as much as twice the precision may leave. Where heavy rows
     * contradict each other, their terms in g can hide all that the light ones say.
     */
    private boolean isDetermined(double given, boolean unique) {
        double[] signs = Probes.random(g.length, 0);
        Arrays.fill(f, 0);
        Arrays.setAll(
                g,
                j -> signs[j]
                        * Math.ulp(1.0)
                        * Math.ulp(1.0)
                        * entries.transpose().absoluteDot(j, s));
        corrector.solve(f, g);
        return (unique ? design.size(g) : imageOfChange()) <= SETTLED * Math.max(design.size(x), given);
    }
}
