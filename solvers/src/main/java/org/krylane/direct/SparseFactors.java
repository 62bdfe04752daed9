package org.krylane.direct;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.krylane.direct.column.ColumnFactors;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.ordering.FillOrdering;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.storage.OutOfHeapException;

/**
 * The factors of a matrix, as an operator that applies its inverse. A matrix that is reducible, or very sparse in part,
 * gets {@link StagedFactors}. Any other gets {@link FrontalFactors}, which also take over for values on which the
 * former fail, and decide whether a matrix is singular.
 *
 * <p>A complex matrix comes as its real form, and its transpose is then the conjugate one. Its fronts are complex. The
 * column method is real, and takes the real form only where that is reducible.
 */
public final class SparseFactors implements Operator {
    /** The steps of refinement in which an ill-conditioned matrix may show that it is regular. */
    private static final int STEPS = 4;

    /** Refinement changes a singular system's answer by about itself each time, and far more than this share. */
    private static final double REGULAR = 1e-5;

    /** Factors are near their matrix if the first step of refinement changes an answer by less than this share. */
    private static final double NEAR = 1e-3;

    private final String name;
    private final Team team;
    private final Pivoting pivoting;
    private final Request request;

    private Csr a;
    private @Nullable ComplexValues complex;

    /** Whether nothing has been factored yet, so that the analysed values are still what they were. */
    private boolean untouched = true;

    private boolean ofSymmetricMatrix;

    /** The column method's pivots, if it suits the pattern. */
    private @Nullable StagedFactors staged;

    /** The same while they serve the present values, and whether one of them is a reason to look for a null vector. */
    private @Nullable StagedFactors inUse;

    private boolean suspect;
    private boolean doubted;
    private @Nullable FrontalFactors whole;

    /**
     * What is asked of the factors.
     *
     * @param ordering as {@link FillOrdering#of} takes it. Only {@code auto} allows the column method
     * @param matching whether LU may permute rows to put large entries on the diagonal
     * @param repeated whether a longer analysis is worth while, since new values are to follow
     * @param check sees the counts of any fronts as soon as they are known, and may refuse them
     */
    public record Request(
            String ordering,
            boolean matching,
            Precision precision,
            boolean repeated,
            SymbolicFactorisation.Counts check) {}

    /**
     * Analyses a matrix. That spends nothing on dense fronts yet.
     *
     * @param name what the user knows the method as
     */
    public SparseFactors(String name, Team team, Csr a, Pivoting pivoting, Request request) {
        this(name, team, a, false, pivoting, request);
    }

    /** The same for what may be the real form of a complex matrix. */
    public SparseFactors(String name, Team team, Csr a, boolean isComplex, Pivoting pivoting, Request request) {
        complex = isComplex ? ComplexValues.of(a, pivoting) : null;
        this.name = name;
        this.team = team;
        this.a = a;
        this.pivoting = pivoting;
        this.request = request;
        boolean free =
                request.ordering.equals(Parameter.AUTO) && request.matching && request.precision != Precision.FLOAT;
        boolean suits = complex == null || (!isOneSided() && ColumnFactors.fallsApart(team, complex.moduli()));
        staged = free && suits ? plan() : null;
        inUse = staged;
        whole = staged == null ? analyseWhole() : null;
    }

    private @Nullable StagedFactors plan() {
        return StagedFactors.of(team, a, pivoting, request.repeated, this::analyse);
    }

    private FrontalFactors analyseWhole() {
        SymbolicFactorisation.Options options =
                new SymbolicFactorisation.Options(isOneSided(), request.ordering, request.matching);
        SymbolicFactorisation symbolic =
                new SymbolicFactorisation(team, complex == null ? a : complex.moduli(), options, request.check);
        return new FrontalFactors(name, a, complex, symbolic, pivoting, request.precision);
    }

    private FrontalFactors analyse(Csr matrix, SymbolicFactorisation.Options options) {
        return new FrontalFactors(
                name,
                matrix,
                new SymbolicFactorisation(team, matrix, options, request.check),
                pivoting,
                request.precision);
    }

    private FrontalFactors whole() {
        whole = whole == null ? analyseWhole() : whole;
        return whole;
    }

    /**
     * Factors values on the analysed pattern, in the memory of the last ones. They must then stay as they are.
     *
     * @throws UnsuitableMatrixException if the factors cannot fit the heap, or if there is no pivoting and the matrix
     *     is not positive definite
     */
    public SparseFactors factor(Csr values) {
        complex = complex == null || (untouched && values.equals(a)) ? complex : ComplexValues.of(values, pivoting);
        untouched = false;
        a = values;
        doubted = false;
        try {
            // Pivots that were chosen for singular values have left nearly everything to the fronts.
            boolean poor = inUse == null || (suspect && inUse.nullPivots() > 0);
            if (staged != null && ((!poor && factorInStages(staged)) || pivotAnew())) {
                return this;
            }
        } catch (UnsuitableMatrixException refusal) {
            if (refusal instanceof OutOfHeapException || pivoting != Pivoting.NONE) {
                throw refusal;
            } // else the fronts of the whole matrix name the row
        }
        factorWhole();
        return this;
    }

    private boolean factorInStages(StagedFactors factors) {
        inUse = factors.factor(a) ? factors : null;
        suspect = inUse != null && factors.hasPivotBelow(FrontalFactors.SMALL_PIVOT);
        whole = inUse != null ? null : whole;
        return inUse != null;
    }

    private boolean pivotAnew() {
        inUse = null;
        StagedFactors next = plan();
        staged = next == null ? staged : next;
        return next != null && factorInStages(next);
    }

    private void factorWhole() {
        inUse = null;
        if (complex != null) {
            whole().expect(complex);
        }
        whole().factor(a);
    }

    /** Factors a system. LU's solves count as symmetric if the matrix is, since they are so to rounding. */
    @Override
    public boolean renew(SystemMatrix system) {
        ofSymmetricMatrix = system.isSymmetric();
        if (complex != null
                && isOneSided()
                && !ofSymmetricMatrix
                && (pivoting == Pivoting.NONE || !system.isComplexSymmetric())) {
            return false;
        }
        factor(system.csr());
        return true;
    }

    /**
     * Makes the factors better, after an answer from them was rejected, and returns false if nothing more can be done.
     * If a null vector can be shown, its pivot becomes null.
     *
     * @param unstable whether refinement has failed, which is a reason to factor again
     * @throws UnsuitableMatrixException if better ones cannot fit the heap, which leaves none
     */
    public boolean improve(boolean unstable) {
        return inUse == null ? whole().improve(unstable) : unstable ? factorMoreSafely() : isSingular();
    }

    boolean factorMoreSafely() {
        if (inUse == null) {
            return whole().factorMoreSafely() || factorByBlocks();
        }
        if (staged == null) {
            return false;
        }
        if (inUse.areFresh() || !pivotAnew()) {
            factorWhole();
        }
        return true;
    }

    /** The last resort if the column method was ruled out. Its block triangular form keeps exact zeros exact. */
    private boolean factorByBlocks() {
        StagedFactors blocks = staged == null && !isOneSided() && !whole().isSingular() ? plan() : null;
        inUse = blocks != null && blocks.factor(a) && blocks.nullPivots() == 0 ? blocks : null;
        suspect = false;
        return inUse != null;
    }

    /** Goes straight to the factors that no units can mislead. */
    void factorMostSafely() {
        if (inUse != null) {
            factorWhole();
        }
        whole().factorMostSafely();
    }

    /** Looks for a small singular value that the pivots do not show, as where the null vectors decay along a chain. */
    public void doubt() {
        if (!doubted && inUse == null) {
            whole().probeForSmallValue();
        }
        suspect |= !doubted && inUse != null;
        doubted = true;
    }

    /** Whether that has been done for these values. */
    public boolean isDoubted() {
        return doubted;
    }

    /** Whether there is a small pivot that only a search for a null vector can settle, and that has had none. */
    public boolean awaitsALook() {
        suspect = suspect && inUse != null && !inUse.showRegular(a, STEPS, REGULAR);
        return inUse == null ? whole().awaitsALook() : suspect;
    }

    /** Whether there is a reason to ask if the matrix is singular before a solve. */
    public boolean hasSmallPivot() {
        return inUse == null ? whole().hasSmallPivot() : awaitsALook();
    }

    /** Whether a null vector can be shown. The first call takes some solves, and makes the pivots for them null. */
    public boolean isSingular() {
        if (inUse != null && awaitsALook()) {
            factorWhole();
        }
        return inUse == null && whole().isSingular();
    }

    /** Whether the pivots alone show that no entry has grown much in the elimination, so that it was stable. */
    public boolean showsLittleGrowth() {
        return inUse == null && whole().showsLittleGrowth();
    }

    /** Whether they show the opposite, or the column method has failed on these values. */
    boolean showsGrowth() {
        return inUse == null ? staged != null || !showsLittleGrowth() : !inUse.showsLittleGrowth();
    }

    /** Whether a null vector has been shown already. */
    public boolean isKnownSingular() {
        return inUse == null && whole().isKnownSingular();
    }

    /** As {@link FrontalFactors#leftNullVector} gives it. */
    public double @Nullable [] leftNullVector(double[] b) {
        return inUse == null ? whole().leftNullVector(b) : null;
    }

    /**
     * Factors again until the pivots can be trusted.
     *
     * @param precisely whether their product must be accurate, and not just their signs
     * @param solves whether refinement succeeds on a right-hand side. Floats cannot show a null vector, but fail at
     *     that
     */
    void examine(boolean precisely, Predicate<double[]> solves) {
        boolean needsPhase = precisely && complex != null; // which the real form does not have
        if (inUse != null
                && (needsPhase || (staged != null && !(showsSigns(inUse) && (!precisely || inUse.isAccurate(a)))))) {
            factorWhole();
        }
        if (inUse == null) {
            whole().examine(precisely, solves);
        }
    }

    /**
     * Factors whose refinement converges have the determinant's sign. The column method's are not exactly symmetric,
     * though, so they have the inertia only if they are near the matrix to begin with.
     */
    private boolean showsSigns(StagedFactors factors) {
        return isOneSided()
                ? !factors.hasCancelledPivot() && factors.showRegular(a, 1, NEAR)
                : factors.showRegular(a, STEPS, REGULAR);
    }

    @Override
    public void apply(double[] b, double[] x) {
        solve(b, x, false);
    }

    @Override
    public void applyAll(Space space, List<double[]> b, List<double[]> x) {
        solve(b.toArray(new double[0][]), x.toArray(new double[0][]), false);
    }

    /** x = A^-1 b, or the same for the transpose. The two may be one array. */
    public void solve(double[] b, double[] x, boolean transposed) {
        if (inUse != null) {
            inUse.solver().solve(b, x, transposed);
        } else {
            whole().solve(b, x, transposed);
        }
    }

    /** The same for a b that is mostly zeros. Only the parts of the factors that it reaches are read. */
    void solveSparse(double[] b, double[] x, boolean transposed) {
        if (inUse != null) {
            inUse.solver().solveSparse(b, x, transposed);
        } else {
            whole().solve(b, x, transposed);
        }
    }

    /** The same for many vectors, which share each pass over the factors. */
    public void solve(double[][] b, double[][] x, boolean transposed) {
        if (inUse != null) {
            inUse.solver().solve(b, x, transposed);
        } else {
            whole().solve(b, x, transposed);
        }
    }

    /** The inertia and the determinant. This takes a pass over the pivots. */
    public PivotSummary pivots() {
        return inUse != null ? inUse.pivots(a.rows()) : whole().pivots();
    }

    /**
     * Whether the factors can give the transposed inverse on a pattern that has the matrix's entries, and perhaps their
     * mirror images and the diagonal. Fronts have all those unless the rows were matched.
     */
    boolean cover(Csr pattern) {
        return !isInFloats()
                && (complex == null || inUse != null)
                && (pattern.nonzeros() == a.nonzeros()
                        || (inUse == null && !whole().symbolic().permutesRows()));
    }

    /**
     * Writes the transposed inverse into a matrix whose pattern is covered. Returns the least product of a pivot and
     * the entry in its place, in magnitude, or NaN if the memory is short.
     */
    double invert(Csr g) {
        return inUse == null ? whole().invert(g) : inUse.invert(team, g);
    }

    /**
     * Analyses another matrix for the same kind of factors or else for LU, in doubles, unless they need more than some
     * multiply-adds.
     */
    SparseFactors analyseInDoubles(Csr other, boolean sameKind, double mostWork) {
        SymbolicFactorisation.Counts check = (entries, work) -> {
            if (work > mostWork) {
                throw new UnsuitableMatrixException(name + " needs too many multiply-adds");
            }
        };
        return new SparseFactors(
                name,
                team,
                other,
                sameKind ? pivoting : Pivoting.ROWS,
                new Request(request.ordering, request.matching, Precision.DOUBLE, request.repeated, check));
    }

    /** Whether even the most stable factors have a pivot that is exactly zero, for which no null vector was found. */
    boolean lacksAPivot() {
        return inUse == null && whole().lacksAPivot();
    }

    /** The unknowns that got no pivot. */
    int nullPivots() {
        return inUse != null ? inUse.nullPivots() : whole().nullPivots();
    }

    /** The name of the ordering that was chosen. */
    public String ordering() {
        return inUse != null ? inUse.ordering() : whole().symbolic().ordering();
    }

    /** The nonzeros of L with its diagonal, and for LU those of U too. */
    public long entries() {
        return Math.round(inUse != null ? inUse.entries() : whole().entries());
    }

    /** The multiply-adds on those. */
    public double work() {
        return inUse != null ? inUse.work() : whole().work();
    }

    /** The memory of the factors and their workspace, in the precision that is in use. */
    public long bytes() {
        return inUse != null ? inUse.bytes() : whole().bytes();
    }

    public boolean isInFloats() {
        return inUse != null ? inUse.isInFloats() : whole().isInFloats();
    }

    /** Whether these are factors of a symmetric matrix as such. */
    public boolean isOneSided() {
        return pivoting != Pivoting.ROWS;
    }

    /** The numbers in an entry: one, or two if it is complex. */
    int parts() {
        return complex == null ? 1 : 2;
    }

    Team team() {
        return team;
    }

    @Override
    public boolean isSymmetric() {
        return ofSymmetricMatrix || (complex == null ? isOneSided() : complex.hermitian());
    }
}
