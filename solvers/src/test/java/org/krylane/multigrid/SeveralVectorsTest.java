package org.krylane.multigrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.catalog.Choices;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.team.Team;
import org.krylane.mesh.Mesh;
import org.krylane.operator.Normalisation;
import org.krylane.operator.SystemMatrix;
import org.krylane.series.LonePreconditioner;
import org.krylane.stopping.Controls;
import org.krylane.testing.Fixtures;

class SeveralVectorsTest {
    /** A V-cycle is linear, so only the rounding of floats may differ. Two sweeps also take the smoother's product. */
    @ParameterizedTest
    @ValueSource(strings = {"1", "2"})
    void aCycleOnSeveralVectorsGivesWhatItGivesEach(String sweeps) {
        Choices choices = Choices.DEFAULTS.with(Map.of("precond", "amg", "cycle", "v", "sweeps", sweeps));
        for (Mesh mesh : List.of(new Mesh(2, 30, 20), new Mesh(1, 14, 12, 10))) {
            compare(mesh.diffusion(), choices);
            compare(mesh.cantilever(), choices.withValue(Controls.COORDINATES, mesh.coordinates()));
        }
    }

    private static void compare(SparseMatrix matrix, Choices choices) {
        try (Team team = new Team(2)) {
            SystemMatrix a = Normalisation.of(team, StoredMatrix.csrOf(matrix));
            try (LonePreconditioner cycle = new LonePreconditioner(a, choices)) {
                List<double[]> r = IntStream.range(0, 13)
                        .mapToObj(j -> Fixtures.random(a.size(), j))
                        .toList();
                List<double[]> z = List.of(a.space().newVectors(r.size()));
                cycle.operator().applyAll(a.space(), r, z);
                double[] alone = a.space().newVector();
                for (int j = 0; j < r.size(); j++) {
                    cycle.operator().apply(r.get(j), alone);
                    assertThat(z.get(j)).containsExactly(alone, within(1e-4 * Checks.largest(alone)));
                }
            }
        }
    }
}
