package org.krylane.operator;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.BlockCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.vector.Space;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;
import org.krylane.recipe.UnsuitableMatrixException;

/**
 * A system with entries. Its diagonal, symmetry, structure and layout are each found once, when first needed.
 *
 * <p>Across ranks, {@link #csr} and what is found from it describe this rank's diagonal block, and {@link #rows} has
 * the rest.
 *
 * <p>A complex system is held as its real form, so it is "symmetric" if it is Hermitian.
 */
public final class SystemMatrix implements LinearSystem {
    /** Mirrored entries may differ by this share, as they do after assembly in floating point. */
    public static final double SYMMETRY_TOLERANCE = 1e-12;

    private static final double[] NO_VALUES = {};

    private final Context context;
    private final Ranks ranks;
    private final Csr csr;
    private final Supplier<RowBlock> rows;
    private final Description description;
    private final Space space;
    private final Structure structure;
    private final Products products;
    private final Supplier<Boolean> symmetric;
    private final Lazy<double[]> workspace = Lazy.of(() -> new double[2 * size()]);
    private final Lazy<MatrixProperties> properties = Lazy.of(() -> new MatrixProperties(this));
    private final Lazy<Nodes> foundNodes = Lazy.of(() -> NodeSearch.find(rows()));
    private final Lazy<ComplexParts> complex = Lazy.of(() -> new ComplexParts(this));
    private final Lazy<BlockCsr> blocks = Lazy.of(() -> BlockCsr.view(csr(), blockSize(), blockSize()));

    private SystemMatrix(
            Context context,
            Ranks ranks,
            Csr csr,
            Supplier<RowBlock> rows,
            Description description,
            @Nullable Supplier<Boolean> symmetry) {
        this.context = context;
        this.ranks = ranks;
        this.csr = csr;
        this.rows = rows;
        this.description = description;
        space = new Space(context.team(), csr.rows(), ranks);
        structure = new Structure(context.team(), csr);
        symmetric = symmetry != null ? symmetry : Lazy.of(this::findSymmetry);
        products = new Products(this);
    }

    /** A matrix that this rank holds whole. */
    public static SystemMatrix of(Context context, Csr a) {
        return new SystemMatrix(context, Ranks.ALONE, a, Lazy.of(() -> RowBlock.alone(a)), Description.NONE, null);
    }

    /** A matrix of which each rank holds some rows. */
    public static SystemMatrix of(Context context, RowBlock block) {
        return new SystemMatrix(context, block.ranks(), block.own(), () -> block, Description.NONE, null);
    }

    /** This matrix under a description, with nothing found yet. */
    public SystemMatrix with(Description known) {
        return new SystemMatrix(context, ranks, csr, rows, known, symmetric instanceof Lazy ? null : symmetric);
    }

    /** The same with a symmetry that is known from theory, which saves the search. */
    public SystemMatrix assume(boolean symmetry) {
        return new SystemMatrix(context, ranks, csr, rows, description, () -> symmetry);
    }

    /** This matrix with other values, in this rank's own columns and, across ranks, in the others. */
    public SystemMatrix withValues(double[] own, double[] remote) {
        Csr changed = csr.withValues(own);
        return (ranks.areSeveral()
                        ? of(context, rows().withValues(changed, rows().remote().withValues(remote)))
                        : of(context, changed))
                .with(description);
    }

    /** The values in other ranks' columns. */
    public double[] remoteValues() {
        return ranks.areSeveral() ? rows().remote().value() : NO_VALUES;
    }

    /** A copy whose values may be overwritten, and which is symmetric if this is. */
    public SystemMatrix copy() {
        SystemMatrix copy =
                withValues(csr.value().clone(), remoteValues().clone()).assume(isSymmetric());
        copy.products.few = products.few;
        return copy;
    }

    /** A block, a coarser form or a rearrangement of this matrix, which is symmetric if this is. */
    public SystemMatrix similar(Csr derived) {
        return of(context, derived).assume(isSymmetric());
    }

    public SystemMatrix similar(RowBlock derived) {
        return of(context, derived).assume(isSymmetric());
    }

    private boolean findSymmetry() {
        Diagonals diagonals = structure.diagonalsIfLarge();
        boolean exact = diagonals != null
                ? diagonals.isSymmetric()
                : structure.inspect().showsSymmetry();
        boolean refuted = diagonals != null && diagonals.showAsymmetry(csr, SYMMETRY_TOLERANCE);
        return everywhere(exact || (!refuted && csr.isSymmetricByProbe(SYMMETRY_TOLERANCE)));
    }

    private boolean everywhere(boolean ownIsSymmetric) {
        return ranks.all(ownIsSymmetric) && (!ranks.areSeveral() || rows().isRemoteSymmetric(SYMMETRY_TOLERANCE));
    }

    @Override
    public Context context() {
        return context;
    }

    @Override
    public Ranks ranks() {
        return ranks;
    }

    @Override
    public Space space() {
        return space;
    }

    @Override
    public long globalSize() {
        return ranks.areSeveral() ? rows().globalRows() : csr.rows();
    }

    @Override
    public Operator operator() {
        return products.operator();
    }

    @Override
    public boolean isSymmetric() {
        return symmetric.get();
    }

    @Override
    public int parts() {
        return description.parts();
    }

    /** What a complex matrix is made of. */
    public ComplexParts complex() {
        return complex.get();
    }

    /** Whether it is complex, and its own transpose with no conjugation. */
    public boolean isComplexSymmetric() {
        return isComplex() && complex().isSymmetric();
    }

    /** The real matrix by which a method is chosen: this one, or a complex one's {@link ComplexParts#definite} part. */
    public SystemMatrix realGuide() {
        return isComplex() ? complex().definite() : this;
    }

    public Csr csr() {
        return csr;
    }

    /** This rank's rows, with their entries in other ranks' columns. */
    public RowBlock rows() {
        return rows.get();
    }

    public Description description() {
        return description;
    }

    /** The size of the blocks that are known to be stored whole. */
    public int blockSize() {
        return description.blockSize();
    }

    public BlockCsr blocks() {
        return blocks.get();
    }

    public Structure structure() {
        return structure;
    }

    public Products products() {
        return products;
    }

    /** What a sample suggests about the values. All ranks ask together. */
    public MatrixProperties properties() {
        return properties.get();
    }

    /** How the unknowns belong to nodes. All ranks ask together. */
    public Nodes nodes() {
        return description.nodes() != null && !isComplex() ? description.nodes() : foundNodes.get();
    }

    /** The main diagonal, which callers must not change. */
    public double[] diagonal() {
        return structure.mainDiagonal();
    }

    /** The main diagonal, for a named user that divides by it. */
    public double[] nonzeroDiagonal(String user) {
        double[] entries = diagonal();
        for (int row = 0; row < entries.length; row++) {
            if (Double.isInfinite(1 / entries[row])) {
                throw UnsuitableMatrixException.zeroDiagonal(user, row / parts());
            }
        }
        return entries;
    }

    /**
     * Forgets all that was found from the values but their symmetry, after the owner has overwritten them. Returns
     * false if the layout holds half of a symmetric matrix and the values are not symmetric. This matrix is then
     * spoilt.
     */
    public boolean refill() {
        properties.forget();
        foundNodes.forget();
        complex.forget();
        return products.refill();
    }

    /** Whether values that {@link #refill} has accepted are symmetric if the first ones were. */
    public boolean keepsSymmetry() {
        return !isSymmetric()
                || everywhere(products.showSymmetry() || csr.isSymmetricByProbe(SYMMETRY_TOLERANCE, workspace));
    }

    /** Two values for each row, for a check of new values that must not allocate. */
    public double[] workspace() {
        return workspace.get();
    }
}
