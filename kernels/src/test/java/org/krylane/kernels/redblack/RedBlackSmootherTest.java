package org.krylane.kernels.redblack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.krylane.kernels.Samples;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Reduction;
import org.krylane.kernels.team.Team;

class RedBlackSmootherTest {
    @Property(seed = "1")
    void isGaussSeidelByColours(
            @ForAll @IntRange(min = 1, max = 35) int nx,
            @ForAll @IntRange(min = 1, max = 12) int ny,
            @ForAll @IntRange(min = 1, max = 12) int nz,
            @ForAll boolean symmetric) {
        check(Samples.grid(new Grid(nx, ny, nz), symmetric, nx));
    }

    @Test
    void slabsOnThreadsMeetWithoutASeam() {
        check(Samples.grid(new Grid(20, 21, 90), true, 1));
        check(Samples.grid(new Grid(150, 260, 1), false, 1));
    }

    @Test
    void aTurnGoesUpAndDownAgainAndMeasuresTheResidual() {
        Grid grid = new Grid(21, 20, 120);
        GridMatrix a = Samples.grid(grid, false, 1);
        double[] b = Samples.vector(grid.cells(), 1);
        double[] expected = new double[b.length];
        relax(a, b, expected, 0, 1, 1, 0, 0, 1);
        double[] image = a.toCsr().times(expected);
        double square = IntStream.range(7 * grid.stride(2), 99 * grid.stride(2))
                .mapToDouble(cell -> Math.pow(b[cell] - image[cell], 2))
                .sum();
        try (Team team = new Team(3)) {
            RedBlackSmoother smoother = new RedBlackSmoother(team, a, 1, 1);
            smoother.load(b);
            smoother.descend(true);
            smoother.turn();
            double[] x = Samples.poisoned(b.length);
            smoother.store(x);
            assertThat(x).containsExactly(expected, within(1e-6));
            assertThat(smoother.residualSquare(new Planes(7, 99), Reduction.NONE)
                            .getAsDouble())
                    .isCloseTo(square, within(1e-4 * square));
        }
    }

    @Property(seed = "2")
    void boxesSumTheResidualAndCopyTheCorrection(
            @ForAll @IntRange(min = 2, max = 37) int nx,
            @ForAll @IntRange(min = 2, max = 7) int ny,
            @ForAll @IntRange(max = 7) int axes) {
        Grid grid = new Grid(nx, ny, 5);
        Grid boxes =
                new Grid(Math.ceilDiv(nx, 1 + (axes & 1)), Math.ceilDiv(ny, 1 + (axes >> 1 & 1)), axes < 4 ? 5 : 3);
        int[] boxOf = new int[grid.cells()];
        Arrays.setAll(
                boxOf,
                cell -> IntStream.range(0, 3)
                        .map(axis -> boxes.stride(axis) * (grid.coordinate(cell, axis) >> (axes >> axis & 1)))
                        .sum());
        GridMatrix identity = new GridMatrix(
                boxes,
                DoubleStream.generate(() -> 1).limit(boxes.cells()).toArray(),
                new double[3][boxes.cells()],
                new double[3][boxes.cells()]);
        RedBlackSmoother coarse = new RedBlackSmoother(Team.SERIAL, identity, 1, 1);
        GridMatrix a = Samples.grid(grid, true, 1);
        double[] b = Samples.vector(grid.cells(), 1);

        double[] expected = new double[b.length];
        relax(a, b, expected, 0, 1);
        double[] image = a.toCsr().times(expected);
        double[] sums = new double[boxes.cells()];
        IntStream.range(0, b.length).forEach(cell -> sums[boxOf[cell]] += b[cell] - image[cell]);
        Arrays.setAll(expected, cell -> expected[cell] + sums[boxOf[cell]]);
        relax(a, b, expected, 1, 0);

        assertThat(cycle(a, b, fine -> {
                    BoxTransfer transfer = new BoxTransfer(Team.SERIAL, fine, coarse);
                    transfer.restrict();
                    coarse.ascend();
                    transfer.prolong();
                }))
                .containsExactly(expected, within(1e-5));
        assertThat(cycle(a, b, fine -> {
                    AggregateTransfer transfer = new AggregateTransfer(Team.SERIAL, fine, boxOf, boxes.cells());
                    double[] residual = new double[boxes.cells()];
                    transfer.restrict(residual);
                    transfer.prolong(1, residual);
                }))
                .containsExactly(expected, within(1e-5));
    }

    private static double[] cycle(GridMatrix a, double[] b, Consumer<RedBlackSmoother> correction) {
        return cycle(new RedBlackSmoother(Team.SERIAL, a, 1, 1), b, correction);
    }

    private static double[] cycle(RedBlackSmoother smoother, double[] b, Consumer<RedBlackSmoother> correction) {
        smoother.load(b);
        smoother.descend(true);
        correction.accept(smoother);
        smoother.ascend();
        double[] x = Samples.poisoned(b.length);
        smoother.store(x);
        return x;
    }

    private static void check(GridMatrix a) {
        double[] b = Samples.vector(a.grid().cells(), 1);
        double[] expected = new double[b.length];
        relax(a, b, expected, 0, 1, 0, 1, 1, 0, 1, 0);
        try (Team team = new Team(3)) {
            assertThat(cycle(new RedBlackSmoother(new SimdRedBlackKernels(), team, a, 0.25, 2), b, unused -> {}))
                    .containsExactly(expected, within(1e-6))
                    .isEqualTo(cycle(
                            new RedBlackSmoother(new ScalarRedBlackKernels(), Team.SERIAL, a, 0.25, 2),
                            b,
                            unused -> {}));
        }
    }

    private static void relax(GridMatrix a, double[] b, double[] x, int... colours) {
        Csr csr = a.toCsr();
        Grid grid = a.grid();
        for (int colour : colours) {
            for (int cell = 0; cell < x.length; cell++) {
                if ((grid.coordinate(cell, 0) + grid.coordinate(cell, 1) + grid.coordinate(cell, 2)) % 2 == colour) {
                    x[cell] += (b[cell] - csr.dot(cell, x)) / a.centre()[cell];
                }
            }
        }
    }
}
