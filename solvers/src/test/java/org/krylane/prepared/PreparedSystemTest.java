package org.krylane.prepared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Factorisation;
import org.krylane.Preconditioner;
import org.krylane.PreparedPreconditioner;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.catalog.Choices;
import org.krylane.engine.Engine;
import org.krylane.engine.Outcome;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.operator.Context;
import org.krylane.operator.Normalisation;
import org.krylane.profile.Stopwatch;
import org.krylane.series.Series;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Termination;
import org.krylane.stopping.Tolerance;
import org.krylane.testing.Fixtures;

/** Updates, transposed solves and a lone preconditioner get the same scaling and numbering as a first solve. */
class PreparedSystemTest {
    /** Factors that span so many powers of ten on either side of 1. */
    private static double[] units(int size, double decades, long seed) {
        return new Random(seed)
                .doubles(size, -1, 1)
                .map(share -> Math.pow(10, decades * share))
                .toArray();
    }

    private static SparseMatrix inUnits(SparseMatrix a, double[] rows, double[] columns) {
        SparseMatrix.Builder builder = SparseMatrix.builder(a.rows(), a.rows());
        Fixtures.forEach(a, (i, j, value) -> builder.add(i, j, value * (rows[i] * columns[j])));
        return builder.build();
    }

    private static double[] times(double[] factors, double[] x) {
        double[] product = new double[x.length];
        Arrays.setAll(product, i -> factors[i] * x[i]);
        return product;
    }

    private static double[] over(double[] x, double[] factors) {
        return times(Arrays.stream(factors).map(factor -> 1 / factor).toArray(), x);
    }

    @ParameterizedTest
    @CsvSource({"never,0", "always,0", "auto,4"})
    void anUpdatedMeshKeepsItsRenumbering(String refresh, double decades) {
        SparseMatrix mesh = Fixtures.shuffled(new Mesh(1, 150, 150).diffusion(), false);
        double[] units = units(mesh.rows(), decades, 1);
        CheckedMatrix first = (CheckedMatrix) inUnits(mesh, units, units);
        Choices choices = Choices.DEFAULTS.with(Fixtures.options("precond=amg refresh=" + refresh));
        try (Team team = new Team(1);
                Series series = new Series(
                        Normalisation.of(Context.of(team, note -> {}), first.csr(), first.largest()),
                        choices,
                        Controls.quiet(100),
                        new Stopwatch())) {
            assertThat(series.engine().system().isRenumbered()).isTrue();
            for (int step = 1; step <= 3; step++) {
                SparseMatrix a = inUnits(Fixtures.scaled(mesh, 1 + 0.1 * step, 1e-4 * step), units, units);
                double[] exact = Fixtures.random(a.rows(), step);
                double[] x = new double[a.rows()];
                series.update(a.values());
                Outcome outcome = series.solve(
                        new Engine.Request(Fixtures.times(a, over(exact, units)), x, false, new Tolerance(1e-10, 0)),
                        0);
                assertThat(outcome.status()).isEqualTo(Termination.CONVERGED);
                assertThat(times(units, x)).containsExactly(exact, within(1e-6));
                assertThat(series.engine().system().isRenumbered()).isTrue();
            }
            if (refresh.equals("never")) {
                assertThat(series.setUps()).isOne();
            }
        }
    }

    /** The steps of x += M (b - A x) that shrink the error a millionfold, in units in which the unknowns are alike. */
    private static int steps(SparseMatrix a, PreparedPreconditioner m, double[] columns) {
        double[] error = over(new Random(5).doubles(a.rows()).toArray(), columns);
        double[] z = new double[error.length];
        int steps = 0;
        while (steps < 200 && !Arrays.stream(times(columns, error)).allMatch(value -> Math.abs(value) < 1e-6)) {
            m.apply(Fixtures.times(a, error), z);
            Arrays.setAll(error, i -> error[i] - z[i]);
            steps++;
        }
        return steps;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLoneMultigridDoesAsWellInAnyUnits(boolean symmetric) {
        SparseMatrix twin = Models.matrix("poisson2d:70");
        double[] ones = units(twin.rows(), 0, 0);
        double[] rows = units(twin.rows(), 6, 1);
        double[] columns = symmetric ? rows : ones;
        SparseMatrix a = inUnits(twin, rows, columns);
        try (PreparedPreconditioner ofTwin = Preconditioner.amg().setUp(twin);
                PreparedPreconditioner m = Preconditioner.amg().setUp(a)) {
            int expected = steps(twin, ofTwin, ones);
            assertThat(expected).isLessThan(100);
            assertThat(steps(a, m, columns)).isLessThanOrEqualTo(expected * 3 / 2);

            twin = Fixtures.scaled(twin, 1.5, 1e-3);
            ofTwin.update(twin);
            expected = steps(twin, ofTwin, ones);
            a = inUnits(twin, rows, columns);
            m.update(a);
            assertThat(steps(a, m, columns)).as("new values").isLessThanOrEqualTo(expected * 3 / 2);

            rows = units(twin.rows(), 6, 2);
            columns = symmetric ? rows : ones;
            a = inUnits(twin, rows, columns);
            m.update(a);
            assertThat(steps(a, m, columns)).as("new units").isLessThanOrEqualTo(expected * 3 / 2);
        }
    }

    /** Scaling gives the Laplacian its symmetry back, so its factors are those of the working matrix. */
    @ParameterizedTest
    @CsvSource({"poisson2d:30,8,0", "poisson2d:30,8,8", "convection3d:9,8,8", "convection3d:9,0,40"})
    void theFactorsOfABadlyScaledMatrixServeItsTranspose(String model, double rowDecades, double columnDecades) {
        SparseMatrix twin = Models.matrix(model);
        double[] rows = units(twin.rows(), rowDecades, 1);
        double[] columns = units(twin.rows(), columnDecades, 2);
        double[] exact = Fixtures.random(twin.rows(), 3);
        SparseMatrix first = inUnits(twin, rows, columns);
        try (Factorisation factors = Factorisation.of(first);
                Solver solver = Solver.builder(first)
                        .configure(Fixtures.options("precond=direct refresh=always"))
                        .build()) {
            for (double shift : new double[] {0, 0.5}) {
                SparseMatrix a = inUnits(Fixtures.scaled(twin, 1, shift), rows, columns);
                double[] b = Fixtures.times(a.transpose(), over(exact, rows));
                double[] x = new double[b.length];
                solver.update(a);
                SolveResult result = solver.solveTransposed(b, x);
                assertThat(result.converged()).as(result.toString()).isTrue();
                assertThat(result.iterations()).isLessThanOrEqualTo(2);
                assertThat(times(rows, x)).containsExactly(exact, within(1e-10));
                factors.factor(a);
                factors.solveTransposed(b, x);
                assertThat(times(rows, x)).containsExactly(exact, within(1e-10));
            }
        }
    }
}
