package org.krylane;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.krylane.FactorisationCore.Form;
import org.krylane.direct.DirectSolvers;
import org.krylane.direct.PivotSummary;
import org.krylane.direct.SparseFactors;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.team.UseGuard;
import org.krylane.operator.Cancellation;
import org.krylane.ranks.Ranks;
import org.krylane.stopping.Controls;

/**
 * A complete sparse factorisation: Cholesky, L D L' or LU. Its solves are refined against the matrix until every
 * equation holds to rounding, so it needs no tolerance and no starting guess. Where that fails, it factors again more
 * carefully.
 *
 * {@snippet :
 * try (Factorisation factors = Factorisation.builder(a).analyse()) { // the pattern, once
 *     factors.factor();                                              // the values of a
 *     factors.solve(b, x);
 *     factors.factor(values);                                        // new values, in the same memory
 *     factors.solve(b, x);
 * }
 * }
 *
 * <p>On one machine and heap limit, the same calls give the same bits with any number of threads. It serves one
 * caller at a time. Whatever needs the
 * factors throws {@link IllegalStateException} while there are none, while it is in use, and once it is closed.
 */
public final class Factorisation implements LinearOperator, AutoCloseable {
    private final UseGuard guard = new UseGuard("factorisation");
    private final Team team;
    private final FactorisationCore core;

    /** Which factors are made. */
    public enum Kind {
        /** {@link #LDLT} if the analysed matrix is symmetric or Hermitian, and else {@link #LU}. */
        AUTO,
        /** For a real symmetric or a Hermitian matrix that is positive definite. Any other is refused. */
        CHOLESKY,
        /**
         * For any symmetric or Hermitian matrix, with pivots of one row and of two. On a definite one it costs what
         * Cholesky does.
         */
        LDLT,
        /** For any square matrix, with row interchanges. It takes twice the memory and work of the others. */
        LU
    }

    /**
     * The numbers in which the factors are stored. Floats take half the memory, and need several solves to refine each
     * answer. They give way to doubles, for good, on a matrix for which they are too coarse.
     */
    public enum Precision {
        /** Doubles, unless only floats fit the heap. */
        DOUBLE_IF_IT_FITS,
        /** Doubles, or a refusal. */
        DOUBLE,
        /** Floats also where factoring is so much work that they save time, if the solves are few. */
        FLOAT_IF_FASTER,
        /** Floats. */
        FLOAT
    }

    private Factorisation(Builder builder, Team team) {
        this.team = team;
        core = new FactorisationCore(
                team,
                new Cancellation(team, Ranks.ALONE, builder.cancelled),
                builder.matrix.apply(team),
                new GivenValues(builder.origin, "factor"),
                builder.kind,
                new SparseFactors.Request(
                        builder.ordering, true, storage(builder.precision), true, (entries, work) -> {}),
                builder.checked);
    }

    private static org.krylane.direct.Precision storage(Precision precision) {
        return org.krylane.direct.Precision.valueOf(precision == Precision.FLOAT_IF_FASTER ? "AUTO" : precision.name());
    }

    /**
     * Analyses and factors a matrix with the default choices.
     *
     * @throws IllegalArgumentException if the matrix is not square, or its factors cannot fit the heap
     */
    public static Factorisation of(SparseMatrix a) {
        return factored(builder(a).analyse());
    }

    /** Does the same for a complex matrix. */
    public static Factorisation of(ComplexMatrix a) {
        return factored(builder(a).analyse());
    }

    private static Factorisation factored(Factorisation factorisation) {
        try {
            factorisation.factor();
            return factorisation;
        } catch (RuntimeException e) {
            factorisation.close();
            throw e;
        }
    }

    /**
     * Starts the choices for a matrix.
     *
     * @throws IllegalArgumentException if the matrix is not square
     */
    public static Builder builder(SparseMatrix a) {
        Checks.square("a factorisation", a.rows(), a.columns());
        return new Builder(team -> ((CheckedMatrix) a).csr(), GivenValues.Origin.of((CheckedMatrix) a));
    }

    /** Does the same for a complex matrix. Vectors and new values then have two numbers for each entry. */
    public static Builder builder(ComplexMatrix a) {
        Checks.square("a factorisation", a.rows(), a.columns());
        return new Builder(a::realForm, GivenValues.Origin.of(a));
    }

    /** Returns the kind that was asked for, or the one that {@link Kind#AUTO} stands for. */
    public Kind kind() {
        return core.kind;
    }

    /** Returns the name of the ordering that was chosen. */
    public String ordering() {
        return core.factors.ordering();
    }

    /** Returns the nonzeros of L with its diagonal, and for LU those of U too. Pivoting may add to them. */
    public long entries() {
        return core.factors.entries();
    }

    /** Returns the multiply-adds of one factorisation. Pivoting may add to them. */
    public double work() {
        return core.factors.work();
    }

    /** Returns the memory of the factors and of the workspace that makes them, even if the heap cannot hold it. */
    public long bytes() {
        return core.factors.bytes();
    }

    /** Returns whether the factors are in floats. Solves are as accurate then, but the determinant is not. */
    public boolean isInFloats() {
        return core.factors.isInFloats();
    }

    /** Returns what the caller should know about the last values. It is for people, and its wording may change. */
    public List<String> notes() {
        return core.notes();
    }

    /**
     * Factors the matrix that was analysed. A singular matrix is no exception here: see {@link #isSingular}.
     *
     * @throws IllegalArgumentException if the factors cannot fit the heap, or if the kind is {@link Kind#CHOLESKY} and
     *     the matrix is not positive definite. There are then no factors until a later call succeeds
     * @throws java.util.concurrent.CancellationException if it was cancelled, which also leaves no factors
     */
    public void factor() {
        guarded(() -> core.factor(core.analysed.value(), false, false));
    }

    /**
     * Does the same for a matrix of the same pattern, in the same memory.
     *
     * @throws IllegalArgumentException also if the pattern differs, or the matrix lacks the symmetry that the kind
     *     needs. The old factors then stay
     */
    public void factor(SparseMatrix a) {
        guarded(() ->
                core.factor(core.given.of(((CheckedMatrix) a).csr(), core.analysed), core.given.isComplex(), false));
    }

    /** Does the same for a complex matrix, if the analysed one was complex too. */
    public void factor(ComplexMatrix a) {
        guarded(() -> core.factor(core.given.of(a), true, false));
    }

    /**
     * Does the same for new values, which are copied.
     *
     * @param values in the order of {@link SparseMatrix#values()}. If the arrays given to {@link SparseMatrix#fromCsr}
     *     or {@link SparseMatrix#fromCsc} were in another order, {@link #notes} says so, since {@link #factorFromCsr}
     *     or {@link #factorFromCsc} may be meant
     * @throws IllegalArgumentException also if their number is wrong or one is not finite. The old factors then stay
     */
    public void factor(double[] values) {
        boolean doubtful = core.given.areInDoubt(values);
        try {
            guarded(() -> core.factor(core.given.stored(values), true, doubtful));
        } catch (IllegalArgumentException e) {
            throw core.given.explain(e, doubtful);
        }
    }

    /**
     * Does the same with values in the order of the arrays that were given to {@link SparseMatrix#fromCsr}. As there,
     * those of a repeated column are added, and the array may be longer than the rows need.
     *
     * @throws IllegalStateException also if the analysed matrix was not made by {@code fromCsr}
     */
    public void factorFromCsr(double[] values) {
        guarded(() -> core.factor(core.given.arrange(false, values), true, false));
    }

    /**
     * Does the same with values in the order of the arrays that were given to {@link SparseMatrix#fromCsc}.
     *
     * @throws IllegalStateException also if the analysed matrix was not made by {@code fromCsc}
     */
    public void factorFromCsc(double[] values) {
        guarded(() -> core.factor(core.given.arrange(true, values), true, false));
    }

    /**
     * Solves A x = b. After any exception, x is as it was.
     *
     * @param x receives the answer, and may be b itself
     * @throws IllegalArgumentException if a length is wrong, b is not finite, or the answer would not be; or if safer
     *     factors are needed, and cannot fit the heap
     * @throws IllegalStateException also if the matrix is singular, or if even the most stable factors give no answer
     *     that is right to rounding
     */
    public void solve(double[] b, double[] x) {
        solve(b, x, Form.PLAIN);
    }

    /**
     * Solves for several right-hand sides, which share each pass over the factors and are shared among the threads. If
     * any is refused, none is solved. An overflow or a cancellation may leave the first ones solved.
     *
     * @param x receives the answers. Each must be an array of its own, or its own right-hand side
     */
    public void solve(double[][] b, double[][] x) {
        solve(b, x, Form.PLAIN);
    }

    /** Solves A' x = b, as {@link #solve(double[], double[])} solves A x = b. */
    public void solveTransposed(double[] b, double[] x) {
        solve(b, x, Form.TRANSPOSED);
    }

    /** Solves A' x = b for several right-hand sides, as {@link #solve(double[][], double[][])} does. */
    public void solveTransposed(double[][] b, double[][] x) {
        solve(b, x, Form.TRANSPOSED);
    }

    /** Solves with the conjugate transpose, which for a real matrix is the transpose. */
    public void solveConjugateTransposed(double[] b, double[] x) {
        solve(b, x, Form.CONJUGATE_TRANSPOSED);
    }

    /** Does the same for several right-hand sides. */
    public void solveConjugateTransposed(double[][] b, double[][] x) {
        solve(b, x, Form.CONJUGATE_TRANSPOSED);
    }

    /** Solves A x = b, so that a factorisation can be a solver's {@link Preconditioner#of preconditioner}. */
    @Override
    public void apply(double[] b, double[] x) {
        solve(b, x, Form.PLAIN);
    }

    private void solve(double[] b, double[] x, Form form) {
        guard.enter();
        try {
            core.solve(b, x, form);
        } finally {
            guard.leave();
        }
    }

    private void solve(double[][] b, double[][] x, Form form) {
        guarded(() -> core.solve(b, x, form));
    }

    /**
     * Returns whether the matrix is singular to rounding: a vector v has been found for which A v vanishes beside
     * |A| |v|. The units of the equations and the unknowns have no say. The first question about new factors, be it
     * this, the determinant or the inertia, takes a few solves.
     */
    public boolean isSingular() {
        return pivots().zero() > 0;
    }

    /**
     * Returns the natural logarithm of |det A|, which is minus infinity if the matrix is singular. From factors {@link
     * #isInFloats in floats} it is good to about six digits, or fewer as the condition number grows.
     */
    public double logDeterminant() {
        return guard.during(() -> core.matrix.pivots(true)).logDeterminant();
    }

    /**
     * Returns the sign of det A: 1, -1, or 0 if the matrix is singular.
     *
     * @throws IllegalStateException also if the matrix is complex, and not factored as Hermitian
     */
    public int determinantSign() {
        PivotSummary pivots = pivots();
        core.requireRealPivots("a determinant with a sign", "; call determinantPhase");
        return pivots.sign();
    }

    /**
     * Returns the argument of det A, which is above -pi and at most pi, or 0 if the matrix is singular. It is as
     * accurate as {@link #logDeterminant}.
     */
    public double determinantPhase() {
        return guard.during(() -> core.matrix.pivots(true)).phase();
    }

    /**
     * Returns how many eigenvalues of a real symmetric or a Hermitian matrix have each sign.
     *
     * @throws IllegalStateException also if the kind is {@link Kind#LU}, or the matrix complex symmetric
     */
    public Inertia inertia() {
        PivotSummary pivots = pivots();
        if (core.kind == Kind.LU) {
            throw new IllegalStateException(
                    "LU's pivots do not give the inertia; that needs a symmetric matrix and the kind LDLT");
        }
        core.requireRealPivots("an inertia", "");
        return new Inertia(pivots.positive(), pivots.negative(), pivots.zero());
    }

    /**
     * Estimates the condition number ||A||_1 ||A^-1||_1 from a few solves, by the method of Hager (1984) and Higham
     * (1988). It is a lower bound, seldom below a third of the truth, and infinite if the matrix is singular.
     */
    public double conditionEstimate() {
        return guard.during(core.matrix::condition);
    }

    /**
     * Returns the diagonal of the inverse, by selected inversion. That takes two or three times as long as factoring.
     * The entries are checked, but not refined. If the factors are in floats, lack a place on the diagonal or are not
     * accurate enough, the matrix is first factored once more, beside them. So is a complex one, as a real matrix of
     * twice the order.
     *
     * @throws IllegalStateException also if the matrix is singular
     */
    public double[] inverseDiagonal() {
        return guard.during(core::inverseDiagonal);
    }

    /**
     * Returns the entries that the inverse has where the matrix stores one, as {@link #inverseDiagonal} finds its own.
     * To get others, store zeros there.
     *
     * @throws IllegalStateException also if the matrix is complex
     */
    public SparseMatrix inverseOnPattern() {
        if (core.given.isComplex()) {
            throw new IllegalStateException("the matrix is complex; call complexInverseOnPattern");
        }
        return new CopiedMatrix(CheckedMatrix.adopt(selectedInverse()));
    }

    /** Does the same for a matrix that may be complex. */
    public ComplexMatrix complexInverseOnPattern() {
        return core.given.isComplex()
                ? ComplexMatrix.ofRealForm(selectedInverse())
                : ComplexMatrix.of(inverseOnPattern());
    }

    private Csr selectedInverse() {
        return guard.during(() -> core.analysed.withValues(core.matrix.inverse(false)));
    }

    /** Ends the threads. The memory goes to the garbage collector with this object. */
    @Override
    public void close() {
        guard.close(team::close);
    }

    private PivotSummary pivots() {
        return guard.during(core.matrix::pivots);
    }

    private void guarded(Runnable work) {
        guard.enter();
        try {
            work.run();
        } finally {
            guard.leave();
        }
    }

    /** The choices for a factorisation. Each has a default, and a bad value is refused at once. */
    public static final class Builder {
        private final Function<Team, Csr> matrix;
        private final GivenValues.Origin origin;
        private Kind kind = Kind.AUTO;
        private Precision precision = Precision.DOUBLE_IF_IT_FITS;
        private String ordering = DirectSolvers.ORDERING.fallback();
        private int threads = Controls.THREADS.fallback();
        private BooleanSupplier cancelled = () -> false;
        private boolean checked = true;

        private Builder(Function<Team, Csr> matrix, GivenValues.Origin origin) {
            this.matrix = matrix;
            this.origin = origin;
        }

        /** Sets which factors are made. The default is {@link Kind#AUTO}. */
        public Builder kind(Kind kind) {
            this.kind = Objects.requireNonNull(kind, "kind");
            return this;
        }

        /** Sets the numbers of the factors. The default is {@link Precision#DOUBLE_IF_IT_FITS}. */
        public Builder precision(Precision precision) {
            this.precision = Objects.requireNonNull(precision, "precision");
            return this;
        }

        /**
         * Sets the order of elimination: {@code nd} for nested dissection, {@code amd} for minimum degree, or {@code
         * natural} for the matrix's own. The default, {@code auto}, goes by counted cost.
         */
        public Builder ordering(String name) {
            ordering = DirectSolvers.ORDERING.parse(name);
            return this;
        }

        /** Sets the most threads to use. The default is one for each processor; small systems use fewer. */
        public Builder threads(int threads) {
            this.threads = Controls.THREADS.parse(Integer.toString(threads));
            return this;
        }

        /**
         * Sets whether answers are checked against the matrix and refined, as they are by default. Without that, a
         * solve is just its two sweeps, and its answer is only as good as the factors. That suits Newton's method,
         * which corrects its own errors. A singular matrix and an answer that is not finite are still refused.
         */
        public Builder checkAnswers(boolean checked) {
            this.checked = checked;
            return this;
        }

        /**
         * Ends a long analysis, factorisation or solve for several right-hand sides with a {@link
         * java.util.concurrent.CancellationException} once the condition holds. It is asked on the calling thread.
         * Interrupting that thread does the same, and it stays interrupted.
         */
        public Builder cancelWhen(BooleanSupplier condition) {
            cancelled = Objects.requireNonNull(condition, "condition");
            return this;
        }

        /**
         * Orders the matrix and counts what its factors will take. It tries the pivots of any very sparse part on the
         * values, but spends nothing on the dense parts yet.
         *
         * @throws IllegalArgumentException if the kind needs a symmetric matrix, and this one is not
         */
        public Factorisation analyse() {
            Team team = new Team(threads);
            try {
                return new Factorisation(this, team);
            } catch (RuntimeException e) {
                team.close();
                throw e;
            }
        }
    }
}
