package org.krylane.kernels.matrix;

import java.util.Arrays;
import java.util.function.Supplier;
import org.krylane.kernels.team.Team;

/**
 * A matrix that couples each cell of a grid to its face neighbours only. A link is stored at the lower of its two
 * cells, and is zero where the grid ends. The arrays are shared.
 *
 * @param above for each axis, A(i, i + stride)
 * @param below for each axis, A(i + stride, i); the same arrays as {@code above} for a symmetric matrix
 */
public record GridMatrix(Grid grid, double[] centre, double[][] above, double[][] below) {
    /** A view of the diagonals in which the grid was found. */
    public static GridMatrix of(Grid grid, Diagonals diagonals) {
        int n = grid.cells();
        Supplier<double[]> zeros = () -> new double[n];
        double[][] above = new double[3][];
        double[][] below = diagonals.isSymmetric() ? above : new double[3][];
        for (int axis = 0; axis < 3; axis++) {
            int stride = grid.stride(axis);
            int up = grid.length(axis) == 1 ? -1 : diagonals.indexOf(stride);
            int down = grid.length(axis) == 1 ? -1 : diagonals.indexOf(-stride);
            above[axis] = up < 0 ? zeros.get() : diagonals.values(up);
            if (below != above) {
                below[axis] = down < 0 ? zeros.get() : Arrays.copyOfRange(diagonals.values(down), stride, n + stride);
            }
        }
        int main = diagonals.indexOf(0);
        return new GridMatrix(grid, main < 0 ? zeros.get() : diagonals.values(main), above, below);
    }

    /** Brings a view up to date after its diagonals have taken new values. Only the lower links are copies. */
    public void refill(Diagonals diagonals) {
        for (int axis = 0; axis < 3 && !isSymmetric(); axis++) {
            int stride = grid.stride(axis);
            int down = grid.length(axis) == 1 ? -1 : diagonals.indexOf(-stride);
            if (down >= 0) {
                System.arraycopy(diagonals.values(down), stride, below[axis], 0, grid.cells() - stride);
            }
        }
    }

    public boolean isSymmetric() {
        return above == below;
    }

    /** A(cell, cell + stride). */
    public double next(int axis, int cell) {
        return above[axis][cell];
    }

    /** A(cell, cell - stride). */
    public double previous(int axis, int cell) {
        int lower = cell - grid.stride(axis);
        return lower < 0 ? 0 : below[axis][lower];
    }

    /** The sum of a row without its centre. */
    public double links(int cell) {
        return (next(0, cell) + previous(0, cell))
                + (next(1, cell) + previous(1, cell))
                + (next(2, cell) + previous(2, cell));
    }

    /** The same for each cell of a line. Lines are numbered y first. */
    public void linksOfLine(int line, double[] sums) {
        int first = line * grid.nx();
        int end = first + grid.nx();
        Arrays.fill(sums, 0);
        for (int axis = 0; axis < 3; axis++) {
            if (grid.length(axis) > 1) {
                int inner = Math.clamp(grid.stride(axis), first, end);
                for (int cell = first; cell < inner; cell++) {
                    sums[cell - first] += next(axis, cell);
                }
                LinkKernels.BEST.add(this, axis, sums, -first, inner, end);
            }
        }
    }

    /** This matrix with the diagonal entries of some links added. The other arrays are shared. */
    public GridMatrix withCentresOf(FarLinks links) {
        double[] centres = links.count() == 0 ? centre : centre.clone();
        for (int k = 0; k < links.count(); k++) {
            centres[links.from()[k]] += links.weight()[k];
        }
        return new GridMatrix(grid, centres, above, below);
    }

    /** The sum of this matrix and some links, by rows. */
    public Csr toCsr(FarLinks links) {
        int[] next = {0};
        return Csr.assemble(Team.SERIAL, grid.cells(), grid.cells(), grid.entries(), (cell, sum) -> {
            addRow(cell, sum);
            for (; next[0] < links.count() && links.from()[next[0]] == cell; next[0]++) {
                sum.add(cell, links.weight()[next[0]]);
                sum.add(links.to()[next[0]], -links.weight()[next[0]]);
            }
        });
    }

    public Csr toCsr() {
        return toCsr(FarLinks.NONE);
    }

    /** Adds a cell's row, with an entry for each neighbour that the grid gives it. */
    public void addRow(int cell, RowAccumulator sum) {
        for (int axis = 2; axis >= 0; axis--) {
            if (grid.coordinate(cell, axis) > 0) {
                sum.add(cell - grid.stride(axis), previous(axis, cell));
            }
        }
        sum.add(cell, centre[cell]);
        for (int axis = 0; axis < 3; axis++) {
            if (grid.coordinate(cell, axis) < grid.length(axis) - 1) {
                sum.add(cell + grid.stride(axis), next(axis, cell));
            }
        }
    }
}
