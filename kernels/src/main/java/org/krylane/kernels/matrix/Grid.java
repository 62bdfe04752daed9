package org.krylane.kernels.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A box of cells, numbered with x fastest, then y, then z. */
public record Grid(int nx, int ny, int nz) {
    /** On a narrower grid, a step to the next line cannot be told from one along the line. */
    private static final int NARROWEST = 4;
    /** Returns the grid on which the diagonals couple only face neighbours, or null. Flat axes come last. */
    public static @Nullable Grid find(Diagonals diagonals) {
        int n = diagonals.size();
        int[] strides = IntStream.range(0, diagonals.count())
                .map(k -> Math.abs(diagonals.offset(k)))
                .filter(distance -> distance > 0)
                .distinct()
                .sorted()
                .toArray();
        if (strides.length == 0 || strides.length > 3 || strides[0] != 1) {
            return null;
        }
        int line = strides.length > 1 ? strides[1] : n;
        int plane = strides.length > 2 ? strides[2] : n;
        boolean box =
                plane % line == 0 && n % plane == 0 && !wraps(diagonals, 1, line) && !wraps(diagonals, line, plane);
        return box ? new Grid(line, plane / line, n / plane) : null;
    }

    /**
     * Returns the grid on which every diagonal leads to a cell that touches, if only at a corner, or null. Its cells
     * are the first rows, and a few rows may follow them. Of several such grids, it is the one with the shortest steps.
     */
    public static @Nullable Grid findUnder(Diagonals diagonals) {
        int n = diagonals.size();
        int[] offsets = IntStream.range(0, diagonals.count())
                .map(k -> Math.abs(diagonals.offset(k)))
                .distinct()
                .toArray();
        Grid best = null;
        int shortest = Integer.MAX_VALUE;
        for (int line : around(offsets, 1)) {
            for (int plane : line < NARROWEST
                    ? new int[0]
                    : IntStream.concat(IntStream.of(n / line * line), Arrays.stream(around(around(offsets, 1), line)))
                            .toArray()) {
                if (plane % line == 0 && plane / line >= NARROWEST && plane <= n) {
                    Grid grid = new Grid(line, plane / line, n / plane);
                    int length = grid.lengthOfSteps(offsets);
                    best = length < shortest ? grid : best;
                    shortest = Math.min(shortest, length);
                }
            }
        }
        return best;
    }

    private static int[] around(int[] offsets, int distance) {
        return Arrays.stream(offsets)
                .flatMap(offset -> IntStream.of(offset - distance, offset, offset + distance))
                .distinct()
                .toArray();
    }

    /**
     * The moves along axes that some offsets take together, or the largest int if one leads further than a neighbour.
     */
    private int lengthOfSteps(int[] offsets) {
        int length = 0;
        for (int offset : offsets) {
            int[] step = step(offset);
            if (Arrays.stream(step).anyMatch(move -> Math.abs(move) > 1) || (step[2] != 0 && nz == 1)) {
                return Integer.MAX_VALUE;
            }
            length += Arrays.stream(step).map(Math::abs).sum();
        }
        return length;
    }

    /** The shortest moves along the three axes that change a cell's number by an offset. */
    public int[] step(int offset) {
        int z = Math.round((float) offset / (nx * ny));
        int y = Math.round((float) (offset - z * nx * ny) / nx);
        return new int[] {offset - (z * ny + y) * nx, y, z};
    }

    /** Whether the end of one line or plane is coupled to the start of the next. */
    private static boolean wraps(Diagonals diagonals, int stride, int period) {
        int below = diagonals.indexOf(-stride);
        int above = diagonals.indexOf(stride);
        for (int first = period; first < diagonals.size(); first += period) {
            for (int row = first; row < first + stride; row++) {
                if (diagonals.get(below, row) != 0 || diagonals.get(above, row - stride) != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    public int cells() {
        return nx * ny * nz;
    }

    /** Cells along an axis, where 0 is x. */
    public int length(int axis) {
        return axis == 0 ? nx : axis == 1 ? ny : nz;
    }

    /** The cells of a grid that may be too large for one process to hold. */
    public long allCells() {
        return (long) nx * ny * nz;
    }

    /** The entries of a matrix that links each cell to itself and to all its face neighbours. */
    public long entries() {
        return 7 * allCells() - 2 * ((long) nx * ny + (long) ny * nz + (long) nx * nz);
    }

    /** The difference in number between neighbours along an axis. */
    public int stride(int axis) {
        return axis == 0 ? 1 : axis == 1 ? nx : nx * ny;
    }

    /** A grid with the same planes, but this many of them. */
    public Grid withPlanes(int planes) {
        return new Grid(nx, ny, planes);
    }

    public int index(int x, int y, int z) {
        return (z * ny + y) * nx + x;
    }

    /** A cell's position along an axis. */
    public int coordinate(int cell, int axis) {
        return cell / stride(axis) % length(axis);
    }

    @Override
    public String toString() {
        return nx + "x" + ny + "x" + nz;
    }
}
