package org.krylane.multigrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.kernels.matrix.Grid;
import org.krylane.testing.Fixtures;

/** Grids with more in them keep the grid path. The bounds on the iterations allow twice what a plain grid takes. */
class NearGridTest {
    private static void link(SparseMatrix.Builder a, int i, int j, double weight) {
        a.add(i, i, weight).add(j, j, weight).add(i, j, -weight).add(j, i, -weight);
    }

    /**
     * Diffusion with a smooth coefficient.
     *
     * @param periodic how many axes wrap round
     * @param leak the coupling to a fixed value beyond the last side
     */
    private static SparseMatrix.Builder diffusion(Grid grid, int extra, int periodic, double leak, double drift) {
        SparseMatrix.Builder a = SparseMatrix.builder(grid.cells() + extra, grid.cells() + extra);
        for (int cell = 0; cell < grid.cells(); cell++) {
            double weight = 2 + Math.sin(0.1 * (grid.coordinate(cell, 0) + grid.coordinate(cell, 1)));
            for (int axis = 0; axis < (grid.nz() == 1 ? 2 : 3); axis++) {
                boolean first = grid.coordinate(cell, axis) == 0;
                int other = cell + grid.stride(axis) * (first ? grid.length(axis) - 1 : -1);
                if (!first || axis < periodic) {
                    link(a, cell, other, weight);
                    a.add(cell, cell, drift).add(cell, other, -drift);
                } else {
                    a.add(cell, cell, leak);
                }
            }
        }
        return a;
    }

    private static void assertKeepsThePath(SparseMatrix a, Grid grid, int mostIterations) {
        double[] exact = Fixtures.random(a.rows(), 1);
        double[][] x = new double[2][exact.length];
        for (int threads = 1; threads <= 2; threads++) {
            try (Solver solver = Solver.builder(a).threads(threads).build()) {
                SolveResult result = solver.solve(Fixtures.times(a, exact), x[threads - 1]);
                assertThat(result.converged()).isTrue();
                assertThat(result.iterations()).isLessThanOrEqualTo(mostIterations);
                assertThat(solver.explain().structure()).contains(grid + " grid with");
                assertThat(solver.explain().levels().getFirst().kind()).contains(grid + " grid in floats");
            }
        }
        assertThat(x[0]).containsExactly(exact, within(1e-4)).containsExactly(x[1]);
    }

    @ParameterizedTest
    @CsvSource({"40,40,40,2,0", "37,42,29,2,0", "41,36,33,1,0", "201,150,1,1,0", "40,36,32,2,0.3"})
    void periodicSides(int nx, int ny, int nz, int periodic, double drift) {
        Grid grid = new Grid(nx, ny, nz);
        assertKeepsThePath(diffusion(grid, 0, periodic, 2, drift).build(), grid, drift == 0 ? 14 : 24);
    }

    @Test
    void linksAcrossAFault() {
        Grid grid = new Grid(40, 38, 36);
        SparseMatrix.Builder a = diffusion(grid, 0, 0, 2, 0);
        for (int z = 0; z < 31; z++) {
            for (int y = 0; y < grid.ny(); y++) {
                link(a, grid.index(19, y, z), grid.index(20, y, z + 5), 1);
            }
        }
        assertKeepsThePath(a.build(), grid, 14);
    }

    @ParameterizedTest
    @CsvSource({"1,2", "7,2", "3,0"})
    void wells(int count, double leak) {
        Grid grid = new Grid(41, 40, 30);
        SparseMatrix.Builder a = diffusion(grid, count, 0, leak, 0);
        Random random = new Random(count);
        for (int well = grid.cells(); well < grid.cells() + count; well++) {
            int top = random.nextInt(grid.stride(2));
            for (int z = 5; z < 25; z++) {
                link(a, well, top + z * grid.stride(2), 3);
            }
        }
        assertKeepsThePath(a.add(grid.cells(), grid.cells(), 10).build(), grid, 16);
    }

    @ParameterizedTest
    @CsvSource({"0,0", "3,0", "0,2"})
    void aConstraintOnTheMean(int periodic, double leak) {
        Grid grid = new Grid(36, 34, 32);
        SparseMatrix.Builder a = diffusion(grid, 1, periodic, leak, 0);
        IntStream.range(0, grid.cells())
                .forEach(cell -> a.add(cell, grid.cells(), 1e-3).add(grid.cells(), cell, 1e-3));
        assertKeepsThePath(a.build(), grid, 14);
    }

    /**
     * The seven-point stand-in is within a factor of 3 of a nine-point matrix and of 9 of trilinear elements, which
     * multiplies the iterations by its root.
     */
    @ParameterizedTest
    @CsvSource({"180,161,1,1,1,0,20", "30,31,29,1,1,1,24", "30,31,29,0,2,1,32", "30,31,29,2,1,0,20"})
    void wideStencils(int nx, int ny, int nz, double face, double edge, double corner, int mostIterations) {
        Grid grid = new Grid(nx, ny, nz);
        double[] weights = {0, face, edge, corner};
        SparseMatrix.Builder a = SparseMatrix.builder(grid.cells(), grid.cells());
        for (int cell = 0; cell < grid.cells(); cell++) {
            for (int k = nz == 1 ? 9 : 0; k < (nz == 1 ? 18 : 27); k++) {
                int[] step = {k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1};
                int row = cell;
                double weight = weights[Math.abs(step[0]) + Math.abs(step[1]) + Math.abs(step[2])];
                a.add(cell, cell, weight);
                if (weight > 0
                        && IntStream.range(0, 3)
                                .allMatch(axis -> grid.coordinate(row, axis) + step[axis] >= 0
                                        && grid.coordinate(row, axis) + step[axis] < grid.length(axis))) {
                    a.add(cell, cell + grid.index(step[0], step[1], step[2]), -weight);
                }
            }
        }
        assertKeepsThePath(a.build(), grid, mostIterations);
    }

    @Test
    void newValuesReachTheEntriesOffTheDiagonals() {
        Grid grid = new Grid(24, 22, 20);
        SparseMatrix a = diffusion(grid, 0, 2, 2, 0).build();
        SparseMatrix next =
                diffusion(grid, 0, 2, 1, 0).add(0, grid.nx() - 1, 0.5).build();
        double[] exact = Fixtures.random(a.rows(), 2);
        try (Solver solver = Solver.builder(a).tolerance(1e-11).build()) {
            for (SparseMatrix values : new SparseMatrix[] {Fixtures.scaled(a, 1.5, 0), next, a}) {
                double[] x = new double[exact.length];
                solver.update(values);
                assertThat(solver.solve(Fixtures.times(values, exact), x).converged())
                        .isTrue();
                assertThat(x).containsExactly(exact, within(1e-7));
            }
        }
    }
}
