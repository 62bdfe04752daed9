package org.krylane.multigrid.elimination;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.multigrid.CoarsestLevel;
import org.krylane.multigrid.LevelMatrix;
import org.krylane.multigrid.VectorLevel;
import org.krylane.operator.Lattice;
import org.krylane.operator.SystemMatrix;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.UnsuitableMatrixException;

/** Grids whose coarse nodes are the fine ones at odd positions, counting from 0, as the papers' methods use them. */
public final class NestedGrids {
    public static final Parameter<Integer> LEVELS =
            Parameter.integer("levels", 30, 2, 30, "the most grids; the last is solved directly");

    static final Parameter<Double> THETA =
            Parameter.fraction("theta", 1, "the share of the dropped fill that is moved to the diagonal");

    private static final int COARSEST = 64;

    private NestedGrids() {}

    /** The problem's grid, for a named method that needs one of at most so many dimensions. */
    static Grid gridOf(SystemMatrix system, String user, int dimensions) {
        Grid grid = system.structure().gridOrLine();
        if (grid == null || (dimensions == 2 && grid.nz() > 1)) {
            throw new UnsuitableMatrixException(user + " needs a "
                    + (dimensions == 2 ? "five-point matrix on a rectangle" : "five- or seven-point matrix on a box"));
        }
        return grid;
    }

    /** The points of the unknowns, which the caller may have given, for a method that needs a seven-point stencil. */
    static Lattice latticeOf(SystemMatrix system, String user) {
        Lattice given = system.description().lattice();
        if (given != null && IntStream.range(0, system.size()).allMatch(row -> followsAxes(system.csr(), given, row))) {
            return given;
        }
        return Lattice.of(gridOf(system, user, 3));
    }

    private static boolean followsAxes(Csr a, Lattice lattice, int row) {
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            int differing = 0;
            for (int[] along : lattice.positions()) {
                differing += along[row] == along[a.index()[k]] ? 0 : 1;
            }
            if (differing > 1) {
                return false;
            }
        }
        return true;
    }

    static boolean isLast(int unknowns, int levels) {
        return levels == 1 || unknowns <= COARSEST;
    }

    static Grid coarser(Grid grid) {
        return new Grid(Math.max(1, grid.nx() / 2), Math.max(1, grid.ny() / 2), Math.max(1, grid.nz() / 2));
    }

    /**
     * For each node, how many of its three coordinates are on the coarse grid. That of an axis with no links always is.
     */
    static int[] coarseCoordinates(Csr a, Lattice lattice) {
        int[] count = new int[lattice.size()];
        for (int[] along : lattice.positions()) {
            boolean linked = IntStream.range(0, a.rows())
                    .anyMatch(row -> IntStream.range(a.start()[row], a.start()[row + 1])
                            .anyMatch(k -> along[a.index()[k]] != along[row]));
            Arrays.setAll(count, node -> count[node] + (linked ? along[node] % 2 : 1));
        }
        return count;
    }

    static VectorLevel lastLevel(SystemMatrix a) {
        LevelMatrix matrix = LevelMatrix.given(a);
        if (a.size() > COARSEST) {
            return CoarsestLevel.sparse(matrix);
        }
        // Each elimination above has added its own rounding.
        return CoarsestLevel.dense(
                new LevelMatrix(a, row -> 1e4 * matrix.error().applyAsDouble(row)));
    }
}
