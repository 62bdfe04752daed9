package org.krylane.multigrid.structured;

import java.util.Arrays;
import java.util.List;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.FarLinks;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.matrix.Strays;
import org.krylane.kernels.team.Team;

/**
 * A seven-point matrix with {@link FarLinks} that stands in for the cells of a matrix with more in it. The row sums are
 * kept. A coupling to a cell that touches only at an edge or a corner is shared among the links of the box that the two
 * span, which keeps the energy of a linear function along each axis.
 */
final class NearGrid {
    private final Grid grid;
    private final Diagonals diagonals;
    private final GridMatrix a;
    private final FarLinks.Builder far = new FarLinks.Builder();
    private final int[][] steps;
    private boolean exact = true;

    NearGrid(Team team, Grid grid, Diagonals diagonals, boolean symmetric) {
        this.grid = grid;
        this.diagonals = diagonals;
        double[][] arrays = team.allocate(new double[symmetric ? 4 : 7][], grid.cells(), double[]::new);
        double[][] above = Arrays.copyOfRange(arrays, 1, 4);
        a = new GridMatrix(grid, arrays[0], above, symmetric ? above : Arrays.copyOfRange(arrays, 4, 7));
        steps = new int[diagonals.count()][];
        Arrays.setAll(steps, k -> grid.step(diagonals.offset(k)));
        for (int line = 0; line < grid.ny() * grid.nz(); line++) {
            team.poll(line);
            for (int k = 0; k < diagonals.count(); k++) {
                addLine(k, line);
            }
        }
        Strays strays = diagonals.strays();
        for (int k = 0; k < strays.count(); k++) {
            if (strays.row(k) < grid.cells()) {
                addFar(strays.row(k), strays.column(k), strays.value(k));
            }
        }
    }

    /** Adds to the row sums, which the centres hold for now, and to the links. */
    private void addLine(int k, int line) {
        int[] step = steps[k];
        int first = line * grid.nx();
        int y = line % grid.ny() + step[1];
        int z = line / grid.ny() + step[2];
        boolean inside = y >= 0 && y < grid.ny() && z >= 0 && z < grid.nz();
        int from = inside ? first + Math.max(0, -step[0]) : first;
        int to = inside ? first + grid.nx() - Math.max(0, step[0]) : first;
        addEntries(k, 1, a.centre(), 0, from, to);
        addWrapped(k, first, from);
        addWrapped(k, to, first + grid.nx());
        if (!a.isSymmetric() || diagonals.offset(k) > 0) {
            share(k, step, from, to);
        }
    }

    private void share(int k, int[] step, int from, int to) {
        int moves = Math.abs(step[0]) + Math.abs(step[1]) + Math.abs(step[2]);
        exact &= moves <= 1;
        for (int axis = 0; axis < 3; axis++) {
            int u = (axis + 1) % 3;
            int v = (axis + 2) % 3;
            for (int i = 0; i <= Math.abs(step[u]) && step[axis] != 0; i++) {
                for (int j = 0; j <= Math.abs(step[v]); j++) {
                    int shift = i * step[u] * grid.stride(u)
                            + j * step[v] * grid.stride(v)
                            + Math.min(0, step[axis]) * grid.stride(axis);
                    addEntries(k, 2.0 / (1 << moves), (step[axis] > 0 ? a.above() : a.below())[axis], shift, from, to);
                }
            }
        }
    }

    private void addEntries(int k, double share, double[] sums, int shift, int from, int to) {
        double[] entries = diagonals.values(k);
        int stored = diagonals.shift(k);
        for (int cell = from; cell < to; cell++) {
            sums[cell + shift] += share * entries[cell + stored];
        }
    }

    /** Adds the entries of a diagonal that lead off the grid, and so to the start of another line or plane. */
    private void addWrapped(int k, int from, int to) {
        for (int cell = from; cell < to; cell++) {
            if (diagonals.get(k, cell) != 0) {
                addFar(cell, cell + diagonals.offset(k), diagonals.get(k, cell));
            }
        }
    }

    /** Adds any entry to a cell's row. One in a column that is no cell's is left to the {@link BorderedGrid}. */
    private void addFar(int row, int column, double entry) {
        if (column < grid.cells()) {
            a.centre()[row] += entry;
            far.add(row, column, -entry);
            exact &= entry <= 0;
        }
    }

    /** Whether nothing has been moved or left out. */
    boolean isExact() {
        return exact;
    }

    /** Ends the sums. A link that has come out positive is dropped, since the smoother needs an M-matrix. */
    GridLevel.Values finish(Team team) {
        for (double[][] side : a.isSymmetric() ? List.<double[][]>of(a.above()) : List.of(a.above(), a.below())) {
            for (double[] links : side) {
                for (int cell = 0; cell < links.length; cell++) {
                    if (links[cell] > 0) {
                        links[cell] = 0;
                        exact = false;
                    }
                }
            }
        }
        double[] sums = new double[grid.nx()];
        for (int line = 0; line < grid.ny() * grid.nz(); line++) {
            a.linksOfLine(line, sums);
            for (int x = 0, first = line * sums.length; x < sums.length; x++) {
                a.centre()[first + x] -= sums[x];
            }
        }
        return new GridLevel.Values(a, far.build(), new GridSurvey(team, a), null);
    }
}
