package org.krylane.kernels.cells;

/**
 * Who neighbours whom. Red rows come first, then the black ones that have ghosts, then the other black ones. No row
 * reads a row of its own colour except through a ghost, so the order within a colour does not matter.
 *
 * <p>A vector has a place for each row, then one that stays zero, then one for each ghost. A row has at least six
 * neighbours, and is padded with the zero place.
 *
 * @param mixed the end of the rows that have a residual after a black sweep
 */
public record CellGraph(int rows, int red, int mixed, int ghosts, int[] start, int[] neighbour) {
    public static final int SIDES = 6;

    public int places() {
        return rows + 1 + ghosts;
    }
}
