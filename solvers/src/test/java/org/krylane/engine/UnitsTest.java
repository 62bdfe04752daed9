package org.krylane.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Convergence;
import org.krylane.LinearOperator;
import org.krylane.Preconditioner;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Status;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Known;

/** Answers are judged here by their error against a known solution, never by their residual. */
class UnitsTest {
    private static final double FOUR_DIGITS = 1e-4;
    private static final SparseMatrix GRID = Models.matrix("diffusion3d:60x50x1");

    static Stream<Arguments> systems() {
        return Stream.of("poisson2d:70", "diffusion3d:16", "convection3d:14", "jumps3d:14")
                .flatMap(model -> Known.spoilt(Models.matrix(model), model.length()).stream()
                        .map(twins -> Arguments.of(model, twins)));
    }

    private static SolveResult solve(Known system, String options) {
        return system.solveWith(Solver.builder(system.a()).configure(Fixtures.options(options)));
    }

    @ParameterizedTest
    @MethodSource("systems")
    void theDefaultIsRightAndAboutAsFastAsOnTheWellScaledTwin(String model, Known.Twins twins) {
        SolveResult bad = solve(twins.bad(), "");
        assertThat(bad.relativeResidual()).isLessThanOrEqualTo(1e-8);
        assertThat(bad.backwardError()).isLessThan(1e-5);
        // Once every row and every column has its own factor, smooth coefficients cannot be told from them.
        double allowed = twins.name().startsWith("both") && model.startsWith("diffusion") ? 3 : 1.5;
        SolveResult good = solve(twins.good(), "");
        assertThat(bad.iterations())
                .as(bad.notes() + " beside " + good.notes())
                .isLessThanOrEqualTo((int) (allowed * good.iterations()) + 1);
    }

    @ParameterizedTest
    @MethodSource("systems")
    void theOrderOfTheUnknownsDoesNotMatter(String model, Known.Twins twins) {
        Known bad = twins.bad();
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, bad.b().length).boxed().toList());
        Collections.shuffle(order, new Random(1)); // the order of Fixtures.shuffled
        SparseMatrix a = Fixtures.shuffled(bad.a(), false);
        double[] b = new double[a.rows()];
        IntStream.range(0, b.length).forEach(i -> b[order.get(i)] = bad.b()[i]);
        double[] x = new double[b.length];
        assertThat(Fixtures.solve(a, b, x, Solver.builder(a)).converged())
                .as(model)
                .isTrue();
        assertThat(bad.error(order.stream().mapToDouble(i -> x[i]).toArray())).isLessThan(FOUR_DIGITS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "solver=schur", "precond=block-lu", "precond=block-triangular", "precond=lu"})
    void aSaddlePointSystemIsRightInAnyUnits(String options) {
        int n = GRID.rows();
        SparseMatrix.Builder builder = SparseMatrix.builder(n + n / 3, n + n / 3);
        Fixtures.forEach(Fixtures.scaled(GRID, 1, 1), builder::add);
        for (int p = 0; p < n / 3; p++) {
            builder.add(n + p, 3 * p, 1)
                    .add(3 * p, n + p, 1)
                    .add(n + p, 3 * p + 1, -1)
                    .add(3 * p + 1, n + p, -1);
        }
        Known whole = Known.of(builder.build());
        Known flow = new Known(whole.a(), whole.b(), whole.x(), whole.units(), new int[] {n, n + n / 3});
        for (double factor : new double[] {1e-12, 1e12}) {
            IntToDoubleFunction pressure = i -> i < n ? 1 : factor;
            solve(flow.scaled(pressure, pressure), options);
            solve(flow.scaled(pressure, i -> 1), options);
            solve(flow.scaled(i -> 1, pressure), options);
        }
        solve(flow.scaled(flow.randomFactors(8, 1), flow.randomFactors(8, 2)), options);
    }

    @Test
    void equationsInAnyOrderAndAnyUnitsAreSolved() {
        Known known = Known.of(Fixtures.shuffled(Models.matrix("convection3d:10"), true));
        solve(known.scaled(known.randomFactors(10, 1), known.randomFactors(10, 2)), "");
    }

    @Test
    void thePlainTestPassesAWrongAnswerThatTheBackwardErrorShows() {
        Known system = Known.of(GRID).penalised(i -> i < 60, 1e30);
        double[] x = new double[GRID.rows()];
        Solver.Builder plain = Solver.builder(system.a())
                .preconditioner(Preconditioner.jacobi())
                .convergence(Convergence.PLAIN);
        SolveResult result = Fixtures.solve(system.a(), system.b(), x, plain);
        assertThat(result.converged()).isTrue();
        assertThat(system.error(x)).isGreaterThan(0.1);
        assertThat(result.backwardError()).isGreaterThan(1e-3);
    }

    @Test
    void theBackwardErrorOfAGuessIsItsWorstRowOverThatRowsLargestTerm() {
        SparseMatrix a = Fixtures.dense(new double[] {4, -1}, new double[] {-1, 2});
        SolveResult result = Fixtures.solve(
                a, new double[] {2.4, 3}, new double[] {1, 2}, Solver.builder(a).maxIterations(0));
        assertThat(result.backwardError()).isCloseTo(0.4 / 4, within(1e-15));
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson2d:80", "diffusion3d:20", "anisotropic3d:20", "convection3d:20", "jumps3d:20"})
    void anAnswerThatDiesAwayFromItsSourceCostsLittleMoreThanThePlainTest(String model) {
        for (double shift : new double[] {0, 1, 1e6}) {
            SparseMatrix a = Fixtures.scaled(Models.matrix(model), 1, shift);
            double[] b = new double[a.rows()];
            b[a.rows() / 2 + 7] = 1;
            int plain = Fixtures.converge(a, b, "convergence=plain").iterations();
            // Regions that are linked very weakly are fields, and each is solved for its own small values.
            boolean weakLinks = model.startsWith("anisotropic") || model.startsWith("jumps");
            assertThat(Fixtures.converge(a, b, "").iterations())
                    .isLessThanOrEqualTo(weakLinks ? 2 * plain + 4 : plain + 1);
        }
    }

    @Test
    void aGuessThatIsRightOnlyInTheLargeFieldIsNotAccepted() {
        Known pair = Known.coupled(GRID, GRID, 0, 0);
        Known system = pair.scaled(pair.secondHalf(1e-15), pair.secondHalf(1e15));
        double[] x = system.x().clone();
        Arrays.setAll(x, i -> i < GRID.rows() ? x[i] : 1.01 * x[i]);
        assertThat(Fixtures.solve(system.a(), system.b(), x, Solver.builder(system.a()))
                        .converged())
                .isTrue();
        assertThat(system.error(x)).isLessThan(FOUR_DIGITS);
    }

    @Test
    void aFieldThatNothingDrivesComesOutAsZero() {
        SparseMatrix a = Fixtures.disconnected(GRID, GRID);
        double[] b = Arrays.copyOf(Fixtures.rhs(GRID), a.rows());
        double[] x = Fixtures.random(a.rows(), 2);
        assertThat(Fixtures.solve(a, b, x, Solver.builder(a)).converged()).isTrue();
        assertThat(Arrays.copyOfRange(x, GRID.rows(), a.rows())).containsOnly(0);
    }

    @Test
    void aSingularSystemWithScaledRowsIsSolvedOrCalledInconsistent() {
        SparseMatrix floating = Models.matrix("neumann3d:12");
        Known known = Known.of(floating);
        Known system = known.scaled(known.randomFactors(3, 1), i -> 1);
        double[] x = new double[floating.rows()];
        assertThat(Fixtures.solve(system.a(), system.b(), x, Solver.builder(system.a()))
                        .converged())
                .isTrue();
        double shift = system.x()[0] - x[0];
        assertThat(system.error(Arrays.stream(x).map(value -> value + shift).toArray()))
                .isLessThan(FOUR_DIGITS);

        SparseMatrix a = Fixtures.disconnected(GRID, Fixtures.scaled(floating, 1e-15, 0));
        double[] b = Fixtures.rhs(a);
        b[a.rows() - 1] += 1e-14;
        assertThat(Fixtures.solve(a, b, Solver.builder(a)).status()).isEqualTo(Status.INCONSISTENT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "refresh=never", "history=3 precond=ilu0"})
    void aSeriesStaysRightWhenItsUnitsChange(String options) {
        Known known = Known.of(GRID);
        IntToDoubleFunction some = known.randomFactors(6, 3);
        List<Known> series = List.of(
                known,
                known.penalised(i -> i < 60, 1e5),
                known.penalised(i -> i < 60, 1e30),
                known.penalised(i -> i < 120, 1e30),
                known.scaled(known.secondHalf(1e-14), i -> 1),
                known.scaled(i -> i == 1234 ? 1e-30 : 1, i -> 1),
                known.scaled(i -> 1, some),
                known);
        try (Solver solver =
                Solver.builder(GRID).configure(Fixtures.options(options)).build()) {
            for (Known step : series) {
                double[] x = new double[GRID.rows()];
                solver.update(step.a());
                assertThat(solver.solve(step.b(), x).converged()).isTrue();
                assertThat(step.error(x)).isLessThan(FOUR_DIGITS);
            }
        }
    }

    @Test
    void aBadlyScaledSeriesKeepsItsSetUp() {
        IntFunction<Known> steps = k -> {
            Known known =
                    Known.of(Fixtures.scaled(GRID, 1 + 0.01 * k, 1e-5 * k)).penalised(i -> i < 60, 1e30);
            return known.scaled(known.randomFactors(6, 3), i -> 1);
        };
        try (Solver solver = Solver.builder(steps.apply(0).a()).build()) {
            for (int k = 1; k < 5; k++) {
                Known step = steps.apply(k);
                double[] x = new double[GRID.rows()];
                solver.update(step.a());
                assertThat(solver.solve(step.b(), x).converged()).isTrue();
                assertThat(step.error(x)).isLessThan(FOUR_DIGITS);
            }
            assertThat(solver.statistics().setups()).isOne();
        }
    }

    @Test
    void theCallersOwnPreconditionerKeepsItsUnits() {
        Known system = Known.of(Fixtures.scaled(GRID, 1, 0.1)).penalised(i -> i < 60, 1e20);
        LinearOperator jacobi =
                (r, z) -> Arrays.setAll(z, i -> r[i] / system.a().get(i, i));
        double[] x = new double[GRID.rows()];
        Solver.Builder builder = Solver.builder(system.a()).preconditioner(Preconditioner.of(jacobi));
        assertThat(Fixtures.solve(system.a(), system.b(), x, builder).converged())
                .isTrue();
        assertThat(system.error(x)).isLessThan(FOUR_DIGITS);
    }

    @Test
    void anyNumberOfThreadsGivesTheSameBits() {
        Known known = Known.of(Models.matrix("diffusion3d:40"));
        Known system = known.penalised(i -> i < 1600, 1e20).scaled(known.randomFactors(6, 1), i -> 1);
        double[][] x = new double[2][known.b().length];
        Fixtures.solve(system.a(), system.b(), x[0], Solver.builder(system.a()).threads(1));
        Fixtures.solve(system.a(), system.b(), x[1], Solver.builder(system.a()).threads(3));
        assertThat(x[0]).isEqualTo(x[1]);
    }
}
