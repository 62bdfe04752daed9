package org.krylane.multigrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.multigrid.structured.BoxCoarsening;
import org.krylane.multigrid.structured.GridSurvey;
import org.krylane.stencil.RandomField;
import org.krylane.stencil.Stencil;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Known;

/** Which grids are coarsened by boxes, and how well. */
class BoxesTest {
    private static final Grid CUBE = new Grid(40, 40, 40);

    /** Diffusion with a fixed value at both ends of x. */
    private static SparseMatrix medium(Grid grid, IntToDoubleFunction coefficient) {
        double[] k = IntStream.range(0, grid.cells()).mapToDouble(coefficient).toArray();
        Stencil stencil = (cell, axis, side, other) ->
                other >= 0 ? 2 * k[cell] * k[other] / (k[cell] + k[other]) : axis == 0 ? 2 * k[cell] : 0;
        return StoredMatrix.of(stencil.assemble(grid, 3, 0, grid.cells()));
    }

    private static GridMatrix onGrid(SparseMatrix a) {
        Diagonals diagonals = Diagonals.find(Team.SERIAL, StoredMatrix.csrOf(a));
        return GridMatrix.of(Grid.find(diagonals), diagonals);
    }

    private static Grid boxesOf(SparseMatrix a) {
        return new GridSurvey(Team.SERIAL, onGrid(a)).boxes(true);
    }

    private static int cycles(SparseMatrix a) {
        return Fixtures.converge(a, "").iterations();
    }

    @ParameterizedTest
    @ValueSource(strings = {"diffusion3d:45x47x49", "poisson3d:33", "neumann3d:31", "poisson2d:253", "poisson2d:257"})
    void anOddSizeTakesTheCyclesOfAnEvenOne(String model) {
        String even = model.replaceFirst(":.*", model.contains("2d") ? ":256" : ":48");
        assertThat(cycles(Models.matrix(model))).isLessThanOrEqualTo(cycles(Models.matrix(even)) + 1);
    }

    /** Four unit faces over the distance between two centres, which is 2, or 1.5 before a box of one cell. */
    @Test
    void coarseLinksAreThoseOfTheEquationOnTheBoxes() {
        GridMatrix fine = onGrid(Models.matrix("poisson3d:9x8x8"));
        GridSurvey survey = new GridSurvey(Team.SERIAL, fine);
        GridMatrix coarse = BoxCoarsening.coarsen(Team.SERIAL, fine, survey, survey.boxes(true));
        assertThat(coarse.grid()).isEqualTo(new Grid(5, 4, 4));
        assertThat(coarse.next(0, coarse.grid().index(1, 1, 1))).isEqualTo(-4 / 2.0);
        assertThat(coarse.next(0, coarse.grid().index(3, 1, 1))).isCloseTo(-4 / 1.5, within(1e-14));
    }

    /** A resistance of 1000 between two boxes is in series with half a link on each side. */
    @Test
    void aThinBarrierKeepsItsResistance() {
        Grid grid = new Grid(8, 8, 8);
        Stencil stencil = (cell, axis, side, other) ->
                axis == 0 && other >= 0 && grid.coordinate(Math.min(cell, other), 0) == 3 ? 1e-3 : 1;
        GridMatrix fine = onGrid(StoredMatrix.of(stencil.assemble(grid, 3, 0, grid.cells())));
        GridMatrix coarse =
                BoxCoarsening.coarsen(Team.SERIAL, fine, new GridSurvey(Team.SERIAL, fine), new Grid(4, 4, 4));
        assertThat(coarse.next(0, coarse.grid().index(1, 1, 1))).isCloseTo(-4 / 1001.0, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(longs = {2, 3, 4})
    void largeRegionsOfTwoMaterialsKeepTheirBoxesAndGetTheRightAnswer(long seed) {
        Grid grid = new Grid(64, 61, 58);
        double[] field = RandomField.generate(grid, seed);
        SparseMatrix a = medium(grid, cell -> field[cell] > 0 ? 1e5 : 1);
        assertThat(boxesOf(a)).isEqualTo(new Grid(32, 31, 29));
        Known known = Known.of(a);
        double[] x = new double[a.rows()];
        assertThat(Fixtures.solve(a, known.b(), x, Solver.builder(a).tolerance(1e-10))
                        .iterations())
                .isLessThanOrEqualTo(24);
        assertThat(known.error(x)).isLessThan(1e-5);
    }

    @Test
    void boxesThatWouldTieSeparateConductorsAreRefused() {
        IntToDoubleFunction touchingAtEdges = cell -> IntStream.range(0, 3)
                                        .map(axis -> CUBE.coordinate(cell, axis) / 19)
                                        .sum()
                                % 2
                        == 0
                ? 1e6
                : 1;
        assertThat(boxesOf(medium(CUBE, touchingAtEdges))).isNull();
        assertThat(cycles(medium(CUBE, touchingAtEdges))).isLessThanOrEqualTo(16);
    }

    @Test
    void soAreThoseOfARoughMediumAndOfAContrastBeyondFloats() {
        Random random = new Random(1);
        assertThat(boxesOf(medium(CUBE, cell -> Math.pow(1e6, random.nextDouble()))))
                .isNull();
        assertThat(boxesOf(medium(CUBE, cell -> CUBE.coordinate(cell, 0) < 13 ? 1e9 : 1)))
                .isNull();
        assertThat(boxesOf(medium(CUBE, cell -> CUBE.coordinate(cell, 0) < 13 ? 1e6 : 1)))
                .isNotNull();
    }
}
