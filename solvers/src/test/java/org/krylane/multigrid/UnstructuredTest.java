package org.krylane.multigrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.krylane.mesh.Mesh.dot;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Explanation;
import org.krylane.Preconditioner;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.kernels.simd.Rates;
import org.krylane.mesh.Mesh;
import org.krylane.mesh.Networks;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Graphs;
import org.krylane.testing.Known;

/** Multigrid for one equation on a mesh or a graph. Every answer is judged by its error. */
class UnstructuredTest {
    private static Solver.Builder amg(SparseMatrix a) {
        return Solver.builder(a).preconditioner(Preconditioner.amg());
    }

    private static int iterations(SparseMatrix a) {
        return Known.of(a).solveWith(amg(a)).iterations();
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 60", "2, 2, 30", "1, 3, 15", "2, 3, 7"})
    void iterationsStayFlatAsAMeshOfAnyOrderIsRefined(int degree, int dimension, int side) {
        int[] coarse = IntStream.generate(() -> side).limit(dimension).toArray();
        int[] fine = Arrays.stream(coarse).map(cells -> cells * (5 - dimension)).toArray();
        int few = iterations(new Mesh(degree, coarse).diffusion());
        assertThat(few).isLessThanOrEqualTo(20);
        assertThat(3 * iterations(new Mesh(degree, fine).diffusion())).isLessThanOrEqualTo(4 * few + 3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 45, 110})
    void anisotropyMayPointAnywhere(double degrees) {
        double[] fibre = {Math.cos(Math.toRadians(degrees)), Math.sin(Math.toRadians(degrees))};
        SparseMatrix a = new Mesh(1, 150, 150)
                .scalar((v, i, u, j) ->
                        0.01 * dot(u.gradient(), v.gradient()) + dot(fibre, u.gradient()) * dot(fibre, v.gradient()));
        assertThat(iterations(a)).isLessThanOrEqualTo(45);
    }

    @Test
    void transportIsSolvedByAStableSmoother() {
        double[] wind = {1, 0.3};
        SparseMatrix a = new Mesh(1, 150, 150)
                .scalar((v, i, u, j) -> 0.01 * dot(u.gradient(), v.gradient())
                        + dot(wind, u.gradient()) * (v.value() + 0.5 * dot(wind, v.gradient())));
        assertThat(iterations(a)).isLessThanOrEqualTo(45);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 6})
    void graphsOfAnyShapeAndWeightTakeFewIterations(double decades) {
        SparseMatrix[] parts = new SparseMatrix[300];
        Arrays.setAll(parts, i -> Graphs.plane(2 + i % 13, decades));
        for (SparseMatrix a : new SparseMatrix[] {
            Graphs.plane(160, decades),
            Graphs.tree(25_000, decades),
            Networks.withHubs(10_000, decades),
            Fixtures.disconnected(parts)
        }) {
            assertThat(iterations(a)).isLessThanOrEqualTo(28);
        }
    }

    @Test
    void aNodeThatIsLinkedToAllOthersFillsNoLevel() {
        SparseMatrix mesh = new Mesh(1, 160, 160).diffusion();
        int hub = mesh.rows();
        SparseMatrix.Builder entries = SparseMatrix.builder(hub + 1, hub + 1);
        Fixtures.forEach(mesh, entries::add);
        IntStream.range(0, hub)
                .forEach(i -> entries.add(i, hub, -1e-3)
                        .add(hub, i, -1e-3)
                        .add(i, i, 1e-3)
                        .add(hub, hub, 1e-3));
        SparseMatrix a = entries.build();
        assertThat(iterations(a)).isLessThanOrEqualTo(20);
        try (Solver solver = amg(a).build()) {
            assertThat(solver.explain().operatorComplexity()).isLessThan(3.2);
        }
    }

    @Test
    void aScatteredMeshGivesTheSameBitsOnAnyThreadsAndTakesNewValues() {
        SparseMatrix a = new Mesh(1, 30, 30, 30).diffusion();
        Known known = Known.of(a);
        double[][] x = new double[3][a.rows()];
        Fixtures.solve(a, known.b(), x[0], amg(a).threads(1));
        try (Solver solver = amg(a).threads(3).build()) {
            int first = solver.solve(known.b(), x[1]).iterations();
            assertThat(x[1]).isEqualTo(x[0]);
            assertThat(solver.explain().levels())
                    .first()
                    .extracting(Explanation.Level::kind)
                    .asString()
                    .contains("aggressive");
            solver.update(Arrays.stream(a.values()).map(value -> 4 * value).toArray());
            solver.refresh();
            assertThat(solver.solve(known.b(), x[2]).iterations()).isEqualTo(first);
            assertThat(known.error(Arrays.stream(x[2]).map(value -> 4 * value).toArray()))
                    .isLessThan(1e-6);
        }
    }

    @Test
    void theThresholdAndTheCoarsestSizeCanBeSet() {
        SparseMatrix a = new Mesh(1, 16, 16, 16).diffusion();
        Function<Preconditioner, List<Long>> sizes = amg -> {
            try (Solver solver = Solver.builder(a).preconditioner(amg).build()) {
                assertThat(solver.solve(Fixtures.rhs(a), new double[a.rows()]).converged())
                        .isTrue();
                return solver.explain().levels().stream()
                        .map(Explanation.Level::rows)
                        .toList();
            }
        };
        List<Long> usual = sizes.apply(Preconditioner.amg());
        assertThat(sizes.apply(Preconditioner.amg().strength(0.9)).get(1)).isGreaterThan(usual.get(1));
        assertThat(sizes.apply(Preconditioner.amg().coarsestSize(usual.get(1).intValue())))
                .isEqualTo(usual.subList(0, 2));
        assertThat(sizes.apply(Preconditioner.amg().coarsestSize(5)).getLast()).isLessThanOrEqualTo(5);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Preconditioner.amg().strength(1))
                .withMessageContaining("strength");
    }

    @Test
    void slicesInFloatsReachTheAccuracyOfDoubles() {
        SparseMatrix a = new Mesh(1, 30, 30, 30).diffusion();
        try (Solver solver = Solver.builder(a)
                .preconditioner(Preconditioner.amg())
                .tolerance(1e-12)
                .build()) {
            double[] exact = Fixtures.random(a.rows(), 1);
            double[] x = new double[exact.length];
            assertThat(solver.solve(Fixtures.times(a, exact), x).iterations()).isLessThanOrEqualTo(24);
            assertThat(x).containsExactly(exact, within(1e-9));
            assertThat(solver.explain().levels().getFirst().kind().startsWith("slices in floats"))
                    .isEqualTo(Rates.GATHERED < Rates.INDEXED);
        }
    }
}
