package org.krylane.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.catalog.Choices;
import org.krylane.engine.Engine;
import org.krylane.engine.Outcome;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.profile.Stopwatch;
import org.krylane.recipe.Declaration;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Termination;
import org.krylane.stopping.Tolerance;
import org.krylane.testing.Fixtures;

/** Follows a series with a preconditioner that counts its set-ups, and whose renewal the test supplies. */
class RenewalTest {
    private static final SparseMatrix GRID = Models.matrix("poisson2d:50");

    private final Team team = new Team(1);
    private final double[] b = Fixtures.rhs(GRID);
    private int fullSetUps;
    private int renewals;
    private int open;
    private boolean cancelled;

    @AfterEach
    void everyPreconditionerHasBeenClosedOnce() {
        team.close();
        assertThat(open).isZero();
    }

    /** IC(0) of the values of its full set-up, whatever {@code renewal} answers. */
    private Series seriesWith(BooleanSupplier renewal, Declaration... declarations) {
        Recipe<PreconditionerFactory> recipe = PreconditionerFactory.recipe(
                "counted",
                "",
                (a, settings) -> {
                    Operator m = PreconditionerFactory.setUp(IncompleteFactorisation.IC0, a.copy());
                    fullSetUps++;
                    open++;
                    return new Counted(m, renewal);
                },
                declarations);
        return new Series(
                Normalisation.of(team, StoredMatrix.csrOf(GRID)),
                Choices.DEFAULTS.withPreconditioner(recipe).with(Controls.REFRESH, "always"),
                new Controls(10_000, (iteration, residual) -> {}, () -> cancelled),
                new Stopwatch());
    }

    private final class Counted implements Operator {
        private final Operator m;
        private final BooleanSupplier renewal;

        Counted(Operator m, BooleanSupplier renewal) {
            this.m = m;
            this.renewal = renewal;
        }

        @Override
        public void apply(double[] r, double[] z) {
            m.apply(r, z);
        }

        @Override
        public boolean isSymmetric() {
            return true;
        }

        @Override
        public boolean renew(SystemMatrix a) {
            renewals++;
            return renewal.getAsBoolean();
        }

        @Override
        public void close() {
            open--;
        }
    }

    private int solve(Series series, SparseMatrix a) {
        double[] x = new double[b.length];
        Outcome outcome = series.solve(new Engine.Request(b, x, false, new Tolerance(1e-8, 0)), 0);
        assertThat(outcome.status()).isEqualTo(Termination.CONVERGED);
        assertThat(Fixtures.residual(a, b, x)).isLessThanOrEqualTo(1.01e-8);
        return outcome.iterations();
    }

    private int step(Series series, double factor, double shift) {
        SparseMatrix a = Fixtures.scaled(GRID, factor, shift);
        series.update(a.values());
        return solve(series, a);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyARefusedRenewalIsFollowedByAFullSetUp(boolean renews) {
        try (Series series = seriesWith(() -> renews, Property.MULTIGRID)) {
            for (int k = 0; k < 4; k++) {
                step(series, 1 + 0.1 * k, 0);
            }
        }
        assertThat(renewals).isEqualTo(3);
        assertThat(fullSetUps).isEqualTo(renews ? 1 : 4);
    }

    @Test
    void aggregatesThatSlowTheSolveAreChosenAgain() {
        try (Series series = seriesWith(() -> true, Property.MULTIGRID)) {
            int fresh = step(series, 1, 0.1);
            assertThat(fullSetUps).isEqualTo(2);
            assertThat(step(series, 1, 0.001)).isGreaterThan((int) (1.3 * fresh) + 1);
            assertThat(fullSetUps).isEqualTo(2);
            step(series, 1, 0.002);
            assertThat(fullSetUps).isEqualTo(3);
        }
    }

    @Test
    void aSolveThatKeptAggregatesWouldStallGetsAFullSetUpAtOnce() {
        try (Series series = seriesWith(() -> true, Property.MULTIGRID)) {
            step(series, 1, 1e4);
            step(series, 1, 0);
        }
        assertThat(renewals).isOne();
        assertThat(fullSetUps).isEqualTo(3);
    }

    @Test
    void aPreconditionerWithoutAggregatesIsAlwaysRenewedInPlace() {
        try (Series series = seriesWith(() -> true)) {
            for (double shift : new double[] {0.1, 0.001, 0.002}) {
                step(series, 1, shift);
            }
        }
        assertThat(fullSetUps).isOne();
    }

    @Test
    void aCancelledRenewalIsTakenUpByTheNextSolve() {
        BooleanSupplier untilCancelled = () -> {
            cancelled = true;
            while (true) {
                team.poll();
            }
        };
        SparseMatrix next = Fixtures.scaled(GRID, 2, 0.5);
        try (Series series = seriesWith(untilCancelled)) {
            series.update(next.values());
            assertThat(open).isZero();
            cancelled = false;
            solve(series, next);
        }
        assertThat(fullSetUps).isEqualTo(2);
    }
}
