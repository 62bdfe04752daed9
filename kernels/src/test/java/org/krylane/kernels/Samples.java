package org.krylane.kernels;

import java.util.Arrays;
import java.util.Random;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;

/** Seeded inputs for the kernels' tests. */
public final class Samples {
    private Samples() {}

    public static double[] vector(int size, long seed) {
        return new Random(seed).doubles(size, -1, 1).toArray();
    }

    public static double[] poisoned(int size) {
        double[] vector = new double[size];
        Arrays.fill(vector, Double.NaN);
        return vector;
    }

    /** Rows of very different lengths, some empty and one full. */
    public static Csr scattered(int rows, int columns, long seed) {
        Random random = new Random(seed);
        return Csr.assemble(Team.SERIAL, rows, columns, rows, (row, sum) -> {
            for (int k = row == rows / 2 ? columns : random.nextInt(12); k > 0; k--) {
                sum.add(random.nextInt(columns), random.nextDouble(-1, 1));
            }
        });
    }

    /** Dense blocks of one size. */
    public static Csr blocked(int nodes, int size, long seed) {
        Csr pattern = scattered(nodes, nodes, seed);
        Random random = new Random(seed);
        return Csr.assemble(Team.SERIAL, nodes * size, nodes * size, nodes, (row, sum) -> {
            for (int k = pattern.start()[row / size]; k < pattern.start()[row / size + 1]; k++) {
                for (int j = 0; j < size; j++) {
                    sum.add(pattern.index()[k] * size + j, random.nextDouble(-1, 1));
                }
            }
        });
    }

    /** Full diagonals at the given offsets. */
    public static Csr banded(int size, long seed, int... offsets) {
        Random random = new Random(seed);
        return Csr.assemble(
                Team.SERIAL,
                size,
                size,
                size,
                (row, sum) -> Arrays.stream(offsets)
                        .filter(offset -> row + offset >= 0 && row + offset < size)
                        .forEach(offset -> sum.add(row + offset, random.nextDouble(-0.2, 0.2))));
    }

    /** A diagonally dominant grid matrix with negative links. */
    public static GridMatrix grid(Grid grid, boolean symmetric, long seed) {
        Random random = new Random(seed);
        double[][] above = new double[3][grid.cells()];
        double[][] below = symmetric ? above : new double[3][grid.cells()];
        for (int axis = 0; axis < 3; axis++) {
            for (int cell = 0; cell < grid.cells(); cell++) {
                if (grid.coordinate(cell, axis) + 1 < grid.length(axis)) {
                    above[axis][cell] = random.nextDouble(-1, -0.1);
                    below[axis][cell] = random.nextDouble(-1, -0.1);
                }
            }
        }
        return new GridMatrix(grid, random.doubles(grid.cells(), 6, 7).toArray(), above, below);
    }
}
