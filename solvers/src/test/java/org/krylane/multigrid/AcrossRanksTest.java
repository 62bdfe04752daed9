package org.krylane.multigrid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Communicator;
import org.krylane.Preconditioner;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.mesh.Mesh;
import org.krylane.ranks.Ranks;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Graphs;
import org.krylane.testing.Known;
import org.krylane.testing.ThreadRanks;

/** Four ranks, whose rows are cut anywhere and scattered all over the mesh, against one. */
class AcrossRanksTest {
    private static final double[] CUTS = {0, 0.31, 0.31, 0.7, 1};
    private static final int RANKS = CUTS.length - 1;
    private static final double TOLERANCE = 1e-10;

    private record Share(SolveResult result, double[] x) {}

    private static void check(SparseMatrix a, double[][] axes, BiConsumer<Solver.Builder, Communicator> describe) {
        Known known = Known.of(a);
        Solver.Builder whole =
                Solver.builder(a).preconditioner(Preconditioner.amg()).tolerance(TOLERANCE);
        int alone =
                known.solveWith(axes == null ? whole : whole.coordinates(axes)).iterations();
        List<Share> shares = ThreadRanks.run(RANKS, world -> {
            int from = (int) (CUTS[world.rank()] * a.rows());
            int to = (int) (CUTS[world.rank() + 1] * a.rows());
            Solver.Builder builder = Solver.builder(Fixtures.rowsOf(a, from, to, world))
                    .threads(1)
                    .tolerance(TOLERANCE);
            describe.accept(builder, world);
            double[] x = new double[to - from];
            try (Solver solver = builder.build()) {
                return new Share(solver.solve(Arrays.copyOfRange(known.b(), from, to), x), x);
            }
        });
        SolveResult result = shares.getFirst().result;
        assertThat(result.converged()).as(result.toString()).isTrue();
        assertThat(result.preconditioner()).as(result.notes().toString()).isEqualTo("amg");
        assertThat(known.error(Ranks.join(shares.stream().map(Share::x).toArray(double[][]::new))))
                .isLessThan(1e-4);
        assertThat(4 * result.iterations()).isLessThanOrEqualTo(5 * alone);
    }

    @Test
    void scalarMeshesAndGraphs() {
        for (SparseMatrix a :
                List.of(new Mesh(1, 50, 25, 25).diffusion(), new Mesh(2, 130, 100).diffusion(), Graphs.plane(200, 4))) {
            check(a, null, (builder, world) -> {});
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void elasticityWithCoordinatesGivenWholeOrInPieces(boolean byComponent) {
        Mesh mesh = new Mesh(1, 50, 11, 11);
        SparseMatrix a = byComponent ? Fixtures.byComponent(mesh.cantilever(), 3) : mesh.cantilever();
        double[][] axes = mesh.coordinates();
        check(a, axes, (builder, world) -> {
            int from = byComponent ? mesh.nodes() * world.rank() / RANKS : 0;
            int to = byComponent ? mesh.nodes() * (world.rank() + 1) / RANKS : mesh.nodes();
            builder.coordinates(Arrays.stream(axes)
                    .map(axis -> Arrays.copyOfRange(axis, from, to))
                    .toArray(double[][]::new));
        });
    }

    @Test
    void elasticityWithoutCoordinates() {
        check(new Mesh(2, 14, 4, 4).cantilever(), null, (builder, world) -> {});
    }
}
