package org.krylane.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Method;
import org.krylane.Preconditioner;
import org.krylane.Refresh;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Statistics;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class SeriesTest {
    private static final SparseMatrix GRID = Models.matrix("diffusion3d:60x50x1");

    private static SparseMatrix withValues(SparseMatrix a, double[] values) {
        return SparseMatrix.fromCsr(a.rows(), a.rows(), a.rowStart(), a.columnIndices(), values);
    }

    private static SolveResult step(Solver solver, SparseMatrix a) {
        solver.update(a);
        double[] b = Fixtures.rhs(a);
        double[] x = new double[b.length];
        SolveResult result = solver.solve(b, x);
        assertThat(result.converged()).as(result + " " + result.notes()).isTrue();
        assertThat(Fixtures.residual(a, b, x)).isLessThanOrEqualTo(1.01e-8);
        return result;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "layout=slices",
                "layout=blocks",
                "layout=grouped",
                "layout=csr",
                "precond=ic0",
                "solver=bicgstab precond=ilu0",
                "precond=lu"
            })
    void slowlyChangingValuesKeepTheSetUp(String options) {
        double[] original = GRID.values();
        try (Solver solver =
                Solver.builder(GRID).configure(Fixtures.options(options)).build()) {
            for (int k = 0; k < 5; k++) {
                step(solver, Fixtures.scaled(GRID, 1 + 0.01 * k, 1e-5 * k));
            }
            assertThat(solver.statistics().setups()).isOne();
        }
        assertThat(GRID.values()).isEqualTo(original);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "refresh=never", "layout=grouped refresh=never", "precond=ilu0"})
    void whatTheSetUpAssumedIsCheckedAgain(String options) {
        SparseMatrix constant = Models.matrix("poisson3d:20");
        SparseMatrix singular = Models.matrix("neumann3d:20");
        try (Solver solver =
                Solver.builder(constant).configure(Fixtures.options(options)).build()) {
            for (SparseMatrix next : List.of(
                    Fixtures.scaled(constant, 2, 0),
                    Models.matrix("diffusion3d:20"),
                    Models.matrix("convection3d:20"),
                    Fixtures.scaled(constant, -1, 0),
                    Fixtures.scaled(constant, 1e100, 0),
                    singular,
                    Fixtures.scaled(singular, 1, 1),
                    Models.matrix("jumps3d:20"))) {
                step(solver, next);
            }
        }
    }

    @Test
    void aMethodThatReadsTheEntriesIsSetUpAgain() {
        try (Solver solver = Solver.builder(GRID)
                .method(Method.chebyshev())
                .preconditioner(Preconditioner.amg())
                .build()) {
            step(solver, Fixtures.scaled(GRID, 5, 0));
        }
    }

    @Test
    void theRuleRenewsAnOutdatedPreconditionerAndCanBeOverridden() {
        Map<Refresh, Statistics> runs = new EnumMap<>(Refresh.class);
        for (Refresh rule : Refresh.values()) {
            try (Solver solver = Solver.builder(GRID)
                    .preconditioner(Preconditioner.amg())
                    .refresh(rule)
                    .build()) {
                IntStream.range(0, 30).forEach(k -> step(solver, Fixtures.scaled(GRID, 1, 1e-3 * k * k)));
                runs.put(rule, solver.statistics());
            }
        }
        assertThat(runs.get(Refresh.NEVER).setups()).isOne();
        assertThat(runs.get(Refresh.ALWAYS).setups()).isEqualTo(30);
        assertThat(runs.get(Refresh.AUTO).setups()).isBetween(2, 10);
        assertThat(runs.get(Refresh.AUTO).meanIterations())
                .isLessThan(0.75 * runs.get(Refresh.NEVER).meanIterations());
    }

    @Test
    void aPreconditionerThatOneChangeSpoilsIsSoonRenewedForEach() {
        Map<Refresh, Double> iterations = new EnumMap<>(Refresh.class);
        for (Refresh rule : List.of(Refresh.AUTO, Refresh.ALWAYS)) {
            try (Solver solver = Solver.builder(GRID)
                    .preconditioner(Preconditioner.amg())
                    .refresh(rule)
                    .build()) {
                IntStream.range(0, 60).forEach(k -> step(solver, Fixtures.scaled(GRID, 1, k % 2 * 10)));
                iterations.put(rule, solver.statistics().meanIterations());
            }
        }
        assertThat(iterations.get(Refresh.AUTO)).isLessThan(1.5 * iterations.get(Refresh.ALWAYS));
    }

    @Test
    void aRightHandSideInTheSpanOfEarlierOnesNeedsNoIterations() {
        double[][] b = {Fixtures.random(GRID.rows(), 1), Fixtures.random(GRID.rows(), 2), new double[GRID.rows()]};
        Arrays.setAll(b[2], i -> 0.3 * b[0][i] - 0.1 * b[1][i]);
        double[][] x = new double[3][GRID.rows()];
        try (Solver solver = Solver.builder(GRID).history(3).build()) {
            List<SolveResult> results = solver.solve(b, x);
            assertThat(results.get(2).iterations()).isLessThanOrEqualTo(1);
            assertThat(Fixtures.residual(GRID, b[2], x[2])).isLessThanOrEqualTo(1e-8);
            IntSummaryStatistics counts =
                    results.stream().mapToInt(SolveResult::iterations).summaryStatistics();
            double variance = results.stream()
                            .mapToDouble(result -> Math.pow(result.iterations() - counts.getAverage(), 2))
                            .sum()
                    / 3;
            Statistics statistics = solver.statistics();
            assertThat(List.of(statistics.minIterations(), statistics.maxIterations()))
                    .containsExactly(counts.getMin(), counts.getMax());
            assertThat(statistics.meanIterations()).isCloseTo(counts.getAverage(), within(1e-12));
            assertThat(statistics.iterationDeviation()).isCloseTo(Math.sqrt(variance), within(1e-12));
        }
    }

    @Test
    void aRefusalLosesNothing() {
        try (Solver solver = Solver.builder(GRID)
                .preconditioner(Preconditioner.jacobi())
                .refresh(Refresh.ALWAYS)
                .build()) {
            double[] bad = GRID.values();
            bad[4] = Double.NaN;
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.update(bad))
                    .withMessageContaining("NaN at row 1, column 1");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.update(new double[3]))
                    .withMessageContaining("3 new values");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.update(Models.matrix("poisson2d:50x60")))
                    .withMessageContaining("another pattern in row 0");
            double[][] x = new double[2][GRID.rows()];
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.solve(new double[][] {Fixtures.rhs(GRID), new double[1]}, x))
                    .withMessageContaining("right-hand side 1");
            assertThat(x[0]).containsOnly(0);
            bad[4] = 0;
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.update(withValues(GRID, bad)))
                    .withMessageContaining("row 1");
            assertThatIllegalArgumentException().isThrownBy(() -> solver.solve(Fixtures.rhs(GRID), x[0]));
            step(solver, GRID);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"history=4", "layout=grouped precond=ilu0"})
    void aWarmStepAllocatesUnderAKilobyte(String options) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[][] values = {GRID.values(), Fixtures.scaled(GRID, 1.01, 0).values()};
        double[][] b = IntStream.range(0, 7)
                .mapToObj(seed -> Fixtures.random(GRID.rows(), seed))
                .toArray(double[][]::new);
        double[] x = new double[GRID.rows()];
        long allocated = Long.MAX_VALUE;
        try (Solver solver =
                Solver.builder(GRID).configure(Fixtures.options(options)).build()) {
            for (int k = 0; k < 50_000 && allocated >= 1024; k++) { // vector code allocates until it is compiled
                long before = threads.getCurrentThreadAllocatedBytes();
                solver.update(values[k % 2]);
                solver.solve(b[k % b.length], x);
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
            }
        }
        assertThat(allocated).isLessThan(1024);
    }

    @ParameterizedTest
    @ValueSource(strings = {"precond=jacobi", "precond=ilu0", "precond=amg", "precond=amg coarsening=pairwise"})
    void aRenewalAllocatesFarLessThanOneVector(String options) {
        SparseMatrix a = Models.matrix("diffusion3d:200x200x1");
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[][] values = {Fixtures.scaled(a, 1.01, 0).values(), a.values()};
        double[] b = Fixtures.rhs(a);
        double[] x = new double[a.rows()];
        long allowed = 2L * a.rows(); // half of an int[] or float[] with an entry for each row
        long allocated = Long.MAX_VALUE;
        try (Solver solver = Solver.builder(a)
                .configure(Fixtures.options(options))
                .refresh(Refresh.ALWAYS)
                .tolerance(1e-2)
                .build()) {
            int steps = 0;
            while (steps < 2_000 && allocated >= allowed) { // vector code allocates until it is compiled
                Arrays.fill(x, 0);
                long before = threads.getCurrentThreadAllocatedBytes();
                solver.update(values[steps++ % 2]);
                solver.solve(b, x);
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
            }
            assertThat(solver.statistics().setups()).isEqualTo(1 + steps);
            assertThat(solver.statistics().failures()).isZero();
        }
        assertThat(allocated).isLessThan(allowed);
    }
}
