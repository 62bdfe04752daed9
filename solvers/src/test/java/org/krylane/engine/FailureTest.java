package org.krylane.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Status;
import org.krylane.accuracy.ExactResidual;
import org.krylane.adapter.StoredMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.ranks.RowBlock;
import org.krylane.testing.Fixtures;

/** Solves that cannot converge end soon, keep their best answer, and name the cause. */
class FailureTest {
    /** Fourth differences: the square of the second ones, which is a simply supported beam. */
    private static SparseMatrix beam(int n) {
        SparseMatrix.Builder builder = SparseMatrix.builder(n, n);
        double[] stencil = {1, -4, 6, -4, 1};
        for (int i = 0; i < n; i++) {
            for (int j = Math.max(0, i - 2); j <= Math.min(n - 1, i + 2); j++) {
                builder.add(i, j, i == j && (i == 0 || i == n - 1) ? 5 : stencil[j - i + 2]);
            }
        }
        return builder.build();
    }

    /** The curl of the curl on the edges of a square grid, whose null vectors are the gradients. */
    private static SparseMatrix curlCurl(int cells, double factor) {
        int perAxis = cells * (cells + 1);
        SparseMatrix.Builder builder = SparseMatrix.builder(2 * perAxis, 2 * perAxis);
        double[] signs = {1, -1, -1, 1};
        double[] weights = Fixtures.random(cells * cells, 3);
        for (int cell = 0; cell < cells * cells; cell++) {
            int left = perAxis + cell + cell / cells;
            int[] edges = {cell, cell + cells, left, left + 1};
            double[] turned = new double[4]; // edges point either way, so that constants are no null vector
            Arrays.setAll(turned, k -> edges[k] % 3 == 0 ? -signs[k] : signs[k]);
            for (int k = 0; k < 16; k++) {
                builder.add(edges[k / 4], edges[k % 4], factor * (2 + weights[cell]) * (turned[k / 4] * turned[k % 4]));
            }
        }
        return builder.build();
    }

    /** A square truss with no supports, whose null vectors are the rigid motions. */
    private static SparseMatrix freeTruss(int nodes) {
        SparseMatrix.Builder builder = SparseMatrix.builder(2 * nodes * nodes, 2 * nodes * nodes);
        for (int node = 0; node < nodes * nodes; node++) {
            for (int[] bar : new int[][] {{1, 0}, {0, 1}, {1, 1}}) {
                if (node % nodes + bar[0] < nodes && node / nodes + bar[1] < nodes) {
                    int other = node + bar[0] + nodes * bar[1];
                    int[] rows = {2 * node, 2 * node + 1, 2 * other, 2 * other + 1};
                    double[] along = {-bar[0], -0.7 * bar[1], bar[0], 0.7 * bar[1]};
                    IntStream.range(0, 16)
                            .forEach(k ->
                                    builder.add(rows[k / 4], rows[k % 4], Math.PI * (along[k / 4] * along[k % 4])));
                }
            }
        }
        return builder.build();
    }

    @ParameterizedTest
    @CsvSource({"600,''", "600,precond=lu", "600,solver=cg precond=ic0", "3000,''", "20000,''", "20000,precond=lu"})
    void aFineBeamIsAsGoodAsDoublesAllow(int n, String options) {
        SparseMatrix a = beam(n);
        double[] b = new double[n];
        Arrays.fill(b, 0.1);
        double[] x = new double[n];
        SolveResult result;
        try (Solver solver =
                Solver.builder(a).configure(Fixtures.options(options)).build()) {
            result = solver.solve(b, x);
        }
        assertThat(result.status()).as(result.toString()).isEqualTo(Status.STAGNATED);
        assertThat(result.roundingLimited()).as(result.toString()).isTrue();
        assertThat(result.backwardError()).isLessThan(2e-15);
        assertThat(result.message()).contains("as good as doubles allow");
        assertThat(result.notes()).noneMatch(note -> note.contains("ended as") || note.contains("too slow"));
        for (int i = 0; i < n; i++) {
            double at = i + 1;
            double span = at * (n + 1 - at);
            assertThat(x[i]).isCloseTo(0.1 * span * (span + (n + 1.0) * (n + 1) + 1) / 24, withinPercentage(1e-6));
        }
    }

    @Test
    void theToleranceThatTheMessageNamesPasses() {
        SparseMatrix a = beam(900);
        double[] b = Fixtures.random(900, 1);
        Arrays.setAll(b, i -> 2 + b[i]);
        try (Solver solver = Solver.builder(a).build()) {
            String message = solver.solve(b, new double[900]).message();
            double named = Double.parseDouble(message.replaceAll(".*a tolerance of (\\S+) would pass.*", "$1"));
            SolveResult again = solver.solve(b, new double[900], named);
            assertThat(again.converged()).isTrue();
            assertThat(again.roundingLimited()).isFalse();
            assertThat(solver.solve(b, new double[900], named / 100).roundingLimited())
                    .isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"15,''", "60,''", "15,solver=cg precond=jacobi", "15,solver=minres precond=none"})
    void aSlightlyInconsistentSystemEndsSoonWithItsBestAnswer(int cells, String options) {
        SparseMatrix a = curlCurl(cells, 7.9e5);
        double[] b = Arrays.stream(Fixtures.rhs(a))
                .map(value -> new BigDecimal(value).round(new MathContext(6)).doubleValue())
                .toArray();
        double[] x = new double[b.length];
        SolveResult result = Fixtures.solve(a, b, x, Solver.builder(a).configure(Fixtures.options(options)));
        assertThat(result.converged()).isFalse();
        assertThat(result.roundingLimited()).isFalse();
        assertThat(result.message()).as(result.toString()).contains("seems to be singular");
        assertThat(result.iterations()).isLessThan(50 * cells);
        assertThat(result.relativeResidual()).isLessThan(2e-5);
        assertThat(Arrays.stream(x).map(Math::abs).max().orElseThrow()).isLessThan(100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "precond=lu", "precond=ilut", "solver=cg precond=ic0", "solver=gmres precond=lu"})
    void aSingularSystemWithNoSolutionIsNeverBlamedOnRounding(String options) {
        for (SparseMatrix a : List.of(curlCurl(12, 1), freeTruss(6), freeTruss(25), freeTruss(60))) {
            for (double share : new double[] {1, 1e-3, 1e-6}) {
                double[] b = Fixtures.rhs(a);
                Arrays.setAll(b, i -> b[i] + share * (1 + i % 3));
                try (Solver solver = Solver.builder(a)
                        .configure(Fixtures.options(options))
                        .maxIterations(1500)
                        .build()) {
                    SolveResult result = solver.solve(b, new double[b.length]);
                    assertThat(result.converged() || result.roundingLimited())
                            .as(a + " " + share + ": " + result)
                            .isFalse();
                }
            }
        }
    }

    @Test
    void theExactResidualKeepsWhatRoundingLoses() {
        double big = 0x1p30 + 1;
        Csr a = StoredMatrix.csrOf(Fixtures.dense(new double[] {big, -1}, new double[] {0, 1}));
        double[] r = new double[2];
        ExactResidual.compute(RowBlock.alone(a), new double[] {0x1p31, 0}, new double[] {big, 0x1p60}, r);
        assertThat(r[0]).isEqualTo(-1);
    }
}
