package org.krylane.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.krylane.ComplexMatrix;
import org.krylane.SparseMatrix;
import org.krylane.adapter.ComplexContent;
import org.krylane.adapter.StoredMatrix;
import org.krylane.format.Formats;
import org.krylane.format.Input;
import org.krylane.format.MatrixMarketWriter;
import org.krylane.format.Reading;

/**
 * Matrices and vectors in files. A file's format, compression and text encoding are told from its content. Output is
 * Matrix Market, gzipped if the name ends in {@code .gz}; it reads back to the same bits, and replaces an existing file
 * only once it is complete.
 */
public final class MatrixFiles {
    private static final Reading QUIET = Reading.quiet(FileFormatException::new);

    private MatrixFiles() {}

    /**
     * Reads a real matrix from a Matrix Market, Harwell-Boeing, Rutherford-Boeing, MATLAB, SciPy .npz, NumPy .npy or
     * PETSc binary file, or from a list of row, column and value.
     *
     * @throws FileFormatException if the file holds anything else, or is damaged or ambiguous
     */
    public static SparseMatrix readMatrix(Path file) throws IOException {
        return readMatrix(file, note -> {});
    }

    /**
     * Reads a matrix, and says what had to be assumed, such as whether a list counts from 0 or 1. The wording is for
     * people, and may change.
     *
     * @throws FileFormatException if the file holds no matrix, or is damaged or ambiguous
     */
    public static SparseMatrix readMatrix(Path file, Consumer<String> notes) throws IOException {
        Reading reading = QUIET.withNotes(Objects.requireNonNull(notes, "notes"));
        return new StoredMatrix(Input.read(file, reading, Formats::readMatrix));
    }

    /**
     * Reads a vector: a matrix with one column or one row, or a plain column of numbers.
     *
     * @throws FileFormatException if the file holds anything else, or is damaged or ambiguous
     */
    public static double[] readVector(Path file) throws IOException {
        double[][] columns = readColumns(file);
        if (columns.length == 1) {
            return columns[0];
        }
        if (columns.length > 0 && columns[0].length != 1) {
            throw new FileFormatException(file + ": expected one column, but there are " + columns.length);
        }
        return Arrays.stream(columns).mapToDouble(column -> column[0]).toArray();
    }

    /**
     * Reads several vectors, which are the columns of a matrix or of a table of numbers.
     *
     * @throws FileFormatException if the file holds anything else, or is damaged or ambiguous
     */
    public static double[][] readColumns(Path file) throws IOException {
        return Input.read(file, QUIET, Formats::readColumns);
    }

    /** Writes a matrix in coordinate form. */
    public static void writeMatrix(Path file, SparseMatrix matrix) throws IOException {
        MatrixMarketWriter.write(file, StoredMatrix.csrOf(matrix));
    }

    /** Writes one vector, or several of one length as columns, in array form. */
    public static void writeColumns(Path file, double[]... columns) throws IOException {
        MatrixMarketWriter.write(file, columns, 1);
    }

    /**
     * Reads a complex matrix from a Matrix Market, Harwell-Boeing, Rutherford-Boeing, MATLAB, SciPy .npz or NumPy .npy
     * file. Whatever {@link #readMatrix} takes gets imaginary parts of zero.
     *
     * @throws FileFormatException if the file holds anything else, or is damaged or ambiguous
     */
    public static ComplexMatrix readComplexMatrix(Path file) throws IOException {
        return readComplexMatrix(file, note -> {});
    }

    /** Does the same, and says what had to be assumed. */
    public static ComplexMatrix readComplexMatrix(Path file, Consumer<String> notes) throws IOException {
        Reading reading = QUIET.withComplex().withNotes(Objects.requireNonNull(notes, "notes"));
        return ComplexContent.matrix(Input.read(file, reading, Formats::readMatrixParts));
    }

    /**
     * Reads complex or real vectors as complex ones, with two numbers for each entry.
     *
     * @throws FileFormatException if the file holds anything else, or is damaged or ambiguous
     */
    public static double[][] readComplexColumns(Path file) throws IOException {
        return ComplexContent.columns(Input.read(file, QUIET.withComplex(), Formats::readColumnParts));
    }

    /** Writes a complex matrix in coordinate form. */
    public static void writeComplexMatrix(Path file, ComplexMatrix matrix) throws IOException {
        MatrixMarketWriter.write(file, StoredMatrix.csrOf(matrix.real()), matrix.values(), 2);
    }

    /** Writes complex vectors, which have two numbers for each entry, as columns in array form. */
    public static void writeComplexColumns(Path file, double[]... columns) throws IOException {
        MatrixMarketWriter.write(file, columns, 2);
    }
}
