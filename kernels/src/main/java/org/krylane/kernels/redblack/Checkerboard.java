package org.krylane.kernels.redblack;

import org.krylane.kernels.matrix.Grid;

/**
 * Where a grid's cells lie in a {@code float} array: all the red ones, then all the black ones. The grid is padded so
 * that every stride is odd. A cell's colour is then the parity of its padded number, and each neighbour is a fixed
 * distance away, so a sweep is one flat loop over full vectors for any grid size.
 */
public final class Checkerboard {
    static final int RED = 0;
    static final int BLACK = 1;

    /** The places to skip in a long array, whose first begins 16 bytes into a page, to put vectors on cache lines. */
    private static final int SKEW = 12;

    private final Grid grid;
    private final int[] strides;
    private final int reach;
    private final int count;

    public Checkerboard(Grid grid) {
        this.grid = grid;
        int line = grid.nx() | 1;
        strides = new int[] {1, line, Math.multiplyExact(line, grid.ny()) | 1};
        reach = align(strides[grid.nz() > 1 ? 2 : 1] / 2 + 1);
        count = align(Math.multiplyExact(strides[2], grid.nz()) / 2 + 1);
    }

    private static int align(int count) {
        return Math.ceilDiv(count, RedBlackKernels.ALIGNMENT) * RedBlackKernels.ALIGNMENT;
    }

    public Grid grid() {
        return grid;
    }

    /** Places of each colour, padding included. */
    int count() {
        return count;
    }

    /** A bound on the distance to a neighbour, within its colour. That many zeros surround each colour. */
    int reach() {
        return reach;
    }

    /** How many places of a colour come before a plane. That holds for a plane past this grid's last too. */
    public long placesBefore(int plane, int colour) {
        return ((long) plane * strides[2] + 1 - colour) / 2;
    }

    /** Where a colour, 0 or 1, begins. */
    public int base(int colour) {
        return SKEW + reach + colour * (count + reach);
    }

    /** The length of an array that holds the colours up to the given one. */
    int length(int lastColour) {
        return base(lastColour) + count + reach;
    }

    /** The distance from a cell of a colour to its neighbour on a side (-1 or 1) along an axis. */
    int offset(int colour, int axis, int side) {
        return base(1 - colour) - base(colour) + ((colour + side * strides[axis]) >> 1);
    }

    int lines() {
        return grid.ny() * grid.nz();
    }

    /** The padded number of a line's first cell. */
    int origin(int y, int z) {
        return y * strides[1] + z * strides[2];
    }

    /** The same for a line's number, counted y first. */
    int origin(int line) {
        return origin(line % grid.ny(), line / grid.ny());
    }

    /** The x, 0 or 1, of the first cell of a colour in the line with the given origin. */
    static int firstX(int origin, int colour) {
        return (origin ^ colour) & 1;
    }

    /** The place of the cell with a padded number. Every second cell of its line follows it. */
    int place(int padded) {
        return base(padded & 1) + (padded >> 1);
    }

    /** The place of a cell, given its number in the grid. */
    public int placeOfCell(int cell) {
        return place(origin(cell / grid.nx()) + cell % grid.nx());
    }

    /** How many cells a line has of the colour that comes first at x. */
    int cellsFrom(int x) {
        return (grid.nx() + 1 - x) / 2;
    }

    /** Copies one colour of a line, times a factor, from natural order shifted by {@code shift}. */
    void pack(double[] natural, int shift, double factor, int line, int colour, float[] packed) {
        int x = firstX(origin(line), colour);
        int from = line * grid.nx() + x + shift;
        int at = place(origin(line) + x);
        for (int k = from < 0 ? (1 - from) / 2 : 0, cells = cellsFrom(x); k < cells; k++) {
            packed[at + k] = (float) (factor * natural[from + 2 * k]);
        }
    }

    /** Copies one colour of a line, times a factor, to natural order shifted by {@code shift}. */
    void unpack(float[] packed, double factor, int line, int colour, double[] natural, int shift) {
        int x = firstX(origin(line), colour);
        int to = line * grid.nx() + x + shift;
        int at = place(origin(line) + x);
        for (int k = 0, cells = cellsFrom(x); k < cells; k++) {
            natural[to + 2 * k] = factor * packed[at + k];
        }
    }
}
