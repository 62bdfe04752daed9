package org.krylane.multigrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.Preconditioner;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.operator.RigidBodyModes;
import org.krylane.ranks.RowBlock;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Known;

class ElasticityTest {
    private static final Mesh BEAM = new Mesh(1, 48, 8, 8);
    private static final SparseMatrix CLAMPED = BEAM.cantilever();

    private static Solver.Builder amg(SparseMatrix a) {
        return Solver.builder(a).preconditioner(Preconditioner.amg()).tolerance(1e-10);
    }

    private static int iterations(SparseMatrix a, double[][] axes) {
        return Known.of(a).solveWith(amg(a).coordinates(axes)).iterations();
    }

    private static String structureOf(SparseMatrix a) {
        try (Solver solver =
                Solver.builder(a).preconditioner(Preconditioner.none()).build()) {
            return solver.explain().structure();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "2, 2", "1, 3", "2, 3"})
    void theModesFromCoordinatesStrainNoBody(int degree, int dimension) {
        Mesh mesh = new Mesh(degree, Arrays.copyOf(new int[] {4, 3, 2}, dimension));
        Csr a = StoredMatrix.csrOf(mesh.freeBody());
        double[][] modes =
                RigidBodyModes.of(RowBlock.alone(a), mesh.coordinates()).nearNull();
        assertThat(modes).hasNumberOfRows(dimension * (dimension + 1) / 2);
        for (double[] mode : modes) {
            assertThat(Arrays.stream(mode).map(Math::abs).max().orElseThrow()).isGreaterThan(0.5);
            assertThat(Arrays.stream(a.times(mode)).map(Math::abs).max().orElseThrow())
                    .isLessThan(1e-12);
        }
    }

    @Test
    void coordinatesHalveTheIterationsAndANoteAsksForThem() {
        SolveResult without = Known.of(CLAMPED).solveWith(amg(CLAMPED));
        SolveResult with = Known.of(CLAMPED).solveWith(amg(CLAMPED).coordinates(BEAM.coordinates()));
        assertThat(with.iterations()).isLessThanOrEqualTo(25).isLessThan(without.iterations() / 2);
        assertThat(without.notes()).anyMatch(note -> note.contains("coordinates would help"));
        assertThat(with.notes()).noneMatch(note -> note.contains("coordinates"));
        assertThat(Known.of(CLAMPED)
                        .solveWith(Solver.builder(CLAMPED).tolerance(1e-10))
                        .notes())
                .anyMatch(note -> note.contains("coordinates would help"));
    }

    @Test
    void givenVectorsDoWhatCoordinatesDo() {
        double[][] modes = RigidBodyModes.of(RowBlock.alone(StoredMatrix.csrOf(CLAMPED)), BEAM.coordinates())
                .nearNull();
        assertThat(Known.of(CLAMPED)
                        .solveWith(amg(CLAMPED).nearNullVectors(modes))
                        .iterations())
                .isEqualTo(iterations(CLAMPED, BEAM.coordinates()));
    }

    @Test
    void quadraticAndPlaneBodiesTakeFewIterationsToo() {
        for (Mesh mesh : new Mesh[] {new Mesh(2, 16, 4, 4), new Mesh(1, 240, 50), new Mesh(2, 100, 20)}) {
            assertThat(iterations(mesh.cantilever(), mesh.coordinates())).isLessThanOrEqualTo(45);
        }
    }

    @Test
    void neitherTheNumberingNorTheOriginNorTheWayOfFixingMatters() {
        double[][] axes = BEAM.coordinates();
        int usual = iterations(CLAMPED, axes) + 3;
        SparseMatrix byComponent = Fixtures.byComponent(CLAMPED, 3);
        assertThat(structureOf(byComponent)).isEqualTo("nodes of 3 unknowns, numbered by component");
        assertThat(iterations(byComponent, axes)).isLessThanOrEqualTo(usual);

        double[][] far = Arrays.stream(axes)
                .map(axis -> Arrays.stream(axis).map(x -> 5e6 + 1e-2 * x).toArray())
                .toArray(double[][]::new);
        assertThat(iterations(CLAMPED, far)).isLessThanOrEqualTo(usual);

        IntPredicate roller = row -> row % 3 == 2 && axes[2][row / 3] == 0;
        SparseMatrix onRollers = Fixtures.withFixedValues(CLAMPED, roller, true);
        assertThat(structureOf(onRollers)).isEqualTo("nodes of 3 unknowns");
        assertThat(iterations(onRollers, axes)).isLessThanOrEqualTo(usual);

        Known penalised = Known.of(BEAM.freeBody()).penalised(BEAM.onFirstFace(3), 1e25);
        assertThat(penalised.solveWith(amg(penalised.a()).coordinates(axes)).iterations())
                .isLessThanOrEqualTo(usual);
    }

    @Test
    void aBodyThatNothingHoldsIsSolvedForBalancedLoads() {
        SparseMatrix free = BEAM.freeBody();
        SolveResult result = Fixtures.solve(
                free, Fixtures.rhs(free), amg(free).tolerance(1e-8).coordinates(BEAM.coordinates()));
        assertThat(result.converged()).isTrue();
        assertThat(result.iterations()).isLessThanOrEqualTo(25);
    }

    @Test
    void scalarMatricesHaveNoNodes() {
        assertThat(structureOf(new Mesh(2, 5, 5, 5).diffusion())).doesNotContain("nodes");
        assertThat(structureOf(Models.matrix("poisson3d:12"))).doesNotContain("nodes");
    }

    @Test
    void blocksGiveTheSameBitsOnAnyThreadsAndTakeNewValues() {
        Known known = Known.of(CLAMPED);
        double[][] x = new double[3][CLAMPED.rows()];
        Fixtures.solve(
                CLAMPED,
                known.b(),
                x[0],
                amg(CLAMPED).coordinates(BEAM.coordinates()).threads(1));
        try (Solver solver =
                amg(CLAMPED).coordinates(BEAM.coordinates()).threads(3).build()) {
            int first = solver.solve(known.b(), x[1]).iterations();
            assertThat(x[1]).isEqualTo(x[0]);
            solver.update(
                    Arrays.stream(CLAMPED.values()).map(value -> 4 * value).toArray());
            solver.refresh();
            assertThat(solver.solve(known.b(), x[2]).iterations()).isBetween(first - 1, first + 1);
            assertThat(known.error(Arrays.stream(x[2]).map(value -> 4 * value).toArray()))
                    .isLessThan(1e-4);
        }
    }

    @Test
    void coordinatesThatDoNotFitAreRefusedWithBothSizes() {
        double[] axis = new double[BEAM.nodes() - 1];
        assertThatIllegalArgumentException()
                .isThrownBy(Solver.builder(CLAMPED).coordinates(axis, axis, axis)::build)
                .withMessageContainingAll(axis.length + " nodes", CLAMPED.rows() + " rows");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder(CLAMPED).coordinates(axis, new double[5]))
                .withMessageContainingAll(axis.length + " nodes", "5 on axis 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder(CLAMPED).coordinates(new double[] {0, Double.NaN}))
                .withMessageContaining("axis 0");
        assertThatIllegalArgumentException()
                .isThrownBy(Solver.builder(CLAMPED).nearNullVectors(axis)::build)
                .withMessageContainingAll("near-null vector 0", "" + axis.length, "" + CLAMPED.rows());
    }
}
