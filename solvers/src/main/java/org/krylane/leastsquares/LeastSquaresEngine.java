package org.krylane.leastsquares;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.krylane.direct.SymbolicFactorisation;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.simd.Rates;
import org.krylane.kernels.vector.DenseKernels;
import org.krylane.operator.Cancellation;
import org.krylane.ordering.OrderingCosts;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Termination;
import org.krylane.storage.HeapLimit;
import org.krylane.storage.OutOfHeapException;

/**
 * One least-squares problem, set up. It chooses between factors and LSMR, and carries b and x to and from the problem's
 * scale. LSMR is chosen freely only once it has solved a problem whose answer is known.
 */
public final class LeastSquaresEngine {
    /** Fewer iterations seldom solve anything, so a factorisation that takes no longer is not worth a trial. */
    private static final int FEWEST_ITERATIONS = 40;

    /** A trial may take this share of the factorisation that it would save. */
    private static final double TRIAL_SHARE = 0.1;

    /** Factors that take fewer nanoseconds are not worth saving, since they are the more accurate. */
    private static final double CHEAP = 1e8;

    /** What an entry of the normal equations takes to be formed and ordered, in visits and in bytes. */
    private static final double ANALYSIS_VISITS = 40;

    private static final double ANALYSIS_BYTES = 28;

    private final Scaled scaled;
    private final Design design;
    private final double tolerance;
    private final Controls controls;
    private final Cancellation cancellation;
    private final List<String> notes = new ArrayList<>();
    private @Nullable DirectFit direct;
    private @Nullable IterativeFit iterative;
    private boolean deficient;
    private boolean mayFactor;

    /** The most iterations that a trial has had. */
    private int tried;

    /** How the problem is to be solved. */
    public enum Choice {
        AUTO,
        DIRECT,
        LSMR
    }

    /**
     * An answer's account.
     *
     * @param leastNorm whether other answers are known to fit as well
     */
    public record Outcome(Fit fit, boolean leastNorm, double residualNorm, double optimality) {}

    /** Ends a factorisation that LSMR has made needless. */
    private static final class Outrun extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    public LeastSquaresEngine(Scaled scaled, Choice choice, double tolerance, Controls controls) {
        this.scaled = scaled;
        this.tolerance = tolerance;
        this.controls = controls;
        design = scaled.design();
        cancellation = new Cancellation(design.team(), Ranks.ALONE, controls.cancelled());
        Entries entries = scaled.entries();
        if (choice == Choice.DIRECT) {
            factors();
        } else if (entries == null || choice == Choice.LSMR) {
            iterative = new IterativeFit(design, null);
            notes.add("lsmr does not find the rank; if that is deficient, x is the answer of least norm");
        } else {
            choose(entries);
        }
    }

    private DirectFit factors() {
        Entries entries = scaled.entries();
        if (entries == null) {
            throw new UnsuitableMatrixException(
                    "a factorisation needs the matrix's entries, but the operator is matrix-free");
        }
        direct = direct != null ? direct : factor(entries, (count, work) -> {});
        return direct;
    }

    private DirectFit factor(Entries entries, SymbolicFactorisation.Counts check) {
        return cancellation.during(() -> HeapLimit.guard("the factorisation", () -> new DirectFit(entries, check)));
    }

    private void choose(Entries entries) {
        double size = Factors.hasDenseRow(entries) || design.redundancy() < 0
                ? 2.0 * entries.a().nonzeros()
                : NormalEquations.estimateEntries(entries);
        try {
            HeapLimit.require("the factorisation", ANALYSIS_BYTES * size, ANALYSIS_BYTES * size);
            race(entries, ANALYSIS_VISITS * Rates.VISIT * size);
            direct = factor(entries, (count, work) -> {
                HeapLimit.require("the factorisation", Double.BYTES * count, Double.BYTES * count);
                race(entries, OrderingCosts.factorisation(count, work));
            });
        } catch (Outrun e) {
            mayFactor = true;
            notes.add("auto chose lsmr: it solved a trial problem sooner than a factorisation would");
        } catch (OutOfHeapException e) {
            notes.add("auto chose lsmr: " + e.getMessage());
            if (!passesTrial(entries, controls.maxIterations())) {
                iterative = new IterativeFit(design, null);
                notes.add("lsmr did not solve a trial problem, so the rank is unknown,"
                        + " and x may be less accurate than its gradient suggests");
            }
        }
    }

    /** Lets LSMR try for a share of the time that something else would take. */
    private void race(Entries entries, double time) {
        double iteration =
                2 * Rates.INDEXED * entries.a().nonzeros() + Rates.VISIT * 2.0 * (design.rows() + design.columns());
        int budget = (int) Math.min(TRIAL_SHARE * time / iteration, controls.maxIterations());
        if (time > CHEAP && budget >= Math.max(FEWEST_ITERATIONS, 2 * tried) && passesTrial(entries, budget)) {
            throw new Outrun();
        }
    }

    private boolean passesTrial(Entries entries, int budget) {
        tried = budget;
        IterativeFit even = new IterativeFit(design, entries.columnScale());
        Trial.Verdict verdict = even.tryOut(new Controls(budget, (iteration, error) -> {}, controls.cancelled()));
        if (controls.cancelled().getAsBoolean()) {
            throw Ranks.cancelled();
        }
        deficient = verdict == Trial.Verdict.DEFICIENT;
        if (deficient) { // the shortest answer needs the caller's own columns, which must pass too
            even = new IterativeFit(design, null);
            deficient = even.tryOut(new Controls(budget, (iteration, error) -> {}, controls.cancelled())) == verdict;
        }
        iterative = deficient || verdict == Trial.Verdict.FULL_RANK ? even : null;
        return iterative != null;
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Writes the answer over x, unless b is refused. */
    public Outcome solve(double[] b, double[] x) {
        Checks.length("b", b, design.rows());
        Checks.length("x", x, design.columns());
        Checks.apart("b", b, "x", x);
        Checks.largest("b", b);
        double[] w = scaled.givenWeights();
        double[] c = new double[b.length];
        int unit = -scaled.weightExponent();
        double unreached = 0;
        for (int i = 0; i < b.length; i++) {
            if (design.rowSizes()[i] == 0) {
                unreached = Math.hypot(unreached, Math.scalb(w[i], unit) * b[i]);
            } else {
                c[i] = b[i];
            }
        }
        double largest = Checks.largest(c);
        int exponent = largest == 0 ? 0 : -Math.getExponent(largest);
        DenseKernels.scale(Math.scalb(1.0, exponent), c, 0, c.length);
        double[] y = new double[x.length];
        Fit fit = fit(c, y);
        int back = scaled.matrixExponent() - exponent;
        if (!Double.isFinite(Math.scalb(Checks.largest(y), back))) {
            Arrays.fill(y, 0);
            fit = new Fit(Termination.BREAKDOWN, fit.method(), fit.iterations(), fit.deficient());
        }
        Arrays.setAll(x, j -> Math.scalb(y[j], back));
        double[] r = design.residual(c, y);
        double[] g = design.gradient(r, y);
        boolean several = fit.deficient() || deficient || design.redundancy() < 0 || design.hasEmptyColumn();
        return new Outcome(
                fit,
                several && design.damping() == 0,
                Math.hypot(Math.scalb(design.weightedNorm(r), unit - exponent), unreached),
                Math.scalb(Design.norm(g), 2 * unit - exponent - scaled.matrixExponent()));
    }

    private Fit fit(double[] b, double[] x) {
        Fit iterated = iterative == null ? null : iterative.solve(b, x, tolerance, controls);
        if (iterated != null && !(mayFactor && iterated.status() == Termination.STAGNATED)) {
            return iterated;
        }
        try {
            Fit factored = cancellation.during(() -> factors().solve(b, x));
            iterative = null;
            return factored;
        } catch (OutOfHeapException e) {
            mayFactor = false;
            return Objects.requireNonNull(iterated);
        } catch (CancellationException e) {
            return new Fit(Termination.CANCELLED, "none", 0, false);
        }
    }

    /** The diagonal of (A' W^2 A + D^2)^-1. The problem is factored for it, if it has not been. */
    public double[] variances() {
        if (scaled.entries() == null) {
            throw new IllegalStateException("variances need the matrix's entries, but the operator is matrix-free");
        }
        DirectFit factored = factors();
        double[] variances = cancellation.during(() -> HeapLimit.guard("the variances", factored::variances));
        Arrays.setAll(
                variances, j -> Math.scalb(variances[j], 2 * (scaled.matrixExponent() + scaled.weightExponent())));
        return variances;
    }
}
