package org.krylane.operator;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.LinearOperator;
import org.krylane.SparseMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.kernels.spmv.Product;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.storage.Checks;
import org.krylane.storage.StoredMatrix;

/**
 * A square operator with what is known of it: what a method or preconditioner is set up for. The operator is the
 * caller's times {@link #unit()}, which brings its entries near 1 and its diagonal to the positive side.
 */
public final class Problem {
    /** Mirrored entries may differ by this share, as they do after assembly in floating point. */
    private static final double SYMMETRY_TOLERANCE = 1e-12;

    /** Matrices within this power of two of 1 are used as they are, which saves a copy and changes no digit. */
    private static final int SAFE_EXPONENT = 40;

    private final Space space;
    private final @Nullable Csr matrix;
    private final double unit;
    private final Consumer<String> notes;
    private final String layout;

    private final Supplier<Optional<Diagonals>> diagonals = Lazy.of(this::findDiagonals);
    private final Supplier<Optional<Grid>> grid = Lazy.of(() -> diagonals.get().map(Grid::find));
    private Supplier<Boolean> symmetric = Lazy.of(this::findSymmetry);
    private final Supplier<double[]> diagonal =
            Lazy.of(() -> matrix("the diagonal").diagonal());
    private final Supplier<Operator> operator;

    private Problem(Space space, Csr matrix, double unit, String layout, Consumer<String> notes) {
        this.space = space;
        this.matrix = matrix;
        this.unit = unit;
        this.layout = layout;
        this.notes = notes;
        operator = Lazy.of(() -> new MatrixOperator(
                new Product(space.team(), matrix, Layouts.named(layout, matrix, diagonals())), this::isSymmetric));
    }

    private Problem(Space space, Operator operator, double unit, Consumer<String> notes) {
        this.space = space;
        this.matrix = null;
        this.unit = unit;
        this.layout = "matrix-free";
        this.notes = notes;
        this.operator = () -> operator;
    }

    /** The problem of a caller's matrix. {@code notes} receives whatever set-up has to report. */
    public static Problem of(Team team, SparseMatrix a, String layout, Consumer<String> notes) {
        Csr csr = StoredMatrix.csrOf(a);
        double unit = unitFor(StoredMatrix.largestOf(a)) * (hasNegativeDiagonal(csr) ? -1 : 1);
        return new Problem(new Space(team, csr.rows()), unit == 1 ? csr : csr.scaled(unit), unit, layout, notes);
    }

    /** The problem of a caller's matrix-free operator. */
    public static Problem of(Team team, LinearOperator a, int size, Consumer<String> notes) {
        Space space = new Space(team, size);
        double[] probe = Probes.random(size, 0);
        double[] image = space.newVector();
        a.apply(probe, image);
        double unit = unitFor(Checks.largest("the operator's product with a finite vector", image));
        unit = space.dot(probe, image) < 0 ? -unit : unit;
        return new Problem(space, new CallerOperator(space, a, unit), unit, notes);
    }

    /** The problem of a matrix that our own set-up produced, which needs no scaling. */
    public static Problem of(Team team, Csr a, Consumer<String> notes) {
        return new Problem(new Space(team, a.rows()), a, 1, "auto", notes);
    }

    /** A matrix that was derived from this problem, such as a block or a coarse level. */
    public Problem derive(Csr derived) {
        return new Problem(new Space(team(), derived.rows()), derived, unit, "auto", notes);
    }

    /** A coarser or rearranged form of this matrix, which is symmetric if this is. */
    public Problem similar(Csr derived) {
        Problem similar = derive(derived);
        boolean inherited = isSymmetric();
        similar.symmetric = () -> inherited;
        return similar;
    }

    /** This problem with unknown {@code order[i]} in place i. Unknowns may be left out. */
    public Problem reordered(int[] order) {
        return similar(CsrAlgebra.select(team(), matrix("reordering"), order, order));
    }

    /** An operator that was derived from this problem, such as a Schur complement. */
    public Problem derive(Space derivedSpace, Operator derived) {
        return new Problem(derivedSpace, derived, unit, notes);
    }

    private static double unitFor(double largest) {
        int exponent = Math.clamp(Math.getExponent(largest), -1022, 1022);
        return largest == 0 || Math.abs(exponent) <= SAFE_EXPONENT ? 1 : Math.scalb(1.0, -exponent);
    }

    /** Rows with nothing but a diagonal entry have no say: boundary conditions put 1 there under either convention. */
    private static boolean hasNegativeDiagonal(Csr a) {
        boolean negative = false;
        for (int row = 0; row < a.rows(); row++) {
            double entry = a.get(row, row);
            if (entry > 0 && a.absoluteSum(row) > entry) {
                return false;
            }
            negative |= entry < 0;
        }
        return negative;
    }

    private Optional<Diagonals> findDiagonals() {
        return Optional.ofNullable(matrix == null ? null : Diagonals.find(team(), matrix));
    }

    private boolean findSymmetry() {
        if (matrix == null) {
            return operator().isSymmetric();
        }
        return diagonals.get().map(Diagonals::isSymmetric).orElse(false) || matrix.isSymmetric(SYMMETRY_TOLERANCE);
    }

    public Space space() {
        return space;
    }

    public Team team() {
        return space.team();
    }

    public int size() {
        return space.size();
    }

    public Operator operator() {
        return operator.get();
    }

    /** The signed power of two by which the caller's operator was multiplied. */
    public double unit() {
        return unit;
    }

    public String layout() {
        return operator() instanceof MatrixOperator stored
                ? stored.product().layout().description()
                : layout;
    }

    public boolean hasMatrix() {
        return matrix != null;
    }

    /** The entries, for the named user of them. */
    public Csr matrix(String user) {
        if (matrix == null) {
            throw new IllegalArgumentException(user + " needs the matrix's entries, but the operator is matrix-free");
        }
        return matrix;
    }

    public @Nullable Diagonals diagonals() {
        return diagonals.get().orElse(null);
    }

    public @Nullable Grid grid() {
        return grid.get().orElse(null);
    }

    /** The matrix by its grid's links, or null if it has no grid. */
    public @Nullable GridMatrix gridMatrix() {
        return grid.get()
                .map(box -> GridMatrix.of(box, diagonals.get().orElseThrow()))
                .orElse(null);
    }

    public boolean isSymmetric() {
        return symmetric.get();
    }

    /** The main diagonal, which callers must not change. */
    public double[] diagonal() {
        return diagonal.get();
    }

    /** The main diagonal, for a named user that divides by it. */
    public double[] nonzeroDiagonal(String user) {
        matrix(user);
        double[] entries = diagonal();
        for (int row = 0; row < entries.length; row++) {
            if (Double.isInfinite(1 / entries[row])) {
                throw Checks.zeroDiagonal(user, row);
            }
        }
        return entries;
    }

    /** Reports something that the caller should know about the set-up. */
    public void note(String text) {
        notes.accept(text);
    }
}
