package org.krylane.leastsquares;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.Checks;
import org.krylane.ranks.Ranks;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Progress;
import org.krylane.stopping.Termination;

/**
 * Least squares by {@link Lsmr} on B = [W A; D I] C, restarted from the true residual until that passes. C scales the
 * columns. It changes which answer is the shortest, so it is the identity unless A is known to have full rank.
 */
final class IterativeFit {
    static final String NAME = "lsmr";

    /** With no tolerance, an answer is done at this error, or else once it stops gaining below the next. */
    private static final double ROUNDING = 1e-14;

    private static final double STALLED = 1e-9;

    /** The recurrences only estimate the error, and know nothing of the units, so they aim at this share of it. */
    private static final double MARGIN = 0.1;

    /**
     * A trial solves to this tolerance, and must then have found its answer, or be off by a null vector, to the next.
     */
    private static final double TRIAL = 1e-13;

    private static final double FOUND = 1e-9;

    /** No row counts as more than this many times the lightest tenth, whose part in the gradient it would hide. */
    private static final double HEAVY = 1e3;

    private final Design design;
    private final double[] scale;
    private final double strongest;
    private final Lsmr lsmr;
    private final double[] tall;
    private final double[] wide;
    private final double[] rhs;
    private final double[] change;

    IterativeFit(Design design, double @Nullable [] columnScale) {
        this.design = design;
        scale = new double[design.columns()];
        Arrays.setAll(scale, j -> columnScale == null ? 1 : columnScale[j]);
        double[] strengths = IntStream.range(0, design.rows())
                .mapToDouble(i -> design.weights()[i] * design.rowSizes()[i])
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        strongest = strengths.length == 0 ? 1 : HEAVY * strengths[strengths.length / 10];
        tall = new double[design.rows()];
        wide = new double[design.columns()];
        change = new double[design.columns()];
        rhs = new double[Math.addExact(design.rows(), design.damping() == 0 ? 0 : design.columns())];
        lsmr = new Lsmr(design.team(), rhs.length, wide.length, this::multiply, this::multiplyTransposed);
    }

    private void multiply(double[] v, double[] image) {
        Arrays.setAll(wide, j -> scale[j] * v[j]);
        design.forward().apply(wide, tall);
        stack(tall, 1, wide, image);
    }

    /** out = [W r; sign D x]. */
    private void stack(double[] r, double sign, double[] x, double[] out) {
        double[] w = design.weights();
        for (int i = 0; i < r.length; i++) {
            out[i] = w[i] * r[i];
        }
        for (int j = 0; j < out.length - r.length; j++) {
            out[r.length + j] = sign * design.damping() * x[j];
        }
    }

    private void multiplyTransposed(double[] u, double[] image) {
        double[] w = design.weights();
        for (int i = 0; i < tall.length; i++) {
            tall[i] = w[i] * u[i];
        }
        design.backward().apply(tall, image);
        boolean damped = u.length > tall.length;
        for (int j = 0; j < image.length; j++) {
            image[j] = scale[j] * (image[j] + (damped ? design.damping() * u[tall.length + j] : 0));
        }
    }

    /** Writes the answer over x. A tolerance of 0 asks for all that rounding allows. */
    Fit solve(double[] b, double[] x, double tolerance, Controls controls) {
        Progress progress = new Progress(controls, Ranks.ALONE);
        progress.startSolve(1, 1, 0);
        Arrays.fill(x, 0);
        Termination end = iterate(b, x, tolerance, progress);
        return new Fit(end, NAME, progress.iterations(), false);
    }

    /**
     * Each correction's true product is taken from the last residual. That of the rounded x would have a new rounding
     * error each time, whose gradient would hide the rest. This way the first is kept, as if it were a part of b.
     */
    private Termination iterate(double[] b, double[] x, double tolerance, Progress progress) {
        double wanted = tolerance == 0 ? ROUNDING : tolerance;
        double aim = MARGIN * wanted;
        double least = Double.POSITIVE_INFINITY;
        double[] r = b;
        for (int idle = 0; ; ) {
            double error = error(b, r, x);
            idle = error < least / 2 ? 0 : idle + 1;
            if (error <= wanted || (idle > 0 && tolerance == 0 && error <= STALLED)) {
                return Termination.CONVERGED;
            }
            Termination interruption = Double.isNaN(error) ? Termination.BREAKDOWN : progress.interruption();
            if (interruption != null || idle == 2) {
                return interruption != null ? interruption : Termination.STAGNATED;
            }
            aim = least == Double.POSITIVE_INFINITY ? aim : Math.max(aim * wanted / error, Math.ulp(1.0));
            least = Math.min(least, error);
            stack(r, -1, x, rhs);
            progress.startRun(1, aim, Integer.MAX_VALUE, 1.0);
            lsmr.run(rhs, change, design.weightedNorm(b), progress);
            if (!Double.isFinite(Checks.largest(change))) {
                return Termination.BREAKDOWN;
            }
            Arrays.setAll(change, j -> scale[j] * change[j]);
            Arrays.setAll(x, j -> x[j] + change[j]);
            r = design.residual(r, change);
        }
    }

    /**
     * The gradient as a share of its terms, or the residual as a share of b if that is less. Rows and columns count in
     * their own units too, so that heavy ones do not hide the others.
     */
    private double error(double[] b, double[] r, double[] x) {
        double[] w = design.weights();
        double[] sizes = design.rowSizes();
        double[] units = design.units();
        double[] g = design.gradient(r, x);
        double d = design.damping();
        double damped = d * Design.norm(x);
        double gradient = Design.norm(g.length, j -> g[j] * units[j]);
        double terms = Design.norm(
                        r.length,
                        i -> sizes[i] == 0 ? 0 : square(Math.min(w[i] * sizes[i], strongest)) * r[i] / sizes[i])
                + d * d * Design.norm(x.length, j -> x[j] * units[j])
                + Math.min(1, strongest) * damped;
        double plain = Math.hypot(design.weightedNorm(r), damped) / design.weightedNorm(b);
        return gradient == 0 ? 0 : Math.min(gradient / terms, Math.max(plain, design.rowSize(r) / design.rowSize(b)));
    }

    private static double square(double value) {
        return value * value;
    }

    /**
     * Solves a problem whose answer is known, to see whether so many iterations get every direction right. With
     * damping, the answer e belongs to the right-hand side [W A e; D e].
     */
    Trial.Verdict tryOut(Controls controls) {
        double[] e = design.probe(0);
        stack(design.times(e), 1, e, rhs);
        Progress progress = new Progress(controls, Ranks.ALONE);
        progress.startSolve(1, 1, 0);
        progress.startRun(1, TRIAL, Integer.MAX_VALUE, 1.0);
        lsmr.run(rhs, change, Design.norm(rhs), progress);
        double start = design.size(e);
        Arrays.setAll(e, j -> e[j] - scale[j] * change[j]);
        if (design.size(e) <= FOUND * start) {
            return Trial.Verdict.FULL_RANK;
        }
        return design.defect(e) <= FOUND ? Trial.Verdict.DEFICIENT : Trial.Verdict.TOO_COARSE;
    }
}
