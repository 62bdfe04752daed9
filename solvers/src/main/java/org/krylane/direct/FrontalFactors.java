package org.krylane.direct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.dense.Front;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.dense.Stability;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.dense.Strips;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.DenseKernels;
import org.krylane.operator.Probes;
import org.krylane.ordering.LogarithmicScaling;
import org.krylane.ordering.Scaling;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.storage.HeapLimit;

/**
 * The multifrontal factors of a matrix. They are made in up to five ways, each slower and
 * safer than the one before:
 *
 * <ol>
 *   <li>in floats, which take half the memory and time, and give some digits with each solve;
 *   <li>in doubles, if a pivot is lost in the rounding of floats, or a trial solve gains less than one digit;
 *   <li>with rook pivoting in a nested-dissection order, if the entries have grown too much;
 *   <li>the same from a {@link LogarithmicScaling}, on which the units have no effect;
 *   <li>the same once the entries that are tiny under that scaling have no say in it.
 * </ol>
 *
 * Whoever judges the answers can also ask for the next, by {@link #improve}. Unknowns that get no pivot are left at
 * zero.
 */
public final class FrontalFactors {
    /** Floats repay their extra solves from this many multiply-adds for each entry of the factors. */
    private static final double WORK_FOR_FLOATS = 350;

    /** Complex ones do so sooner, since their making takes four times the work, and a solve much less than that. */
    private static final double WORK_FOR_COMPLEX_FLOATS = 120;

    /** The share of a random residual that a solve in floats may leave. */
    private static final double SLOWEST_REFINEMENT = 0.1;

    /** The scaled matrix has entries up to about 1, so a pivot of this size has cost six of the sixteen digits. */
    private static final double MOST_GROWTH = 1e6;

    /** And this one two. */
    private static final double LITTLE_GROWTH = 100;

    /** Rounding leaves a singular matrix a pivot far below this. */
    static final double SMALL_PIVOT = 1e-6;

    /** Vectors that are solved for together. More would only take more memory. */
    private static final int BATCH = 32;

    /** Fewer vectors than this are solved for one by one. */
    private static final int SMALLEST_BATCH = 3;

    /** The factor by which pivots may leave that range before the scaling is found again. */
    private static final double DRIFT = 100;

    private final String name;
    private final SymbolicFactorisation analysis;
    private final Pivoting pivoting;
    private final double[][] in = new double[1][];
    private final double[][] out = new double[1][];
    private Csr a;

    /** The matrix of which that is the real form, if it is one. */
    private @Nullable ComplexValues complex;

    private boolean floats;
    private boolean keepsScaling;
    private @Nullable Numeric numeric;

    /** The analysis for rook pivoting, while the present values need it. */
    private @Nullable SymbolicFactorisation stable;

    /** Where the scaling of those factors comes from. */
    private Units units = Units.MATCHED;

    private @Nullable Singularity singularity;
    private double smallestPivot;

    /** The range of the pivots of the values for which the scaling was found. */
    private double scaledSmallest;

    private double scaledLargest;

    private enum Units {
        MATCHED,
        NONE,
        NONE_WITHOUT_DUST
    }

    /** Factors, with the workspaces of their solves. Each thread that solves batches has its own. */
    private record Numeric(Multifrontal<?> factors, TreeSolve<?> single, List<TreeSolve<?>> batches) {}

    /**
     * Prepares for factoring a matrix, but spends nothing on it yet.
     *
     * @param name what the user knows the method as
     */
    public FrontalFactors(String name, Csr a, SymbolicFactorisation symbolic, Pivoting pivoting, Precision precision) {
        this(name, a, null, symbolic, pivoting, precision);
    }

    FrontalFactors(
            String name,
            Csr a,
            @Nullable ComplexValues complex,
            SymbolicFactorisation symbolic,
            Pivoting pivoting,
            Precision precision) {
        this.complex = complex;
        this.name = name;
        this.a = a;
        analysis = symbolic;
        this.pivoting = pivoting;

        double repaying = complex == null ? WORK_FOR_FLOATS : WORK_FOR_COMPLEX_FLOATS;
        floats = precision == Precision.FLOAT
                || (precision == Precision.AUTO && symbolic.work() > repaying * symbolic.entries())
                || (precision != Precision.DOUBLE && !HeapLimit.allows(bytes() + HeapLimit.bytesBeside(a)));
    }

    private StripKernels<?> kernels() {
        return kernels(floats);
    }

    private StripKernels<?> kernels(boolean single) {
        return complex != null ? complex.kernels(single) : single ? Strips.FLOATS : Strips.DOUBLES;
    }

    /** The matrix, or its moduli. */
    private Csr sizes() {
        return complex == null ? a : complex.moduli();
    }

    private int eliminate(Multifrontal<?> factors, boolean rescale) {
        return factors.factor(sizes(), complex == null ? null : complex.entries(), rescale);
    }

    /** The memory of the factors and their workspace, in the precision that is in use. */
    public long bytes() {
        return symbolic().bytes(kernels());
    }

    public boolean isInFloats() {
        return floats;
    }

    public SymbolicFactorisation symbolic() {
        return stable == null ? analysis : stable;
    }

    /**
     * Factors values on the analysed pattern, in the memory of the last ones. They must then stay as they are.
     *
     * @throws UnsuitableMatrixException if the factors cannot fit the heap, or if there is no pivoting and the matrix
     *     is not positive definite
     */
    public FrontalFactors factor(Csr values) {
        a = values;
        singularity = null;
        if (keepsScaling && stable == null && !floats && numeric != null && keptScalingServes(numeric.factors)) {
            return this;
        }
        numeric = stable == null ? numeric : null;
        stable = null;
        units = Units.MATCHED;
        factor();
        return this;
    }

    /** Says which complex matrix the next values are the real form of. */
    void expect(ComplexValues next) {
        numeric = complex != null && complex.hermitian() == next.hermitian() ? numeric : null;
        complex = next;
    }

    /** Lets new values keep the old scaling, for as long as their pivots stay within the range that it gave. */
    FrontalFactors keepingScaling() {
        keepsScaling = true;
        return this;
    }

    private boolean keptScalingServes(Multifrontal<?> factors) {
        if (eliminate(factors, false) >= 0) {
            return false;
        }
        smallestPivot = factors.smallestPivot();
        return smallestPivot > scaledSmallest / DRIFT && factors.largestPivot() < DRIFT * scaledLargest;
    }

    boolean showsLittleGrowth() {
        return numeric().factors.largestPivot() <= LITTLE_GROWTH;
    }

    double smallestPivot() {
        return smallestPivot;
    }

    double entries() {
        return symbolic().entries();
    }

    double work() {
        return symbolic().work();
    }

    private void factor() {
        singularity = null;
        if (floats && (eliminate(numeric().factors, true) >= 0 || !refines())) {
            floats = false;
            numeric = null;
        }
        int row = floats ? -1 : eliminate(numeric().factors, true);
        if (row >= 0) {
            throw new UnsuitableMatrixException(name + " needs a positive definite matrix, but the pivot of "
                    + Checks.row(row) + " is not positive beyond rounding; ldlt takes any symmetric matrix");
        }
        smallestPivot = numeric().factors.smallestPivot();
        scaledSmallest = smallestPivot;
        scaledLargest = numeric().factors.largestPivot();
        if (!(scaledLargest <= MOST_GROWTH)) {
            factorMoreSafely();
        }
    }

    /**
     * Makes the factors better, after an answer from them was rejected, and returns false if nothing more can be done.
     * If a null vector can be shown, its pivot becomes null.
     *
     * @param unstable whether refinement has failed, which is a reason to factor again
     * @throws UnsuitableMatrixException if better ones cannot fit the heap, which leaves none
     */
    public boolean improve(boolean unstable) {
        boolean examined = singularity != null;
        return isSingular() ? !examined : unstable && factorMoreSafely();
    }

    /** Whether there is a small pivot that has not been looked into. */
    public boolean awaitsALook() {
        return singularity == null && !floats && hasSmallPivot();
    }

    boolean factorMoreSafely() {
        if (floats) {
            floats = false;
            numeric = null;
            factor();
        } else if (units == Units.NONE_WITHOUT_DUST || pivoting == Pivoting.NONE) {
            return false;
        } else {
            factorStably(
                    stable == null ? Units.MATCHED : units == Units.MATCHED ? Units.NONE : Units.NONE_WITHOUT_DUST);
        }
        return true;
    }

    /** Skips to the fourth way. Without pivoting, doubles are as safe as it gets. */
    void factorMostSafely() {
        if (units == Units.MATCHED && pivoting != Pivoting.NONE) {
            factorStably(Units.NONE);
        }
    }

    private void factorStably(Units next) {
        Team team = analysis.team();
        numeric = null;
        singularity = null;
        units = next;
        floats = false;
        Scaling start = switch (next) {
            case MATCHED -> Scaling.equilibrate(team, sizes());
            case NONE -> LogarithmicScaling.of(team, sizes());
            case NONE_WITHOUT_DUST -> LogarithmicScaling.withoutDust(team, sizes());
        };
        stable = analysis.mostStable(sizes(), start);
        factor();
    }

    /**
     * Whether a null vector can be shown. The first call takes some solves, and makes the pivots that stand for one
     * null.
     */
    public boolean isSingular() {
        return !floats && singularity().isSingular();
    }

    /**
     * A checked left null vector of a matrix that has been found singular, along which b has a share if it has one
     * along any. Null if there is none.
     */
    public double @Nullable [] leftNullVector(double[] b) {
        return isKnownSingular() ? singularity().leftNullVector(b) : null;
    }

    /** Whether a null vector has been shown already. */
    public boolean isKnownSingular() {
        return singularity != null && singularity.isSingular();
    }

    /**
     * As {@link SparseFactors#examine}. A witness stays true when later factors fail to show it, and a poor scaling
     * only adds to the pivots that look null. So of the ways that show one, that with the most rank is kept.
     */
    void examine(boolean precisely, Predicate<double[]> solves) {
        double best = Double.POSITIVE_INFINITY;
        while (floats
                ? (precisely && !showsLittleGrowth()) || !solves.test(probe())
                : (singularity().isInDoubt() && !(isSingular() && nullity() == best))
                        || (precisely && singularity().blursDeterminant())) {
            best = Math.min(best, nullity());
            if (!factorMoreSafely()) {
                break;
            }
        }
        if (nullity() > best) {
            factor(a);
            for (boolean more = true; more && nullity() > best; ) {
                more = factorMoreSafely();
            }
        }
    }

    /**
     * The null pivots if there is a witness, counted as worse than any if it was hard to find. Factors with no witness
     * count as worse still, and the more so if they are in doubt, or have a small pivot.
     */
    private double nullity() {
        if (isSingular()) {
            return pivots().zero() + (singularity().isPiecemeal() ? a.rows() : 0);
        }
        if (floats || singularity().isInexact()) {
            return Double.MAX_VALUE;
        }
        double flaws = 2.0 * a.rows() + 1 / Math.min(smallestPivot, SMALL_PIVOT);
        return singularity().isInDoubt() ? flaws / Math.ulp(1.0) : flaws;
    }

    private Singularity singularity() {
        if (singularity == null) {
            singularity = new Singularity(this, a);
        }
        return singularity;
    }

    /** Counts the smallest pivot as small if a random solve shows that the scaled matrix is nearly singular. */
    void probeForSmallValue() {
        double[] x = probe();
        double[] scale = scale(1);
        apply(x, x);
        Arrays.setAll(x, j -> x[j] / scale[j]);
        double size = Checks.largest(x);
        smallestPivot = size * SMALL_PIVOT * SMALL_PIVOT < 1 ? smallestPivot : Math.min(smallestPivot, SMALL_PIVOT / 2);
    }

    /** Whether there is a reason to look for a null vector. */
    boolean hasSmallPivot() {
        return smallestPivot < (floats ? Math.sqrt(SMALL_PIVOT) : SMALL_PIVOT);
    }

    /** The factor of each of the matrix's rows, on side 0, or columns. */
    double[] scale(int side) {
        return numeric().factors.scaling().original(side, a.rows());
    }

    /** A right-hand side that is random in the scaled units. */
    double[] probe() {
        double[] scale = scale(0);
        double[] b = Probes.random(a.rows(), 5);
        Arrays.setAll(b, row -> b[row] / scale[row]);
        return b;
    }

    List<? extends Front<?>> fronts() {
        return numeric().factors.fronts();
    }

    double[] solveForward(double[] b, int side) {
        return numeric().single.solveForward(b, side);
    }

    /** As {@link SparseFactors#invert}, for a pattern within that of the fronts. They must be doubles. */
    @SuppressWarnings("unchecked") // the precision says which arrays the factors have
    double invert(Csr g) {
        return TreeInverse.write((Multifrontal<double[]>) numeric().factors, g);
    }

    private Numeric numeric() {
        if (numeric == null) {
            double beside = HeapLimit.bytesBeside(a);
            HeapLimit.require(name, bytes() + beside, symbolic().bytes(kernels(false)) + beside);
            Multifrontal<?> factors = new Multifrontal<>(
                    symbolic(), kernels(), pivoting, stable == null ? Stability.THRESHOLD : Stability.ROOK);
            numeric = new Numeric(factors, new TreeSolve<>(factors, 1), new ArrayList<>());
        }
        return numeric;
    }

    /**
     * Whether a solve leaves little of a random residual, in the rows' own units. A single direction in which it fails
     * holds only 1 / sqrt(n) of that, so unless less is left, the rest is solved for again.
     */
    private boolean refines() {
        double[] scale = scale(0);
        double[] b = Probes.random(a.rows(), 4);
        double left = reduce(b, scale);
        return left <= SLOWEST_REFINEMENT / Math.sqrt(b.length)
                || (left <= SLOWEST_REFINEMENT && reduce(b, scale) <= SLOWEST_REFINEMENT);
    }

    /** Replaces a scaled b by what a solve leaves of it, and returns the share that this is. */
    private double reduce(double[] b, double[] scale) {
        double[] x = new double[b.length];
        Arrays.setAll(x, row -> b[row] / scale[row]);
        apply(x, x);
        double before = DenseKernels.BEST.dot(b, b, 0, b.length);
        Arrays.setAll(b, row -> b[row] - scale[row] * a.dot(row, x));
        return Math.sqrt(DenseKernels.BEST.dot(b, b, 0, b.length) / before);
    }

    public void apply(double[] b, double[] x) {
        solve(b, x, false);
    }

    /** x = A^-1 b, or the same for the transpose. The two may be one array. */
    public void solve(double[] b, double[] x, boolean transposed) {
        in[0] = b;
        out[0] = x;
        numeric().single.solve(in, out, 0, 1, transposed);
    }

    /** The same for many vectors, which share each pass over the factors, and are shared among the threads. */
    public void solve(double[][] b, double[][] x, boolean transposed) {
        Numeric current = numeric();
        if (b.length < SMALLEST_BATCH || complex != null) {
            for (int v = 0; v < b.length; v++) {
                solve(b[v], x[v], transposed);
            }
            return;
        }
        SymbolicFactorisation symbolic = symbolic();
        Team team = symbolic.team();
        int parts = team.partsFor(
                (long) symbolic.entries(), Math.ceilDiv(b.length, kernels().height()));
        int batch = Math.min(
                Math.min(BATCH, Math.ceilDiv(b.length, parts)), Integer.MAX_VALUE / 2 / Math.max(1, symbolic.size()));
        current.batches.removeIf(solver -> solver.vectors() < batch);
        while (current.batches.size() < parts) {
            current.batches.add(new TreeSolve<>(current.factors, Math.max(2, batch)));
        }
        team.run(parts, (part, count) -> {
            TreeSolve<?> solver = current.batches.get(part);
            for (int from = Team.share(b.length, part, count), end = Team.share(b.length, part + 1, count);
                    from < end;
                    from += solver.vectors()) {
                solver.solve(b, x, from, Math.min(end, from + solver.vectors()), transposed);
            }
        });
    }

    /** The inertia and the determinant. This takes a pass over the pivots. */
    public PivotSummary pivots() {
        return PivotSummary.of(numeric().factors);
    }

    boolean lacksAPivot() {
        return units != Units.MATCHED
                && singularity != null
                && singularity.hadNullPivots()
                && !singularity.isSingular();
    }

    /** The unknowns that got no pivot. */
    public int nullPivots() {
        return smallestPivot > 0 && singularity == null ? 0 : pivots().zero();
    }
}
