package org.krylane.accuracy;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Lazy;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.SystemMatrix;

/**
 * Decides whether an answer is right. It reads the caller's matrix, b and x, and nothing that was made from them, and
 * it leaves no row out. An iteration's answer must meet a {@link Demand}: the plain test and the {@link ToleranceTest}.
 * That of a complete factorisation must also pass the {@link ComponentwiseTest}. Across ranks, all call it together.
 */
public final class Judge {
    /** The {@link #roundingShare} of an answer whose terms are 1e5 times b. */
    public static final double USUAL_ROUNDING = 1e5 * Math.ulp(1.0);

    private final LinearSystem system;
    private Lazy<Tests> tests;
    private final Lazy<ComponentwiseTest> componentwise;
    private Demand demand = new Demand(0, 0, 0);
    private double[] b = {};
    private double[] x = {};
    private double[] r = {};
    private double norm;
    private boolean refined;

    /** What the tolerance test and the rounding error have come to for this answer, or NaN if nobody has asked. */
    private double excess = Double.NaN;

    private double roundingError = Double.NaN;

    /** For a complex system, {@code a} is the comparison matrix, and the tests see the moduli of the vectors. */
    private record Tests(SystemMatrix a, FieldSums sums, ToleranceTest tolerance) {
        static Lazy<Tests> of(LinearSystem system) {
            return Lazy.of(() -> {
                SystemMatrix given = system.matrix("the judge");
                SystemMatrix a = given.isComplex() ? given.complex().comparison() : given;
                FieldSums sums = new FieldSums(a);
                return new Tests(a, sums, new ToleranceTest(a, sums, new RowTerms(a, sums)));
            });
        }
    }

    /** A system without entries allows only the plain test. */
    public Judge(LinearSystem system) {
        this.system = system;
        tests = Tests.of(system);
        componentwise = Lazy.of(() -> new ComponentwiseTest(system.matrix("the judge")));
    }

    public LinearSystem system() {
        return system;
    }

    /** Says that the matrix has taken new values in place. */
    public void forget() {
        if (system.isComplex()) {
            tests = Tests.of(system);
        } else if (tests.isKnown()) {
            tests.get().sums.forget();
        }
    }

    public void ask(Demand next) {
        demand = next;
        excess = Double.NaN;
    }

    public Demand demand() {
        return demand;
    }

    /** Takes an answer, writes its residual, and returns the norm of that. What follows is about this answer. */
    public double measure(double[] b, double[] x, double[] r) {
        double computed = system.operator().residual(system.space(), b, x, r);
        if (computed == 0 && system instanceof SystemMatrix a) {
            // The terms of a huge x can round to b by chance. Any other residual of theirs would be as large as they
            // are.
            ExactResidual.compute(a.rows(), b, x, r);
            computed = a.space().norm(r);
        }
        return take(b, x, r, computed);
    }

    /** Does the same for x = 0, which it writes. */
    public double measureZero(double[] b, double[] x, double[] r) {
        system.space().zero(x);
        return take(b, x, r, system.space().combineAndNorm(1, b, 0, b, r));
    }

    /**
     * Does the same for the answer that {@link IterativeRefinement} has just passed. Since every row is right to
     * rounding, only the plain test is left.
     */
    public double measureRefined(double[] b, double[] x, double[] r) {
        measure(b, x, r);
        refined = true;
        return norm;
    }

    private double take(double[] b, double[] x, double[] r, double residualNorm) {
        this.b = b;
        this.x = x;
        this.r = r;
        norm = residualNorm;
        refined = false;
        excess = Double.NaN;
        roundingError = Double.NaN;
        return norm;
    }

    public double norm() {
        return norm;
    }

    public boolean accepts() {
        return norm <= demand.target() && (refined || demand.isPlain() || norm < demand.absolute() || excess() <= 1);
    }

    /** The worst residual of any row or field as a multiple of what is allowed, or else something up to 1. */
    public double excess() {
        if (Double.isNaN(excess)) {
            Tests all = tests.get();
            excess = all.tolerance.run(b, x, r, demand);
            if (excess > 1 && !all.tolerance.failsAtLarge() && all.sums.fields.complete(all.a)) {
                excess = all.tolerance.run(b, x, r, demand);
            }
        }
        return excess;
    }

    private ToleranceTest examined() {
        excess();
        return tests.get().tolerance;
    }

    /**
     * The least relative change of each equation that makes x exact. Without entries it is that of Rigal and Gaches
     * (1967).
     */
    public double backwardError() {
        if (refined) {
            return componentwise.get().backwardError();
        }
        Space space = system.space();
        return system.hasMatrix()
                ? examined().backwardError()
                : norm / (system.context().largest() * space.norm(x) + space.norm(b));
    }

    /** Whether the plain test fails, and not just by a rounding error that has been looked into. */
    public boolean needsPlainWork() {
        return norm > demand.target() && !(norm <= roundingError);
    }

    /** The norm that rounding gives to the residual of this answer. */
    public double roundingError() {
        return examined().roundingError();
    }

    /** That norm as a share of b. It takes a pass over the matrix. */
    public double roundingShare() {
        return roundingError() / system.space().norm(b);
    }

    /** Whether the terms of this answer are so far above b that it may hold a null vector. */
    public boolean seemsHuge() {
        return roundingShare() > USUAL_ROUNDING;
    }

    /** The same for some row alone, whose entry of b is then lost but for five digits. Other rows cannot hide that. */
    public boolean losesPartOfB() {
        Csr a = system.matrix("the judge").csr();
        boolean lost = false;
        for (int row = 0; row < b.length && !lost; row++) {
            lost = b[row] != 0 && Math.abs(b[row]) < USUAL_ROUNDING * a.absoluteDot(row, x);
        }
        return system.ranks().any(lost);
    }

    private void findRoundingError() {
        if (norm > demand.target() && Double.isNaN(roundingError) && system.hasMatrix()) {
            roundingError = roundingError();
        }
    }

    /** Whether all that keeps the answer from being accepted is rounding error. */
    public boolean isAtRoundingLevel() {
        findRoundingError();
        return system.hasMatrix() && !needsPlainWork() && !examined().needsWork();
    }

    /** Marks the rows whose residual is worth a correction. */
    public void markUnsolved(boolean[] rows) {
        findRoundingError();
        boolean everywhere = needsPlainWork();
        examined().markUnsolved(rows, everywhere);
    }

    /** Marks every row of the fields that fail, or all rows if the plain test does. */
    public void markFailing(boolean[] rows) {
        ToleranceTest test = examined();
        for (int row = 0; row < rows.length; row++) {
            rows[row] = norm > demand.target() || test.failsAround(row / system.parts());
        }
    }

    /** Whether an answer that has just been refined is a reason to look for a null vector, whatever the pivots were. */
    public boolean mayHideImbalance() {
        return componentwise.get().mayHideImbalance();
    }

    /** The componentwise test, which takes answers of its own. */
    ComponentwiseTest componentwise() {
        return componentwise.get();
    }
}
