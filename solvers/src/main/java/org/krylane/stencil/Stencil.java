package org.krylane.stencil;

import org.krylane.format.Limits;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.RowList;

/** A five- or seven-point matrix, given by what crosses each face of a cell. */
@FunctionalInterface
public interface Stencil {
    /**
     * The weight of (u[cell] - u[neighbour]) in the cell's equation.
     *
     * @param side -1 or 1
     * @param neighbour the cell on that side, or -1 at the boundary, where u is 0
     */
    double coupling(int cell, int axis, int side, int neighbour);

    /** The rows {@code from..to}. */
    default Csr assemble(Grid grid, int dimensions, int from, int to) {
        long entries = grid.cells();
        for (int axis = 0; axis < dimensions; axis++) {
            entries += 2L * (grid.cells() - grid.cells() / grid.length(axis));
        }
        entries = Math.min(entries, (2L * dimensions + 1) * (to - from));
        if (entries > Limits.MAX_COUNT) {
            throw new IllegalArgumentException(
                    "a " + grid + " grid has " + entries + " entries, but the limit is " + Limits.MAX_COUNT);
        }
        RowList rows = new RowList(to - from, entries);
        double[] weights = new double[2 * dimensions];
        int[] neighbours = new int[weights.length];
        for (int cell = from; cell < to; cell++) {
            double diagonal = 0;
            // Faces in the order of their neighbours' numbers: the lower sides from z to x, then the upper sides.
            for (int face = 0; face < weights.length; face++) {
                int side = face < dimensions ? -1 : 1;
                int axis = side < 0 ? dimensions - 1 - face : face - dimensions;
                int position = grid.coordinate(cell, axis) + side;
                neighbours[face] = position < 0 || position == grid.length(axis) ? -1 : cell + side * grid.stride(axis);
                weights[face] = coupling(cell, axis, side, neighbours[face]);
                diagonal += weights[face];
            }
            for (int face = 0; face < weights.length; face++) {
                if (face == dimensions) {
                    rows.add(cell, diagonal);
                }
                if (neighbours[face] >= 0) {
                    rows.add(neighbours[face], -weights[face]);
                }
            }
            rows.endRow();
        }
        return RowList.join(grid.cells(), rows);
    }
}
