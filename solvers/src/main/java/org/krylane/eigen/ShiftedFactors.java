package org.krylane.eigen;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.direct.PivotSummary;
import org.krylane.direct.Precision;
import org.krylane.direct.SparseFactors;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.operator.Probes;
import org.krylane.recipe.Parameter;
import org.krylane.storage.HeapLimit;

/** The L D L' factors of K - sigma M, for one shift after another in the same memory. */
final class ShiftedFactors {
    private static final String NAME = "the factorisation of K - sigma M";

    /** The backward error that threshold pivoting leaves. Pivots that were chosen at another shift may leave more. */
    private static final double STABLE = 1e-12;

    private final Pencil pencil;
    private final Scales scales;

    /** The matrix that is factored. It stores the entries of K, of M and of the diagonal. */
    private final Csr shifted;

    private @Nullable SparseFactors factors;
    private double shift = Double.NaN;
    private boolean massChecked;
    private int factorisations;

    /** The null vectors that K and M have in common, or -1 until that is known. */
    private int common;

    /**
     * What the pivots say of a shift. By Sylvester's law of inertia, {@code below} grows by one as the shift passes an
     * eigenvalue.
     *
     * @param nullity the null vectors of K - sigma M
     */
    record Count(int below, int nullity) {}

    ShiftedFactors(Pencil pencil) {
        this.pencil = pencil;
        scales = pencil.scales();
        Csr pattern = union(union(scales.k(), scales.m()), Csr.ofDiagonal(pencil.space.newVector()));
        shifted = pattern.withValues(new double[pattern.nonzeros()]);
        massChecked = pencil.mass.isDominant();
        common = pencil.mass.isDiagonal() && scales.massless().length == 0 ? 0 : -1;
    }

    private Csr union(Csr a, Csr b) {
        boolean covers = true;
        for (int row = 0; row < a.rows() && covers; row++) {
            for (int k = b.start()[row], at = a.start()[row]; k < b.start()[row + 1] && covers; k++) {
                while (at < a.start()[row + 1] && a.index()[at] < b.index()[k]) {
                    at++;
                }
                covers = at < a.start()[row + 1] && a.index()[at] == b.index()[k];
            }
        }
        return covers ? a : CsrAlgebra.sum(pencil.team(), 1, a, 1, b);
    }

    /** The shift of the present factors, or NaN if there are none. */
    double shift() {
        return shift;
    }

    int factorisations() {
        return factorisations;
    }

    /**
     * Factors at a shift.
     *
     * @throws IllegalArgumentException if the factors cannot fit the heap
     */
    Count factor(double sigma) {
        shift = Double.NaN;
        fill(1, -sigma);
        PivotSummary pivots = HeapLimit.guard(NAME, () -> factorValues(sigma));
        shift = sigma;
        return new Count(pivots.negative(), pivots.zero());
    }

    int commonNullVectors() {
        return Math.max(0, common);
    }

    /**
     * Counts the null vectors that K and M have in common, unless that has been done, and returns whether it has had
     * to. They are those at a shift so large that no other vector's terms cancel.
     */
    boolean findCommonNullVectors() {
        boolean unknown = common < 0;
        common = unknown ? factor(-Math.PI * scales.reach()).nullity() : common;
        return unknown;
    }

    /**
     * Refuses an indefinite M. The counts prove nothing with one, and only its own inertia can rule that out. This
     * takes the place of the factors.
     */
    void checkMass() {
        if (massChecked) {
            return;
        }
        int negative = factorMass(scales::lenientMass).negative();
        if (negative > 0) {
            throw Mass.indefinite("it has " + negative + " negative eigenvalue" + (negative == 1 ? "" : "s"));
        }
        massChecked = true;
    }

    /**
     * Whether M is positive definite beyond rounding, but for its rows of zeros. This too takes the place of the
     * factors.
     */
    boolean isMassDefinite() {
        boolean definite = factorMass(row -> scales.m().get(row, row) > 0
                                ? (1 - STABLE) * scales.m().get(row, row)
                                : scales.lenientMass(row))
                        .positive()
                == shifted.rows();
        massChecked |= definite;
        return definite;
    }

    private PivotSummary factorMass(IntToDoubleFunction diagonal) {
        if (factors == null) {
            factor(0); // the order of elimination is chosen for the values that come first
        }
        shift = Double.NaN;
        fill(0, 1);
        for (int row = 0; row < shifted.rows(); row++) {
            shifted.value()[shifted.find(row, row)] = diagonal.applyAsDouble(row);
        }
        return HeapLimit.guard(NAME, () -> factorValues(scales.reach()));
    }

    /** The pivots of factors that are stable, and that have a null pivot for each null vector. */
    private PivotSummary factorValues(double sigma) {
        SparseFactors.Request request =
                new SparseFactors.Request(Parameter.AUTO, true, Precision.DOUBLE, true, (entries, work) -> {});
        SparseFactors made = factors != null
                ? factors
                : new SparseFactors(NAME, pencil.team(), shifted, Pivoting.SYMMETRIC, request);
        factors = null; // factors that were interrupted may remember values that the next shift overwrites
        factorisations++;
        made.factor(shifted);
        PivotSummary pivots = examined(made);
        // No entry grows in the elimination of a definite matrix.
        while (pivots.negative() > 0
                && pivots.positive() > 0
                && pivots.zero() == 0
                && !isStable(made, sigma)
                && made.improve(true)) {
            pivots = examined(made);
        }
        factors = made;
        return pivots;
    }

    /**
     * A small pivot that stands for a common null vector has its sign by chance, and the search for that vector clears
     * it.
     */
    private PivotSummary examined(SparseFactors made) {
        if (common != 0 && made.hasSmallPivot()) {
            made.isSingular();
        }
        return made.pivots();
    }

    /** Whether a solve has a small backward error, with the rows in their own units. */
    private boolean isStable(SparseFactors made, double sigma) {
        if (made.showsLittleGrowth()) {
            return true;
        }
        double[] size = pencil.space.newVector();
        scales.weigh(sigma, size);
        Arrays.setAll(size, row -> size[row] > 0 ? Math.sqrt(size[row]) : 1);
        double[] b = Probes.random(size.length, 0);
        pencil.space.multiply(size, b, b);
        double[] x = pencil.space.newVector();
        made.apply(b, x);
        double residual = 0;
        double terms = 0;
        for (int row = 0; row < x.length; row++) {
            residual += Math.abs(b[row] - shifted.dot(row, x)) / size[row];
            terms += Math.abs(x[row]) * size[row];
        }
        return residual <= STABLE * terms;
    }

    private void fill(double ofK, double ofM) {
        pencil.team().split(shifted.rows(), shifted.nonzeros(), (from, to) -> {
            for (int row = from; row < to; row++) {
                Arrays.fill(shifted.value(), shifted.start()[row], shifted.start()[row + 1], 0);
                addRow(ofK, scales.k(), row);
                addRow(ofM, scales.m(), row);
            }
        });
    }

    private void addRow(double factor, Csr a, int row) {
        for (int k = a.start()[row], at = shifted.start()[row]; k != a.start()[row + 1]; k++) {
            while (shifted.index()[at] != a.index()[k]) {
                at++;
            }
            shifted.value()[at] += factor * a.value()[k];
        }
    }

    /** X = (K - sigma M)^-1 B. The two may be the same vectors. */
    void solve(List<double[]> b, List<double[]> x) {
        Objects.requireNonNull(factors).applyAll(pencil.space, b, x);
    }
}
