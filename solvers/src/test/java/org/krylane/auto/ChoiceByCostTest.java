package org.krylane.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.krylane.mesh.Mesh.dot;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.DistributedMatrix;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.mesh.Mesh;
import org.krylane.mesh.Networks;
import org.krylane.models.Models;
import org.krylane.operator.Normalisation;
import org.krylane.ordering.DissectionEstimate;
import org.krylane.ordering.FillOrdering;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Graphs;
import org.krylane.testing.Known;
import org.krylane.testing.ThreadRanks;

/** Each rule of {@code auto} is tried on unlike matrices, and must be right at its first attempt. */
class ChoiceByCostTest {
    private static final Mesh PLANE = new Mesh(1, 150, 100);
    private static final Mesh SOLID = new Mesh(1, 36, 36, 36);
    private static final Mesh QUADRATIC = new Mesh(2, 10, 10, 10);

    private static SolveResult expect(String preconditioner, SparseMatrix a, Solver.Builder builder) {
        SolveResult result = Known.of(a).solveWith(builder);
        assertThat(result.notes()).filteredOn(note -> note.startsWith("auto")).hasSize(1);
        assertThat(result.preconditioner()).as(result.notes().toString()).isEqualTo(preconditioner);
        return result;
    }

    private static SolveResult expect(String preconditioner, SparseMatrix a) {
        return expect(preconditioner, a, Solver.builder(a));
    }

    private static SparseMatrix shifted(Mesh mesh, double stiffness, double mass) {
        return mesh.scalar((v, i, u, j) -> stiffness * dot(u.gradient(), v.gradient()) + mass * u.value() * v.value());
    }

    @Test
    void massMatricesAndShortTimeStepsNeedNoCoarseLevels() {
        for (SparseMatrix a : List.of(shifted(PLANE, 0, 1), shifted(SOLID, 0, 1), shifted(QUADRATIC, 0.1, 1))) {
            assertThat(expect("jacobi", a).iterations()).isLessThan(100);
        }
        SparseMatrix step = Fixtures.shuffled(Fixtures.scaled(Models.matrix("poisson2d:150"), 1, 0.3), false);
        assertThat(expect("ic0", step).iterations()).isLessThan(30);
    }

    @Test
    void longTimeStepsAndSteadyStatesGetMultigrid() {
        expect("amg", shifted(PLANE, 1000, 1));
        expect("amg", SOLID.diffusion());
        expect("amg", Graphs.plane(150, 4));
    }

    @Test
    void smallMatricesAreFactoredWithoutPreparation() {
        SparseMatrix plane = new Mesh(1, 12, 9).diffusion();
        for (SparseMatrix a : List.of(
                plane,
                Fixtures.scaled(plane, -1, 0),
                Fixtures.shuffled(plane, true),
                Models.matrix("convection3d:8"))) {
            assertThat(expect("direct", a).notes()).hasSize(1);
        }
    }

    /** A random graph has no separators, so its analysis counts far more than its size suggests. */
    @Test
    void aSmallMatrixThatFillsIsNotFactored() {
        int size = 20_000;
        Random random = new Random(1);
        SparseMatrix.Builder entries = SparseMatrix.builder(size, size);
        for (int row = 0; row < size; row++) {
            entries.add(row, row, row % 2 == 0 ? 4 : -4);
            for (int k = 0; k < 6; k++) {
                entries.add(row, random.nextInt(size), random.nextDouble(-1, 1));
            }
        }
        SparseMatrix a = entries.build();
        try (Solver solver = Solver.builder(a).build()) {
            assertThat(solver.solve(Fixtures.rhs(a), new double[size]).preconditioner())
                    .isEqualTo("ilu0");
            assertThat(solver.explain().dropped())
                    .isNotEmpty()
                    .allMatch(attempt -> attempt.reason().contains("multiply-adds"));
        }
    }

    @Test
    void wavesAreFactored() {
        for (SparseMatrix a : List.of(
                shifted(PLANE, 1, -0.3),
                shifted(QUADRATIC, 1, -1),
                Fixtures.scaled(Models.matrix("poisson2d:90"), 1, -0.4))) {
            assertThat(expect("direct", a).notes()).anyMatch(note -> note.contains("wave"));
        }
    }

    @Test
    void thinAndPlaneBodiesAreFactoredAndBulkyOnesCoarsened() {
        for (Mesh mesh : List.of(new Mesh(2, 24, 16, 1), new Mesh(2, 60, 20))) {
            SparseMatrix a = mesh.cantilever();
            expect("direct", a, Solver.builder(a).coordinates(mesh.coordinates()));
        }
        Mesh block = new Mesh(1, 32, 32, 32); // at 24 cells a side, AVX-512 makes the two level
        SparseMatrix a = block.cantilever();
        expect("amg", a, Solver.builder(a).coordinates(block.coordinates()));
    }

    @Test
    void treesAreFactoredAndExpandersGetJacobiUnlessTheirWeightsDiffer() {
        expect("direct", Graphs.tree(30_000, 4));
        expect("jacobi", Networks.of(30_000, 3, 0.5, (i, random) -> random.nextInt(i)));
        expect("jacobi", Networks.withHubs(30_000, 0));
        expect("amg", Networks.withHubs(15_000, 6));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTriangularMatrixTakesOneSweep(boolean lower) {
        SparseMatrix whole = PLANE.diffusion();
        SparseMatrix.Builder entries = SparseMatrix.builder(whole.rows(), whole.rows());
        Fixtures.forEach(whole, (i, j, value) -> entries.add(i, j, i == j || (j < i) == lower ? value : 0));
        SparseMatrix a = entries.build();
        SolveResult result = expect("direct", a);
        assertThat(result.iterations()).isEqualTo(1);
        try (Solver solver = Solver.builder(a).build()) {
            assertThat(solver.explain().factors()).isEmpty();
        }
    }

    @Test
    void manyRightHandSidesRepayAFactorisation() {
        SparseMatrix a = PLANE.diffusion();
        expect("amg", a);
        expect("direct", a, Solver.builder(a).configure(Map.of("solves", "20")));
        double[][] exact = IntStream.range(0, 20)
                .mapToObj(seed -> Fixtures.random(a.rows(), seed))
                .toArray(double[][]::new);
        double[][] x = new double[exact.length][a.rows()];
        try (Solver solver = Solver.builder(a).build()) {
            List<SolveResult> results = solver.solve(
                    Arrays.stream(exact)
                            .map(column -> Fixtures.times(a, column))
                            .toArray(double[][]::new),
                    x);
            assertThat(results)
                    .allMatch(result ->
                            result.converged() && result.preconditioner().equals("direct"));
        }
        assertThat(x[19]).containsExactly(exact[19], within(1e-8));
    }

    @Test
    void theEstimateOfAFactorIsNearItsCount() {
        for (Mesh mesh : List.of(PLANE, new Mesh(1, 60, 15, 10), QUADRATIC, new Mesh(2, 40, 30, 1))) {
            Csr a = StoredMatrix.csrOf(mesh.diffusion());
            DissectionEstimate estimate = DissectionEstimate.of(Team.SERIAL, a, 1);
            FillOrdering counted = FillOrdering.of(Team.SERIAL, a, "nd");
            assertThat(estimate.entries() / counted.entries()).isBetween(0.4, 2.0);
            assertThat(estimate.work() / counted.work()).isBetween(0.25, 4.0);
        }
    }

    @Test
    void aSmallPartBesideALargeOneDoesNotHideItsCost() {
        SparseMatrix solid = QUADRATIC.diffusion();
        Csr both = StoredMatrix.csrOf(Fixtures.disconnected(Graphs.tree(20, 0), solid));
        double alone =
                DissectionEstimate.of(Team.SERIAL, StoredMatrix.csrOf(solid), 1).work();
        assertThat(DissectionEstimate.of(Team.SERIAL, both, 1).work() / alone).isBetween(0.3, 3.0);
    }

    /**
     * Drift and diffusion across a thin layer in which the potential steps, with columns that still add up as before.
     */
    @Test
    void aLayerOfStrongDriftRulesClassicalCoarseningOut() {
        SparseMatrix grid = Models.matrix("poisson3d:24");
        SparseMatrix.Builder entries = SparseMatrix.builder(grid.rows(), grid.rows());
        Fixtures.forEach(grid, (i, j, value) -> {
            double gain = i % 24 == 12 && j == i - 1 ? 30 : 1;
            entries.add(i, j, gain * value).add(j, j, (1 - gain) * value);
        });
        SparseMatrix a = Fixtures.shuffled(entries.build(), false);
        assertThat(Known.of(a).solveWith(Solver.builder(a)).notes()).noneMatch(note -> note.contains("too slow"));
        assertThat(Normalisation.of(Team.SERIAL, StoredMatrix.csrOf(a))
                        .properties()
                        .hasBalancedRows())
                .isFalse();
    }

    @Test
    void aRankWithoutRowsChoosesAsTheOthersDo() {
        SparseMatrix a = shifted(new Mesh(1, 20, 20), 0, 1);
        List<String> chosen = ThreadRanks.run(2, link -> {
            int rows = link.rank() == 0 ? a.rows() : 0;
            int[] start = Arrays.copyOf(a.rowStart(), rows + 1);
            long[] columns = Arrays.stream(a.columnIndices(), 0, start[rows])
                    .asLongStream()
                    .toArray();
            try (Solver solver = Solver.builder(
                            DistributedMatrix.fromCsr(link, start, columns, Arrays.copyOf(a.values(), start[rows])))
                    .build()) {
                return solver.solve(Arrays.copyOf(Fixtures.rhs(a), rows), new double[rows])
                        .preconditioner();
            }
        });
        assertThat(chosen).containsExactly("jacobi", "jacobi");
    }
}
