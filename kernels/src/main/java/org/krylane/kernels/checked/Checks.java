package org.krylane.kernels.checked;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.RowList;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.vector.DenseKernels;

/** Checks on callers' arrays. Each failure names the cause and the place. */
public final class Checks {
    private Checks() {}

    public static void shape(int rows, int columns) {
        if (rows < 0 || columns < 0 || rows >= RowList.MAX_ENTRIES || columns >= RowList.MAX_ENTRIES) {
            throw new IllegalArgumentException("a matrix cannot have " + rows + " rows and " + columns + " columns");
        }
    }

    public static void square(String user, int rows, int columns) {
        if (rows != columns) {
            throw new IllegalArgumentException(
                    user + " needs a square matrix, but this one is " + rows + " x " + columns);
        }
    }

    public static void entry(int row, int column, double value, int rows, int columns) {
        if (row < 0 || row >= rows || column < 0 || column >= columns) {
            throw new IllegalArgumentException(
                    "the entry at " + position(row, column) + " is outside the " + rows + " x " + columns + " matrix");
        }
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("the matrix has " + value + " at " + position(row, column));
        }
    }

    public static void length(String name, double[] vector, int expected) {
        if (vector.length != expected) {
            throw new IllegalArgumentException(
                    name + " has " + vector.length + " values, but the matrix needs " + expected);
        }
    }

    /** Refuses one array in two roles. */
    public static void apart(String name, double[] vector, String otherName, double[] other) {
        if (vector == other && vector.length > 0) {
            throw new IllegalArgumentException(name + " and " + otherName + " must be different arrays");
        }
    }

    /** Returns the largest magnitude in a vector, all of which must be finite. */
    public static double largest(String name, double[] vector) {
        double magnitude = largest(vector);
        for (int i = 0; !Double.isFinite(magnitude); i++) {
            if (!Double.isFinite(vector[i])) {
                throw new IllegalArgumentException(name + " has " + vector[i] + " in " + row(i));
            }
        }
        return magnitude;
    }

    /** The same with no check. It is NaN if an entry is. */
    public static double largest(double[] vector) {
        double largest = 0;
        for (int from = 0; from < vector.length; from = Blocks.end(from, vector.length)) {
            largest = Math.max(largest, DenseKernels.BEST.largest(vector, from, Blocks.end(from, vector.length)));
        }
        return largest;
    }

    /** Returns the largest magnitude among new values for a pattern, all of which must be finite. */
    public static double newValues(Csr pattern, double[] values) {
        if (values.length != pattern.nonzeros()) {
            throw new IllegalArgumentException(
                    "there are " + values.length + " new values, but the matrix stores " + pattern.nonzeros());
        }
        double magnitude = largest(values);
        for (int row = 0; !Double.isFinite(magnitude); row++) {
            for (int k = pattern.start()[row]; k < pattern.start()[row + 1]; k++) {
                entry(row, pattern.index()[k], values[k], pattern.rows(), pattern.columns());
            }
        }
        return magnitude;
    }

    /** Refuses a matrix that does not store exactly the entries of a pattern. */
    public static void samePattern(Csr pattern, Csr a) {
        if (a.rows() != pattern.rows() || a.columns() != pattern.columns()) {
            throw new IllegalArgumentException("the new matrix is " + a.rows() + " x " + a.columns()
                    + ", but the first one is " + pattern.rows() + " x " + pattern.columns());
        }
        boolean same = a.hasPatternOf(pattern);
        for (int row = 0; !same && row < a.rows(); row++) {
            if (!Arrays.equals(
                    a.index(),
                    a.start()[row],
                    a.start()[row + 1],
                    pattern.index(),
                    pattern.start()[row],
                    pattern.start()[row + 1])) {
                throw new IllegalArgumentException("the new matrix has another pattern in " + row(row)
                        + "; store zeros to keep the pattern, or start again from the new matrix");
            }
        }
    }

    /** Names a row. Arrays count from 0 and files from 1, so a message says which it means. */
    public static String row(int row) {
        return "row " + row + " (counting from 0)";
    }

    private static String position(int row, int column) {
        return "row " + row + ", column " + column + " (counting from 0)";
    }
}
