package org.krylane.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.krylane.adapter.StoredMatrix;
import org.krylane.catalog.Catalog;
import org.krylane.direct.DirectSolvers;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.operator.Cancellation;
import org.krylane.operator.Context;
import org.krylane.operator.Description;
import org.krylane.operator.Normalisation;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.prepared.PreparedSystem;
import org.krylane.profile.Stopwatch;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.testing.Fixtures;

class FallbackSequenceTest {
    private static final int VELOCITIES = 2;

    private final Team team = new Team(1);
    private final List<String> notes = new ArrayList<>();

    /** A saddle-point system, whose first candidate is the block triangular preconditioner. */
    private final SystemMatrix system = SystemMatrix.of(
                    Context.of(team, notes::add),
                    StoredMatrix.csrOf(
                            Fixtures.dense(new double[] {2, -1, 1}, new double[] {-1, 2, 1}, new double[] {1, 1, 0})))
            .with(Description.splitAt(VELOCITIES));

    @AfterEach
    void endThreads() {
        team.close();
    }

    private static Planner failingWith(RuntimeException failure) {
        Recipe<PreconditionerFactory> failing = Recipe.of("failing", "", (system, settings) -> {
            throw failure;
        });
        return new Planner(new Planner.NestedRecipes(failing, failing, failing, failing));
    }

    private FallbackSequence sequenceOf(Planner planner) {
        return new FallbackSequence(
                PreparedSystem.of(system, false),
                new Strategy(planner, Catalog.AUTO_METHOD, Catalog.AUTO_PRECONDITIONER, 1, false, null),
                new Cancellation(team, Ranks.ALONE, () -> false),
                new Stopwatch());
    }

    @Test
    void aCandidateThatDoesNotSuitTheMatrixIsPassedOver() {
        try (FallbackSequence sequence = sequenceOf(failingWith(new UnsuitableMatrixException("no pivot")))) {
            assertThat(sequence.preconditioner().name()).isEqualTo("direct");
            assertThat(sequence.dropped())
                    .extracting(DroppedAttempt::name, DroppedAttempt::reason)
                    .containsExactly(tuple("failing", "no pivot"));
        }
        assertThat(notes).contains("auto passed over failing: no pivot");
    }

    @Test
    void aBugInASetUpIsNotSwallowed() {
        IllegalArgumentException bug = new IllegalArgumentException("fromIndex(3) > toIndex(2)");
        assertThatThrownBy(() -> sequenceOf(failingWith(bug))).isSameAs(bug);
        assertThatThrownBy(() -> failingWith(bug).firstThatWorks(system, false)).isSameAs(bug);
    }

    @Test
    void aFactorisationThatCostsTooMuchCountsAsUnsuitable() {
        SystemMatrix grid = Normalisation.of(team, StoredMatrix.csrOf(Models.matrix("poisson2d:20")));
        assertThatThrownBy(
                        () -> PreconditionerFactory.setUp(DirectSolvers.DIRECT.with(DirectSolvers.MAX_WORK, 1.0), grid))
                .isInstanceOf(UnsuitableMatrixException.class);
    }
}
