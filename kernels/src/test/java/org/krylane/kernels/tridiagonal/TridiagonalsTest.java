package org.krylane.kernels.tridiagonal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.krylane.kernels.Samples;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;

class TridiagonalsTest {
    @Property(seed = "1", tries = 100)
    void solveEveryLineAlongAnyAxis(
            @ForAll @IntRange(min = 1, max = 37) int nx,
            @ForAll @IntRange(min = 1, max = 37) int ny,
            @ForAll @IntRange(min = 1, max = 37) int nz,
            @ForAll @IntRange(max = 2) int axis,
            @ForAll boolean symmetric) {
        Grid grid = new Grid(nx, ny, nz);
        GridMatrix a = Samples.grid(grid, symmetric, nx);
        double[] solution = Samples.vector(grid.cells(), 1);
        double[] b = a.toCsr()
                .filter((i, j) -> i == j || grid.coordinate(i, axis) != grid.coordinate(j, axis))
                .times(solution);
        double[][] bands = {a.below()[axis], a.centre(), a.above()[axis]};
        double[] x = Samples.poisoned(b.length);
        try (Team team = new Team(3)) {
            new Tridiagonals(new SimdLineKernels(), team, grid, axis, bands).solve(b, x);
        }
        new Tridiagonals(new ScalarLineKernels(), Team.SERIAL, grid, axis, bands).solve(b, b);
        assertThat(x).containsExactly(solution, within(1e-14)).isEqualTo(b);
    }

    @Test
    void aCellWithNoDiagonalIsLeftOut() {
        double[] links = {-1, -1, -1, 0};
        double[] x = {2, 5, 1, 1};
        new Tridiagonals(Team.SERIAL, new Grid(4, 1, 1), 0, links, new double[] {2, 0, 2, 2}, links).solve(x, x);
        assertThat(x).containsExactly(new double[] {1, 0, 1, 1}, within(1e-15));
    }
}
