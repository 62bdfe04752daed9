package org.krylane;

import org.krylane.kernels.api.CompressedRows;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.storage.MatrixAlgebra;
import org.krylane.storage.Triplets;

/**
 * An immutable sparse matrix. Indices start at 0. Entries may arrive in any order; repeated ones are added, and zeros
 * that are stored stay in the pattern. It is safe to share among threads.
 */
public sealed interface SparseMatrix extends LinearOperator, CompressedRows
        permits CopiedMatrix, org.krylane.adapter.StoredMatrix {
    /**
     * Copies a matrix from compressed sparse rows. The columns of a row may be in any order, and may repeat. The last
     * two arrays may be longer than the rows need. {@link Solver#updateFromCsr} and {@link
     * Factorisation#factorFromCsr} take new values in this same order.
     *
     * @param rowStart where each row begins in the other two arrays, and then where the last row ends
     * @throws IllegalArgumentException if an index is out of range or a value is not finite; the message says where
     */
    static SparseMatrix fromCsr(int rows, int columns, int[] rowStart, int[] columnIndices, double[] values) {
        return new CopiedMatrix(CheckedMatrix.fromCsr(rows, columns, rowStart, columnIndices, values));
    }

    /**
     * Copies a matrix from compressed sparse columns, as EJML, SuiteSparse and MATLAB hold it. The rows of a column may
     * be in any order, and may repeat. The last two arrays may be longer than the columns need. {@link
     * Solver#updateFromCsc} and {@link Factorisation#factorFromCsc} take new values in this same order.
     *
     * @param columnStart where each column begins in the other two arrays, and then where the last column ends
     * @throws IllegalArgumentException if an index is out of range or a value is not finite; the message says where
     */
    static SparseMatrix fromCsc(int rows, int columns, int[] columnStart, int[] rowIndices, double[] values) {
        return new CopiedMatrix(CheckedMatrix.fromCsc(rows, columns, columnStart, rowIndices, values));
    }

    /**
     * Returns the symmetric matrix of which one triangle is given, either the lower or the upper, with the diagonal.
     *
     * @throws IllegalArgumentException if it is not square, or has entries on both sides of the diagonal
     */
    static SparseMatrix symmetric(SparseMatrix triangle) {
        return new CopiedMatrix(MatrixAlgebra.mirrored(csrOf(triangle)));
    }

    /** Returns the square matrix with this diagonal. */
    static SparseMatrix diagonal(double... entries) {
        return new CopiedMatrix(CheckedMatrix.adopt(Csr.ofDiagonal(entries.clone())));
    }

    /**
     * Returns alpha A + beta B. It stores the entries of both, whatever their values, so the pattern does not depend on
     * alpha and beta.
     *
     * @throws IllegalArgumentException if the shapes differ, or a sum is not finite
     */
    static SparseMatrix sum(double alpha, SparseMatrix a, double beta, SparseMatrix b) {
        return new CopiedMatrix(MatrixAlgebra.sum(alpha, csrOf(a), beta, csrOf(b)));
    }

    private static Csr csrOf(SparseMatrix a) {
        return ((CheckedMatrix) a).csr();
    }

    /** Starts a matrix of the given shape, to be filled entry by entry. */
    static Builder builder(int rows, int columns) {
        return new Builder(rows, columns);
    }

    /** Returns the number of rows. */
    @Override
    int rows();

    /** Returns the number of columns. */
    @Override
    int columns();

    /** Returns the number of stored entries. */
    int nonzeros();

    /** Returns one entry, or 0 where none is stored. */
    double get(int row, int column);

    /** Returns a copy of the CSR row index. */
    @Override
    int[] rowStart();

    /** Returns a copy of the CSR column indices, which ascend within each row. */
    @Override
    int[] columnIndices();

    /** Returns a copy of the CSR values. */
    @Override
    double[] values();

    /** Returns the transpose, as a copy. */
    default SparseMatrix transpose() {
        return new CopiedMatrix(CheckedMatrix.adopt(csrOf(this).transpose()));
    }

    /** Returns this matrix times a number. */
    default SparseMatrix times(double factor) {
        return new CopiedMatrix(CheckedMatrix.adopt(csrOf(this).scaled(factor)));
    }

    /**
     * Returns the product of this matrix and another. Its pattern follows from theirs alone.
     *
     * @throws IllegalArgumentException if the shapes do not fit, or an entry is not finite
     */
    default SparseMatrix times(SparseMatrix right) {
        return new CopiedMatrix(MatrixAlgebra.product(csrOf(this), csrOf(right)));
    }

    /** Collects entries in any order. */
    final class Builder {
        private final Triplets entries;

        private Builder(int rows, int columns) {
            entries = new Triplets(rows, columns);
        }

        /**
         * Adds a value to an entry.
         *
         * @throws IllegalArgumentException if the position is outside the matrix or the value is not finite
         */
        public Builder add(int row, int column, double value) {
            entries.add(row, column, value);
            return this;
        }

        /**
         * Adds an element's dense block at the rows and columns of its unknowns. A negative one is left out, as a fixed
         * value is. To assemble one mesh many times, use {@link Assembly}.
         *
         * @throws IllegalArgumentException if the block has another shape, an unknown is too large or a value is not
         *     finite; nothing is then added
         */
        public Builder add(int[] unknowns, double[][] block) {
            Assembly.checkBlock(block, unknowns.length);
            entries.addBlock(unknowns, block);
            return this;
        }

        /** Returns the matrix of the entries so far. */
        public SparseMatrix build() {
            return new CopiedMatrix(entries.toMatrix());
        }
    }
}
