package org.krylane.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.DistributedMatrix;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Known;
import org.krylane.testing.ThreadRanks;

/**
 * One solver on systems that belong together: the transpose, new blocks, new rows on ranks, and many right-hand sides.
 */
class RelatedSystemsTest {
    private static void check(Known known, SolveResult result, double[] x) {
        assertThat(result.converged()).as(result.toString()).isTrue();
        assertThat(known.error(x)).isLessThan(1e-5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "precond=lu", "solver=bicgstab precond=ilu0", "precond=amg", "refresh=never precond=lu"})
    void theTransposeFollowsUpdates(String options) {
        SparseMatrix first = Models.matrix("convection3d:12");
        Known skewed = Known.of(first);
        for (SparseMatrix a : List.of(
                first, skewed.scaled(skewed.randomFactors(6, 1), j -> 1).a().transpose())) {
            try (Solver solver = Solver.builder(a)
                    .configure(Fixtures.options(options))
                    .tolerance(1e-10)
                    .build()) {
                for (SparseMatrix current : List.of(a, a.times(1.5))) {
                    solver.update(current);
                    Known adjoint = Known.of(current.transpose());
                    double[] x = new double[a.rows()];
                    SolveResult result = solver.solveTransposed(adjoint.b(), x);
                    check(adjoint, result, x);
                    assertThat(Fixtures.residual(adjoint.a(), adjoint.b(), x)).isLessThanOrEqualTo(1e-10);
                }
            }
        }
    }

    @Test
    void anUnsymmetricOperatorHasNoTranspose() {
        SparseMatrix a = Models.matrix("convection3d:5");
        try (Solver solver = Solver.builder(a::apply, a.rows()).build()) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> solver.solveTransposed(Fixtures.rhs(a), new double[a.rows()]));
        }
    }

    @Test
    void theBlocksOfASaddlePointSystemTakeNewValues() {
        SparseMatrix a = Models.matrix("poisson2d:20");
        SparseMatrix.Builder differences = SparseMatrix.builder(100, 400);
        IntStream.range(0, 100).forEach(i -> differences.add(i, 4 * i, 1).add(i, 4 * i + 1, -2));
        SparseMatrix b = differences.build();
        SparseMatrix c = SparseMatrix.diagonal(
                IntStream.range(0, 100).mapToDouble(i -> 0.01 * i).toArray());
        try (Solver solver = Solver.saddlePoint(a, b, c).tolerance(1e-10).build()) {
            for (double factor : new double[] {2, 0.3}) {
                SparseMatrix.Builder whole = SparseMatrix.builder(500, 500);
                Fixtures.forEach(a, (i, j, value) -> whole.add(i, j, factor * value));
                Fixtures.forEach(
                        b, (i, j, value) -> whole.add(400 + i, j, -value).add(j, 400 + i, -value));
                Fixtures.forEach(c, (i, j, value) -> whole.add(400 + i, 400 + j, -3 * value));
                solver.update(a.times(factor), b.times(-1), c.times(3));
                assertThatIllegalArgumentException().isThrownBy(() -> solver.update(a, b));
                Known known = Known.of(whole.build());
                double[] x = new double[500];
                check(known, solver.solve(known.b(), x), x);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"convection3d:12", "diffusion3d:12"})
    void ranksTakeNewValuesAndSolveTransposed(String model) {
        SparseMatrix first = Models.matrix(model);
        Known second = Known.of(Fixtures.scaled(first, 3, 0.5));
        double[] adjoint = Fixtures.times(second.a().transpose(), second.x());
        ThreadRanks.run(3, world -> {
            int from = world.rank() * first.rows() / 3;
            int to = (world.rank() + 1) * first.rows() / 3;
            double[] expected = Arrays.copyOfRange(second.x(), from, to);
            try (Solver solver = Solver.builder(Fixtures.rowsOf(first, from, to, world))
                    .threads(1)
                    .tolerance(1e-10)
                    .build()) {
                solver.update(Fixtures.rowsOf(second.a(), from, to, world));
                DistributedMatrix other =
                        Fixtures.rowsOf(world.rank() == 1 ? Fixtures.diagonal(adjoint) : first, from, to, world);
                assertThatIllegalArgumentException().isThrownBy(() -> solver.update(other));
                double[] x = new double[to - from];
                solver.solve(Arrays.copyOfRange(second.b(), from, to), x);
                assertThat(x).containsExactly(expected, within(1e-6));
                Arrays.fill(x, 0);
                solver.solveTransposed(Arrays.copyOfRange(adjoint, from, to), x);
                return assertThat(x).containsExactly(expected, within(1e-6));
            }
        });
    }

    /** The listener hears a group as one solve, so it counts the passes over the matrix. */
    @ParameterizedTest
    @ValueSource(strings = {"solver=cg precond=amg", "solver=cg precond=jacobi", "solver=bicgstab precond=amg"})
    void rightHandSidesOfAnySizeShareTheirIterations(String options) {
        SparseMatrix a = Fixtures.shuffled(new Mesh(2, 70, 60).diffusion(), false);
        double[] units = {1, 1e-90, 1e90, 0, -3, 1, 1, 1};
        double[][] solutions = new double[units.length][];
        Arrays.setAll(
                solutions,
                k -> Arrays.stream(Fixtures.random(a.rows(), k))
                        .map(value -> units[k] * value)
                        .toArray());
        double[][] b = Arrays.stream(solutions).map(x -> Fixtures.times(a, x)).toArray(double[][]::new);
        double[][] x = new double[b.length][a.rows()];
        x[7] = solutions[7].clone();
        int[] passes = {0};
        Solver.Builder builder =
                Solver.builder(a).configure(Fixtures.options(options)).tolerance(1e-11);
        try (Solver solver =
                builder.listener((iteration, residual) -> passes[0]++).build()) {
            List<SolveResult> results = solver.solve(b, x);
            for (int k = 0; k < b.length; k++) {
                assertThat(results.get(k).converged()).isTrue();
                assertThat(x[k]).containsExactly(solutions[k], within(1e-5 * Math.abs(units[k]) + Double.MIN_VALUE));
            }
            assertThat(passes[0])
                    .as(results.toString())
                    .isLessThan(2 * results.getFirst().iterations());
        }
    }
}
