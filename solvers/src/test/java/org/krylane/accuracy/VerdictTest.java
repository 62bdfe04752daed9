package org.krylane.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Factorisation;
import org.krylane.Inertia;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Status;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

/** A status is about the caller's equations as they are now: all of their rows, and none of their earlier values. */
class VerdictTest {
    private static Solver solver(SparseMatrix a, String options) {
        return Solver.builder(a).configure(Fixtures.options(options)).build();
    }

    /** A model's Laplacian with no flux through its sides, plus a multiple of the identity. */
    private static SparseMatrix closed(String model, double shift) {
        SparseMatrix open = Models.matrix(model);
        SparseMatrix.Builder builder = SparseMatrix.builder(open.rows(), open.rows());
        Fixtures.forEach(
                open, (i, j, value) -> builder.add(i, j, i == j ? shift : -1).add(i, i, i == j ? 0 : 1));
        return builder.build();
    }

    /** Second differences are exact for the parabola of an even load. */
    @ParameterizedTest
    @CsvSource({"1e8,''", "1e10,''", "2e11,''", "1e10,precond=direct", "1e10,precond=ilu0", "1e10,history=2"})
    void aWarmStartFollowsAChangedBoundaryValue(double stiffness, String options) {
        int last = 80;
        double load = 0x1p-9;
        SparseMatrix bar = Fixtures.withFixedValues(
                Fixtures.scaled(closed("poisson2d:" + (last + 1) + "x1", 0), stiffness, 0), i -> i % last == 0, false);
        double[] b = new double[last + 1];
        Arrays.fill(b, 1, last, stiffness * load);
        double[] x = new double[b.length];
        try (Solver solver = solver(bar, options)) {
            for (double end : new double[] {1, 1.25, 1.251, 0}) {
                b[last] = end;
                SolveResult result = solver.solve(b, x);
                double[] exact = new double[b.length];
                Arrays.setAll(exact, i -> end * i / last + load * i * (last - i) / 2);
                assertThat(result.converged()).as(result.toString()).isTrue();
                assertThat(x).containsExactly(exact, within(1e-6));
            }
        }
    }

    /** The rows add up to the shift, so b = 1 has the answer 1 / shift, or none. */
    @ParameterizedTest
    @CsvSource({"24,''", "90,''", "24,precond=direct", "90,precond=amg refresh=never", "90,refresh=always history=2"})
    void regularValuesAfterSingularOnesAreSolved(int side, String options) {
        String model = "poisson2d:" + side;
        double[] b = new double[side * side];
        Arrays.fill(b, 1);
        try (Solver solver = solver(closed(model, 2), options)) {
            for (double shift : new double[] {2, 0, 0.125, 0, 0, 0x1p-10, 2}) {
                solver.update(closed(model, shift));
                double[] x = new double[b.length];
                SolveResult result = solver.solve(b, x);
                assertThat(result.status())
                        .as(shift + ": " + result)
                        .isEqualTo(shift == 0 ? Status.INCONSISTENT : Status.CONVERGED);
                if (shift != 0) {
                    assertThat(Arrays.stream(x).map(value -> value * shift).toArray())
                            .containsExactly(b, within(1e-6));
                }
            }
        }
    }

    /** Only one unknown occurs, and all the equations agree about it. */
    @ParameterizedTest
    @ValueSource(strings = {"", "precond=direct"})
    void aSingularSystemThatIsSolvedExactlyIsNotInconsistent(String options) {
        for (double[] entries : List.of(new double[] {-8, 8, 4}, new double[] {3, -3, 1, 5})) {
            for (int column = 0; column < entries.length; column++) {
                SparseMatrix.Builder builder = SparseMatrix.builder(entries.length, entries.length);
                for (int row = 0; row < entries.length; row++) {
                    builder.add(row, column, entries[row]);
                }
                double[] b = Arrays.stream(entries).map(entry -> 6 * entry).toArray();
                double[] x = new double[b.length];
                try (Solver solver = solver(builder.build(), options)) {
                    SolveResult result = solver.solve(b, x);
                    assertThat(result.converged()).as(result.toString()).isTrue();
                    assertThat(x[column]).isCloseTo(6, within(1e-7));
                }
            }
        }
    }

    /** Rounding leaves row sums of either sign, which are no sign of waves. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNeumannProblemPrintedWithSixDigitsIsStillElliptic(boolean onAMesh) {
        SparseMatrix exact = onAMesh
                ? Fixtures.shuffled(
                        new Mesh(1, 24, 24, 24).assemble(1, (v, i, u, j) -> Mesh.dot(u.gradient(), v.gradient())),
                        false)
                : closed("poisson3d:26", 0);
        SolveResult unrounded = Fixtures.converge(exact, "");
        for (double unit : new double[] {1.0 / 3, 2.0 / 3, Math.PI, Math.sqrt(2)}) {
            double[] printed = Arrays.stream(exact.values())
                    .map(value -> BigDecimal.valueOf(unit * value)
                            .round(new MathContext(6))
                            .doubleValue())
                    .toArray();
            SparseMatrix a =
                    SparseMatrix.fromCsr(exact.rows(), exact.rows(), exact.rowStart(), exact.columnIndices(), printed);
            double[] answer = Fixtures.random(a.rows(), 1);
            double[] x = new double[a.rows()];
            SolveResult result = Fixtures.solve(a, Fixtures.times(a, answer), x, Solver.builder(a));
            assertThat(result.converged()).as(result.toString()).isTrue();
            assertThat(result.notes()).noneMatch(note -> note.contains("wave"));
            assertThat(result.preconditioner()).as(result.notes().toString()).isNotEqualTo("direct");
            assertThat(result.iterations()).isLessThanOrEqualTo(3 * unrounded.iterations());
            double level = x[0] - answer[0];
            IntStream.range(0, x.length).forEach(i -> x[i] -= level);
            assertThat(x).containsExactly(answer, within(1e-4));
        }
    }

    /** The springs cancel in the sum of the two bodies' equations, so their mean is the answer for one body. */
    @ParameterizedTest
    @ValueSource(doubles = {1e6, 1e8, 1e10})
    void aStiffTieDoesNotHideTheBalanceOfForces(double stiffness) {
        SparseMatrix body = Models.matrix("poisson3d:22");
        int half = body.rows();
        double[] mean = Fixtures.random(half, 1);
        double[] load = Fixtures.times(body, mean);
        double[] b = IntStream.range(0, 2 * half)
                .mapToDouble(row -> load[row % half])
                .toArray();
        SparseMatrix.Builder ties = SparseMatrix.builder(2 * half, 2 * half);
        for (int i = half / 2; i < half / 2 + 100; i++) {
            ties.add(new int[] {i, i + half}, new double[][] {{stiffness, -stiffness}, {-stiffness, stiffness}});
            b[i] += stiffness / 8;
            b[i + half] -= stiffness / 8;
        }
        SparseMatrix a = SparseMatrix.sum(1, Fixtures.disconnected(body, body), 1, ties.build());
        double[] x = new double[b.length];
        assertThat(Fixtures.solve(a, b, x, Solver.builder(a)).converged()).isTrue();
        for (int i = 0; i < half; i++) {
            assertThat((x[i] + x[i + half]) / 2).isCloseTo(mean[i], within(1e-4));
        }
    }

    @Test
    void aSmallLeakMakesAClosedRegionRegular() {
        SparseMatrix closed = Models.matrix("neumann3d:300x300x1");
        SparseMatrix leak = SparseMatrix.builder(closed.rows(), closed.rows())
                .add(0, 0, 2e-9 * closed.get(301, 301))
                .build();
        try (Factorisation factors = Factorisation.of(SparseMatrix.sum(1, closed, 1, leak))) {
            assertThat(factors.inertia()).isEqualTo(new Inertia(closed.rows(), 0, 0));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e100, 1e120, 1e150})
    void noEntryUnderflowsBeforeTheJudgeSeesIt(double unit) {
        SparseMatrix a = Fixtures.dense(new double[] {2 * unit * unit, -1}, new double[] {-1, 2 / unit / unit});
        double[] x = new double[2];
        assertThat(Fixtures.solve(a, new double[] {unit, 1 / unit}, x, Solver.builder(a))
                        .converged())
                .isTrue();
        assertThat(new double[] {x[0] * unit, x[1] / unit}).containsExactly(new double[] {1, 1}, within(1e-14));
    }

    /** The two rows are proportional and b is not, but the terms of a huge x round to b. */
    @Test
    void aResidualThatRoundsToZeroByChanceIsNotBelieved() {
        double unit = 9.98377799987793E-7;
        SparseMatrix a = SparseMatrix.builder(2, 2)
                .add(0, 0, 2 * unit * unit)
                .add(0, 1, 2 * unit)
                .add(1, 0, 2 * unit)
                .add(1, 1, 2)
                .build();
        try (Solver solver = Solver.builder(a).build()) {
            double[] x = {3.189700167914214E21, -3.1845258362628865E15};
            assertThat(solver.solve(new double[] {0, 1}, x).converged()).isFalse();
        }
    }

    /**
     * The unit of the unknowns falls by a factor over the mesh, and that of the equations rises by as much. No entry
     * shows that, since the matrix could be one of convection.
     */
    @ParameterizedTest
    @CsvSource({
        "poisson2d:200x1,1e12,jacobi",
        "poisson2d:5000x1,1e24,spai",
        "poisson2d:60,1e8,jacobi",
        "poisson2d:60,1e20,ilu0",
        "poisson2d:150,1e16,amg",
        "poisson3d:24,1e14,auto"
    })
    void unknownsInADriftingUnitAreAllRight(String model, double drift, String preconditioner) {
        SparseMatrix even = closed(model, 0.5);
        int n = even.rows();
        double[] exact = new double[n];
        Arrays.setAll(exact, i -> Math.pow(drift, -i / (double) n) * (2 + Math.sin(i)));
        SparseMatrix.Builder drifting = SparseMatrix.builder(n, n);
        double[] b = new double[n];
        Fixtures.forEach(even, (i, j, value) -> {
            double entry = value * Math.pow(drift, (j - i) / (double) n);
            drifting.add(i, j, entry);
            b[i] += entry * exact[j];
        });
        double[] x = new double[n];
        try (Solver solver = solver(drifting.build(), "precond=" + preconditioner)) {
            assertThat(solver.solve(b, x).converged()).isTrue();
        }
        assertThat(IntStream.range(0, n).mapToDouble(i -> Math.abs(x[i] / exact[i] - 1)))
                .allMatch(error -> error < 1e-4);
    }
}
