package org.krylane.storage;

import org.krylane.kernels.matrix.RowList;

/** Checks on callers' arrays. Each failure names the cause and the place. */
public final class Checks {
    private Checks() {}

    public static void shape(int rows, int columns) {
        if (rows < 0 || columns < 0 || rows >= RowList.MAX_ENTRIES || columns >= RowList.MAX_ENTRIES) {
            throw new IllegalArgumentException("a matrix cannot have " + rows + " rows and " + columns + " columns");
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

    /** Returns the largest magnitude in a vector, all of which must be finite. */
    public static double largest(String name, double[] vector) {
        // Magnitudes order as their bits do, with NaN on top, and the JIT vectorises a maximum of longs.
        long largest = 0;
        for (double value : vector) {
            largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
        }
        double magnitude = Double.longBitsToDouble(largest);
        for (int i = 0; !Double.isFinite(magnitude); i++) {
            if (!Double.isFinite(vector[i])) {
                throw new IllegalArgumentException(name + " has " + vector[i] + " in " + row(i));
            }
        }
        return magnitude;
    }

    public static IllegalArgumentException zeroDiagonal(String user, int row) {
        return new IllegalArgumentException(
                user + " needs a nonzero diagonal, but it is zero or absent in " + row(row));
    }

    /** Names a row. Arrays count from 0 and files from 1, so a message says which it means. */
    public static String row(int row) {
        return "row " + row + " (counting from 0)";
    }

    private static String position(int row, int column) {
        return "row " + row + ", column " + column + " (counting from 0)";
    }
}
