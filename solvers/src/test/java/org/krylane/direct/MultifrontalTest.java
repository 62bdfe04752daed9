package org.krylane.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class MultifrontalTest {
    private static FrontalFactors factors(Team team, SparseMatrix matrix, Pivoting pivoting, Precision precision) {
        Csr a = StoredMatrix.csrOf(matrix);
        SymbolicFactorisation.Options options =
                new SymbolicFactorisation.Options(pivoting != Pivoting.ROWS, "auto", true);
        return new FrontalFactors(
                        "it",
                        a,
                        new SymbolicFactorisation(team, a, options, (entries, work) -> {}),
                        pivoting,
                        precision)
                .factor(a);
    }

    private static FrontalFactors factors(SparseMatrix matrix, Pivoting pivoting) {
        return factors(Team.SERIAL, matrix, pivoting, Precision.DOUBLE);
    }

    /** The second difference along each axis of a cube, less a shift. Its eigenvalues are known. */
    private static SparseMatrix waves(int side, double shift) {
        int n = side * side * side;
        SparseMatrix.Builder a = SparseMatrix.builder(n, n);
        for (int cell = 0; cell < n; cell++) {
            a.add(cell, cell, 6 - shift);
            for (int stride = 1; stride < n; stride *= side) {
                if (cell / stride % side > 0) {
                    a.add(cell, cell - stride, -1).add(cell - stride, cell, -1);
                }
            }
        }
        return a.build();
    }

    private static double[] eigenvalues(int side, double shift) {
        IntToDoubleFunction line = k -> 2 - 2 * Math.cos(Math.PI * (k % side + 1) / (side + 1));
        return IntStream.range(0, side * side * side)
                .mapToDouble(k -> line.applyAsDouble(k)
                        + line.applyAsDouble(k / side)
                        + line.applyAsDouble(k / side / side)
                        - shift)
                .toArray();
    }

    /** [0 A; A' 0], in which no pivot of one row is ever possible. */
    private static SparseMatrix hollow(SparseMatrix a) {
        SparseMatrix.Builder both = SparseMatrix.builder(2 * a.rows(), 2 * a.rows());
        Fixtures.forEach(a, (i, j, value) -> both.add(i, a.rows() + j, value).add(a.rows() + j, i, value));
        return both.build();
    }

    private static SparseMatrix matrix(String kind) {
        return switch (kind) {
            case "definite" -> waves(15, 0);
            case "waves" -> waves(15, 5.83);
            case "hollow" -> hollow(Models.matrix("convection3d:9"));
            case "transport" -> Models.matrix("convection3d:15");
            default -> Fixtures.shuffled(Models.matrix("convection3d:9"), true);
        };
    }

    private static double error(double[] x, double[] exact) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> Math.abs(x[i] - exact[i]))
                .max()
                .orElse(0);
    }

    @ParameterizedTest
    @CsvSource({
        "definite, NONE",
        "definite, SYMMETRIC",
        "waves, SYMMETRIC",
        "waves, ROWS",
        "hollow, SYMMETRIC",
        "hollow, ROWS",
        "transport, ROWS",
        "rows shuffled, ROWS"
    })
    void everyKindOfSolveGivesTheKnownAnswerWithTheSameBitsOnAnyTeam(String kind, Pivoting pivoting) {
        SparseMatrix a = matrix(kind);
        Csr csr = StoredMatrix.csrOf(a);
        double[][] exact = IntStream.range(0, 37)
                .mapToObj(seed -> Fixtures.random(a.rows(), seed))
                .toArray(double[][]::new);
        try (Team team = new Team(3)) {
            FrontalFactors alone = factors(a, pivoting);
            FrontalFactors shared = factors(team, a, pivoting, Precision.DOUBLE);
            for (boolean transposed : new boolean[] {false, true}) {
                double[][] b = Arrays.stream(exact)
                        .map((transposed ? csr.transpose() : csr)::times)
                        .toArray(double[][]::new);
                double[][][] x = new double[2][b.length][a.rows()];
                alone.solve(b, x[0], transposed);
                shared.solve(b, x[1], transposed);
                assertThat(Arrays.deepEquals(x[0], x[1])).isTrue();
                IntStream.range(0, b.length)
                        .forEach(v -> assertThat(error(x[0][v], exact[v])).isLessThan(1e-8));
                shared.solve(b[0], b[0], transposed);
                assertThat(error(b[0], exact[0])).isLessThan(1e-8);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0, NONE", "0, SYMMETRIC", "1.7, SYMMETRIC", "5.83, SYMMETRIC", "5.83, ROWS", "0.3, ROWS"})
    void theInertiaAndTheDeterminantAreThoseOfTheEigenvalues(double shift, Pivoting pivoting) {
        double[] eigenvalues = eigenvalues(12, shift);
        long negative = Arrays.stream(eigenvalues).filter(value -> value < 0).count();
        PivotSummary pivots = factors(waves(12, shift), pivoting).pivots();
        assertThat(pivots.logDeterminant())
                .isCloseTo(
                        Arrays.stream(eigenvalues)
                                .map(value -> Math.log(Math.abs(value)))
                                .sum(),
                        within(1e-7));
        assertThat(pivots.sign()).isEqualTo(negative % 2 == 0 ? 1 : -1);
        if (pivoting != Pivoting.ROWS) {
            assertThat(pivots.negative()).isEqualTo(negative);
        }
    }

    @Test
    void aDefiniteMatrixIsNeverPivotedHoweverIllConditioned() {
        SparseMatrix a = Models.matrix("jumps3d:12");
        FrontalFactors cholesky = factors(a, Pivoting.NONE);
        FrontalFactors ldlt = factors(a, Pivoting.SYMMETRIC);
        assertThat(ldlt.pivots()).isEqualTo(cholesky.pivots());
        assertThat(ldlt.pivots().delayed()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"SYMMETRIC", "ROWS"})
    void eachFloatingPartLeavesOneNullPivot(Pivoting pivoting) {
        SparseMatrix part = Models.matrix("neumann3d:3");
        SparseMatrix a = Fixtures.disconnected(part, waves(4, 0), Fixtures.scaled(part, 1e9, 0), Fixtures.diagonal(0));
        FrontalFactors factors = factors(a, pivoting);
        assertThat(factors.nullPivots()).isEqualTo(3);
        double[] b = Fixtures.rhs(a);
        double[] x = new double[b.length];
        factors.apply(b, x);
        assertThat(Fixtures.residual(a, b, x)).isLessThan(1e-13);
    }

    @Test
    void choleskyRefusesWithTheRow() {
        SparseMatrix a = Fixtures.disconnected(waves(3, 0), Fixtures.diagonal(2, -1, 3));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fixtures.converge(a, "precond=cholesky"))
                .withMessageContaining("positive definite")
                .withMessageContaining("row 28");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fixtures.converge(matrix("transport"), "precond=ldlt"))
                .withMessageContaining("needs a symmetric matrix");
    }

    @Test
    void floatsAreKeptWhereTheyRefineAndGivenUpWhereTheyDoNot() {
        assertThat(factors(Team.SERIAL, waves(10, 0), Pivoting.NONE, Precision.FLOAT)
                        .isInFloats())
                .isTrue();
        assertThat(Fixtures.converge(waves(10, 0), "precond=cholesky precision=float")
                        .iterations())
                .isBetween(2, 3);
        double least = eigenvalues(10, 0)[0];
        for (Pivoting pivoting : Pivoting.values()) {
            SparseMatrix a = waves(10, least - 1e-10);
            FrontalFactors factors = factors(Team.SERIAL, a, pivoting, Precision.FLOAT);
            assertThat(factors.isInFloats()).isFalse();
            double[] exact = Fixtures.random(a.rows(), 1);
            double[] x = new double[exact.length];
            factors.apply(Fixtures.times(a, exact), x);
            assertThat(error(x, exact)).isLessThan(1e-4);
        }
    }

    @Test
    void theAnalysisGivesTheMemoryAndNewValuesNeedNoMore() {
        Csr a = StoredMatrix.csrOf(waves(22, 0));
        Csr doubled = a.scaled(2);
        SymbolicFactorisation symbolic = new SymbolicFactorisation(
                Team.SERIAL, a, new SymbolicFactorisation.Options(true, "auto", false), (entries, work) -> {});
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        FrontalFactors warm = new FrontalFactors("it", a, symbolic, Pivoting.NONE, Precision.DOUBLE).factor(a);
        long again = Long.MAX_VALUE;
        // Vector code allocates until the JIT has compiled it.
        for (int round = 0; round < 100 && again > warm.bytes() / 1000; round++) {
            long start = threads.getCurrentThreadAllocatedBytes();
            warm.factor(doubled);
            again = threads.getCurrentThreadAllocatedBytes() - start;
        }
        assertThat(again).isLessThanOrEqualTo(warm.bytes() / 1000);
        long start = threads.getCurrentThreadAllocatedBytes();
        FrontalFactors fresh = new FrontalFactors("it", a, symbolic, Pivoting.NONE, Precision.DOUBLE).factor(a);
        assertThat((double) (threads.getCurrentThreadAllocatedBytes() - start) / fresh.bytes())
                .isBetween(0.9, 1.1);
        assertThat(warm.pivots().logDeterminant() - fresh.pivots().logDeterminant())
                .isCloseTo(a.rows() * Math.log(2), within(1e-6));
    }

    /** An arrow that points the wrong way fills completely in its natural order. */
    @Test
    void factorsThatCannotFitAreRefusedBeforeTheyStart() {
        int n = 400_000;
        SparseMatrix.Builder arrow = SparseMatrix.builder(n, n).add(0, 0, n);
        IntStream.range(1, n).forEach(i -> arrow.add(i, i, 2).add(0, i, 1).add(i, 0, 1));
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> Fixtures.converge(arrow.build(), "precond=cholesky ordering=natural convergence=plain"))
                .withMessageContaining("needs at least 320001 MB")
                .withMessageContaining("-Xmx");
    }

    /** In [0 K; K 0] with a dominant K, row i and row n + i make a stable pivot, so none need be delayed. */
    @Test
    void rowsWithNoDiagonalAreOrderedBesideTheirPartners() {
        SparseMatrix k = Fixtures.scaled(waves(12, 0), 1, 1);
        int n = k.rows();
        SparseMatrix.Builder entries = SparseMatrix.builder(2 * n, 2 * n);
        Fixtures.forEach(k, (i, j, value) -> entries.add(i, n + j, value).add(n + j, i, value));
        PivotSummary pivots = factors(entries.build(), Pivoting.SYMMETRIC).pivots();
        assertThat(pivots.negative()).isEqualTo(n);
        assertThat(pivots.delayed()).isLessThan(n / 20);
    }
}
