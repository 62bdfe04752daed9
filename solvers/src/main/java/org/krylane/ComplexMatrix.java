package org.krylane;

import java.util.function.UnaryOperator;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.operator.SystemMatrix;
import org.krylane.storage.Interleaved;
import org.krylane.storage.MatrixAlgebra;

/**
 * An immutable sparse matrix of complex numbers, made in the ways that a {@link SparseMatrix} is. {@link Solver} and
 * {@link Factorisation} take either kind.
 *
 * <p>A complex vector, or a list of values, is a {@code double[]} of twice its length: each real part is followed by
 * its imaginary part. That is how C, Fortran, NumPy and MKL hold them, so nothing need be rearranged.
 *
 * {@snippet :
 * ComplexMatrix a = ComplexMatrix.of(stiffness, mass.times(omega)); // K + i omega M
 * try (Solver solver = Solver.builder(a).build()) {
 *     SolveResult result = solver.solve(b, x); // entry k is x[2 * k] + i x[2 * k + 1]
 * }
 * }
 */
public final class ComplexMatrix implements LinearOperator {
    /** The real part also holds the pattern, and the order in which the caller gave it. */
    private final CopiedMatrix real;

    private final ComplexCsr entries;

    /** The two have one pattern. */
    private ComplexMatrix(SparseMatrix real, SparseMatrix imaginary) {
        this.real = new CopiedMatrix((CheckedMatrix) real);
        entries = new ComplexCsr(csrOf(real), csrOf(imaginary).value());
    }

    private static Csr csrOf(SparseMatrix a) {
        return ((CheckedMatrix) a).csr();
    }

    /**
     * Returns the matrix with these real and imaginary parts. It stores the entries of both.
     *
     * @throws IllegalArgumentException if their shapes differ
     */
    public static ComplexMatrix of(SparseMatrix real, SparseMatrix imaginary) {
        return csrOf(real).hasPatternOf(csrOf(imaginary))
                ? new ComplexMatrix(real, imaginary)
                : new ComplexMatrix(SparseMatrix.sum(1, real, 0, imaginary), SparseMatrix.sum(0, real, 1, imaginary));
    }

    /** Returns a real matrix as a complex one, for complex right-hand sides. */
    public static ComplexMatrix of(SparseMatrix real) {
        return new ComplexMatrix(real, real.times(0));
    }

    /**
     * Copies a matrix from compressed sparse rows, as {@link SparseMatrix#fromCsr} does.
     *
     * @param values two numbers for each column index
     */
    public static ComplexMatrix fromCsr(int rows, int columns, int[] rowStart, int[] columnIndices, double[] values) {
        return new ComplexMatrix(
                SparseMatrix.fromCsr(rows, columns, rowStart, columnIndices, Interleaved.part(values, 0)),
                SparseMatrix.fromCsr(rows, columns, rowStart, columnIndices, Interleaved.part(values, 1)));
    }

    /**
     * Copies a matrix from compressed sparse columns, as {@link SparseMatrix#fromCsc} does.
     *
     * @param values two numbers for each row index
     */
    public static ComplexMatrix fromCsc(int rows, int columns, int[] columnStart, int[] rowIndices, double[] values) {
        return new ComplexMatrix(
                SparseMatrix.fromCsc(rows, columns, columnStart, rowIndices, Interleaved.part(values, 0)),
                SparseMatrix.fromCsc(rows, columns, columnStart, rowIndices, Interleaved.part(values, 1)));
    }

    /**
     * Returns the matrix that is its own transpose, of which one triangle is given with the diagonal.
     *
     * @throws IllegalArgumentException if it is not square, or has entries on both sides of the diagonal
     */
    public static ComplexMatrix symmetric(ComplexMatrix triangle) {
        return triangle.map(SparseMatrix::symmetric);
    }

    /**
     * Returns the matrix that is its own conjugate transpose, of which one triangle is given with the diagonal.
     *
     * @throws IllegalArgumentException also if the diagonal is not real to rounding
     */
    public static ComplexMatrix hermitian(ComplexMatrix triangle) {
        SparseMatrix real = SparseMatrix.symmetric(triangle.real);
        Csr imaginary = csrOf(triangle.imaginary());
        for (int row = 0; row < real.rows(); row++) {
            if (Math.abs(imaginary.get(row, row)) > SystemMatrix.SYMMETRY_TOLERANCE * Math.abs(real.get(row, row))) {
                throw new IllegalArgumentException("a Hermitian matrix has a real diagonal, but " + Checks.row(row)
                        + " has the imaginary part " + imaginary.get(row, row) + " there");
            }
        }
        return new ComplexMatrix(real, new CopiedMatrix(MatrixAlgebra.sum(1, imaginary, -1, imaginary.transpose())));
    }

    /** Returns the square matrix with this diagonal, which has two numbers for each row. */
    public static ComplexMatrix diagonal(double... entries) {
        return new ComplexMatrix(
                SparseMatrix.diagonal(Interleaved.part(entries, 0)),
                SparseMatrix.diagonal(Interleaved.part(entries, 1)));
    }

    /** Starts a matrix of the given shape, to be filled entry by entry. */
    public static Builder builder(int rows, int columns) {
        return new Builder(rows, columns);
    }

    private ComplexMatrix map(UnaryOperator<SparseMatrix> change) {
        return new ComplexMatrix(change.apply(real), change.apply(imaginary()));
    }

    /** Returns the number of rows. */
    public int rows() {
        return real.rows();
    }

    /** Returns the number of columns. */
    public int columns() {
        return real.columns();
    }

    /** Returns the number of stored entries. */
    public int nonzeros() {
        return real.nonzeros();
    }

    /** Returns the real parts, on this matrix's pattern. */
    public SparseMatrix real() {
        return real;
    }

    /** Returns the imaginary parts, on this matrix's pattern. This takes a pass over them. */
    public SparseMatrix imaginary() {
        return new CopiedMatrix(CheckedMatrix.adopt(entries.real().withValues(entries.imaginary())));
    }

    /** Returns the real and the imaginary part of one entry, which are 0 where none is stored. */
    public double[] get(int row, int column) {
        return new double[] {
            real.get(row, column),
            entries.real().withValues(entries.imaginary()).get(row, column)
        };
    }

    /** Returns a copy of the CSR row index. */
    public int[] rowStart() {
        return real.rowStart();
    }

    /** Returns a copy of the CSR column indices, which ascend within each row. */
    public int[] columnIndices() {
        return real.columnIndices();
    }

    /** Returns a copy of the CSR values, with two numbers for each. */
    public double[] values() {
        return Interleaved.of(entries.real().value(), entries.imaginary());
    }

    /** Returns the transpose, with no conjugation. */
    public ComplexMatrix transpose() {
        return map(SparseMatrix::transpose);
    }

    /** Returns the conjugate transpose. */
    public ComplexMatrix conjugateTranspose() {
        return new ComplexMatrix(real.transpose(), imaginary().transpose().times(-1));
    }

    /**
     * Returns the sum of this matrix and another. It stores the entries of both, whatever their values.
     *
     * @throws IllegalArgumentException if the shapes differ, or a sum is not finite
     */
    public ComplexMatrix plus(ComplexMatrix other) {
        return new ComplexMatrix(
                SparseMatrix.sum(1, real, 1, other.real), SparseMatrix.sum(1, imaginary(), 1, other.imaginary()));
    }

    /** Returns this matrix times the number re + i im. */
    public ComplexMatrix times(double re, double im) {
        SparseMatrix imaginary = imaginary();
        return new ComplexMatrix(SparseMatrix.sum(re, real, -im, imaginary), SparseMatrix.sum(im, real, re, imaginary));
    }

    /**
     * Returns the product of this matrix and another. Its pattern follows from theirs alone.
     *
     * @throws IllegalArgumentException if the shapes do not fit, or an entry is not finite
     */
    public ComplexMatrix times(ComplexMatrix right) {
        SparseMatrix own = imaginary();
        SparseMatrix other = right.imaginary();
        return new ComplexMatrix(
                SparseMatrix.sum(1, real.times(right.real), -1, own.times(other)),
                SparseMatrix.sum(1, real.times(other), 1, own.times(right.real)));
    }

    /** Computes y = A x for complex vectors. */
    @Override
    public void apply(double[] x, double[] y) {
        Interleaved.checkLength("x", x, columns());
        Interleaved.checkLength("y", y, rows());
        Checks.apart("x", x, "y", y);
        entries.multiply(x, y);
    }

    ComplexCsr entries() {
        return entries;
    }

    /** The matrix of a real form, which is checked. */
    static ComplexMatrix ofRealForm(Csr form) {
        ComplexCsr parts = ComplexCsr.ofRealForm(form);
        return new ComplexMatrix(
                new CopiedMatrix(CheckedMatrix.adopt(parts.real())),
                new CopiedMatrix(CheckedMatrix.adopt(parts.real().withValues(parts.imaginary()))));
    }

    Csr realForm(Team team) {
        return entries.realForm(team);
    }

    /** The largest magnitude of any part. */
    double largest() {
        return Math.max(real.largest(), Checks.largest(entries.imaginary()));
    }

    @Override
    public String toString() {
        return rows() + " x " + columns() + " complex matrix with " + nonzeros() + " entries";
    }

    /** Collects entries in any order. */
    public static final class Builder {
        private final SparseMatrix.Builder real;
        private final SparseMatrix.Builder imaginary;
        private final int rows;
        private final int columns;

        private Builder(int rows, int columns) {
            this.rows = rows;
            this.columns = columns;
            real = SparseMatrix.builder(rows, columns);
            imaginary = SparseMatrix.builder(rows, columns);
        }

        /**
         * Adds re + i im to an entry.
         *
         * @throws IllegalArgumentException if the position is outside the matrix or the value is not finite
         */
        public Builder add(int row, int column, double re, double im) {
            Checks.entry(row, column, im, rows, columns);
            real.add(row, column, re);
            imaginary.add(row, column, im);
            return this;
        }

        /**
         * Adds an element's dense block, given by its two parts, as {@link SparseMatrix.Builder#add(int[], double[][])}
         * does. To assemble one mesh many times, use an {@link Assembly} for each part.
         */
        public Builder add(int[] unknowns, double[][] re, double[][] im) {
            Assembly.checkBlock(im, unknowns.length);
            real.add(unknowns, re);
            imaginary.add(unknowns, im);
            return this;
        }

        /** Returns the matrix of the entries so far. */
        public ComplexMatrix build() {
            return new ComplexMatrix(real.build(), imaginary.build());
        }
    }
}
