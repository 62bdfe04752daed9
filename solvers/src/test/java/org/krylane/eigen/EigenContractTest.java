package org.krylane.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.krylane.eigen.KnownSpectrum.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.krylane.EigenResult;
import org.krylane.EigenSolver;
import org.krylane.EigenSolver.Algorithm;
import org.krylane.Preconditioner;
import org.krylane.SparseMatrix;
import org.krylane.Status;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

/** What every solve promises, and what is refused. */
class EigenContractTest {
    private static final KnownSpectrum GRID = KnownSpectrum.grid(false, 150, 140);
    private static final SparseMatrix SMALL = KnownSpectrum.grid(false, 5).k();

    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void anyNumberOfThreadsGivesTheSameBits(Algorithm algorithm) {
        Mesh mesh = new Mesh(1, 200, 150);
        SparseMatrix mass = mesh.scalar((v, i, u, j) -> u.value() * v.value());
        EigenSolver.Builder builder =
                EigenSolver.builder(mesh.diffusion()).mass(mass).algorithm(algorithm);
        EigenResult one = solve(builder.threads(1), solver -> solver.lowest(5));
        assertThat(one.converged()).isTrue();
        for (int threads : new int[] {2, 5}) {
            EigenResult many = solve(builder.threads(threads), solver -> solver.lowest(5));
            assertThat(many.values()).containsExactly(one.values());
            assertThat(Arrays.equals(many.vector(4), one.vector(4))).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LANCZOS", "LOBPCG"})
    void anUnfinishedSolveSaysSoAndHasTrueResiduals(Algorithm algorithm) {
        for (int limit : new int[] {0, 3, 9}) {
            EigenResult limited =
                    solve(GRID.builder().algorithm(algorithm).maxIterations(limit), solver -> solver.lowest(10));
            assertThat(limited.status()).isEqualTo(Status.ITERATION_LIMIT);
            assertThat(limited.iterations()).isEqualTo(limit);
            assertThat(limited.proved()).isFalse();
            assertThat(limited.message()).contains("ran out");
            GRID.checkPairs(limited);
        }
        EigenResult rounded = solve(GRID.builder().algorithm(algorithm).tolerance(1e-17), solver -> solver.largest(1));
        assertThat(rounded.status()).isEqualTo(Status.STAGNATED);
        assertThat(rounded.roundingLimited()).isTrue();
        assertThat(rounded.values()[0]).isCloseTo(GRID.largest(1)[0], within(1e-13));
    }

    @ParameterizedTest
    @EnumSource(names = {"LANCZOS", "LOBPCG"})
    void theListenerHearsEachIterationAndACancelledSolverGoesOnLater(Algorithm algorithm) {
        List<Integer> heard = new ArrayList<>();
        AtomicInteger stopAt = new AtomicInteger(4);
        EigenSolver.Builder builder = GRID.builder()
                .algorithm(algorithm)
                .cancelWhen(() -> heard.size() == stopAt.get())
                .listener((iteration, found, wanted, residual) -> {
                    assertThat(found).isBetween(0, wanted);
                    assertThat(wanted).isEqualTo(6);
                    assertThat(residual).isFinite().isNotNegative();
                    heard.add(iteration);
                });
        try (EigenSolver solver = builder.build()) {
            EigenResult cancelled = solver.lowest(6);
            assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
            assertThat(heard).containsExactly(1, 2, 3, 4);
            GRID.checkPairs(cancelled);
            stopAt.set(-1);
            assertThat(GRID.check(solver.lowest(6), GRID.lowest(6)).iterations())
                    .isEqualTo(heard.size() - 4);
        }
    }

    @Test
    void anInterruptEndsALongFactorisation() {
        try (EigenSolver solver = EigenSolver.builder(Models.matrix("poisson3d:70"))
                .algorithm(Algorithm.LANCZOS)
                .build()) {
            Thread.currentThread().interrupt();
            EigenResult result = solver.lowest(3);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(result.status()).isEqualTo(Status.CANCELLED);
            assertThat(result.count() + result.iterations()).isZero();
        }
    }

    @Test
    void theDefaultChoosesByCostAndSaysWhy() {
        KnownSpectrum bulky = KnownSpectrum.grid(false, 50, 52, 54);
        EigenResult iterated = bulky.check(solve(bulky.builder(), solver -> solver.lowest(4)), bulky.lowest(4));
        assertThat(iterated.method()).isEqualTo("lobpcg");
        assertThat(iterated.notes()).singleElement().asString().contains("auto chose lobpcg", "times as long");
        EigenResult factored = GRID.check(solve(GRID.builder(), solver -> solver.lowest(60)), GRID.lowest(60));
        assertThat(factored.method()).isEqualTo("lanczos");
        assertThat(factored.notes()).singleElement().asString().contains("auto chose lanczos");
    }

    /** What is in use during a solve, in vectors. */
    private static double vectorsInUse(Algorithm algorithm, int count) {
        long[] most = {0};
        EigenSolver.Builder builder = GRID.builder()
                .algorithm(algorithm)
                .tolerance(1e-4)
                .listener((iteration, found, wanted, residual) -> {
                    if (iteration % 3 == 0) {
                        System.gc();
                        most[0] = Math.max(
                                most[0],
                                Runtime.getRuntime().totalMemory()
                                        - Runtime.getRuntime().freeMemory());
                    }
                });
        assertThat(solve(builder, solver -> solver.lowest(count)).converged()).isTrue();
        return most[0] / (8.0 * GRID.k().rows());
    }

    @ParameterizedTest
    @EnumSource(names = {"LANCZOS", "LOBPCG"})
    void eachFurtherEigenvalueTakesAtMostSixVectors(Algorithm algorithm) {
        assertThat(vectorsInUse(algorithm, 48) - vectorsInUse(algorithm, 8)).isBetween(40.0, 6 * 40.0);
    }

    @Test
    void resultsAreCopiesAndTheMatricesStayAsTheyWere() {
        double[] before = SMALL.values().clone();
        EigenResult result = solve(EigenSolver.builder(SMALL).mass(SMALL), solver -> solver.lowest(2));
        result.values()[0] = 7;
        Arrays.fill(result.vector(0), 0);
        assertThat(result.values()).containsExactly(new double[] {1, 1}, within(1e-14));
        assertThat(Arrays.stream(result.vector(0)).max().orElseThrow()).isPositive();
        assertThat(SMALL.values()).containsExactly(before);
    }

    @Test
    void emptyAndZeroProblemsHaveTheirAnswers() {
        assertThat(solve(EigenSolver.builder(SMALL), solver -> solver.lowest(0)).converged())
                .isTrue();
        assertThat(solve(EigenSolver.builder(SparseMatrix.builder(0, 0).build()), solver -> solver.between(0, 1))
                        .converged())
                .isTrue();
        KnownSpectrum zero = new KnownSpectrum(SparseMatrix.builder(9, 9).build(), null, new double[9], 0);
        for (Algorithm algorithm : Algorithm.values()) {
            zero.check(solve(zero.builder().algorithm(algorithm), solver -> solver.largest(3)), new double[3]);
        }
    }

    private static void refused(
            EigenSolver.Builder builder, Function<EigenSolver, EigenResult> request, String... words) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solve(builder, request))
                .withMessageContainingAll(words);
    }

    @Test
    void badMatricesAreRefusedWithTheCause() {
        SparseMatrix skew = Fixtures.dense(new double[] {2, 1}, new double[] {3, 2});
        refused(
                EigenSolver.builder(skew),
                solver -> solver.lowest(1),
                "K is not symmetric",
                "(0, 1) is 1.0",
                "(1, 0) is 3.0");
        refused(
                EigenSolver.builder(Fixtures.diagonal(1, 2)).mass(skew),
                solver -> solver.lowest(1),
                "M is not symmetric");
        refused(EigenSolver.builder(skew::apply, 2), solver -> solver.lowest(1), "K is not symmetric");
        refused(EigenSolver.builder((x, y) -> Arrays.fill(y, Double.NaN), 2), solver -> solver.lowest(1), "K times");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EigenSolver.builder(SMALL).mass(skew))
                .withMessageContainingAll("5 x 5", "2 x 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EigenSolver.builder(SparseMatrix.builder(2, 3).build()))
                .withMessageContaining("square");
    }

    /** The last has no negative minor of order one or two, and a few negative eigenvalues among 21,000. */
    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void anIndefiniteMassIsRefused(Algorithm algorithm) {
        refused(
                EigenSolver.builder(SMALL)
                        .mass(Fixtures.diagonal(1, 1, -1e-3, 1, 1))
                        .algorithm(algorithm),
                solver -> solver.lowest(1),
                "semidefinite",
                "row");
        refused(
                EigenSolver.builder(SMALL).mass(Fixtures.scaled(SMALL, 1, -1.5)).algorithm(algorithm),
                solver -> solver.lowest(1),
                "semidefinite");
        SparseMatrix rough = SparseMatrix.sum(
                -1, GRID.k(), 1, Fixtures.scaled(GRID.k(), 0, algorithm == Algorithm.LANCZOS ? 7.995 : 7.9));
        refused(GRID.builder().mass(rough).algorithm(algorithm), solver -> solver.lowest(2), "semidefinite");
    }

    @Test
    void badRequestsAreRefusedWithTheCause() {
        refused(EigenSolver.builder(SMALL), solver -> solver.lowest(6), "6 eigenvalues", "5 rows");
        refused(EigenSolver.builder(SMALL), solver -> solver.largest(-1), "negative");
        refused(EigenSolver.builder(SMALL), solver -> solver.nearest(1, Double.NaN), "not a number");
        refused(EigenSolver.builder(SMALL), solver -> solver.between(2, 1), "lower end first");
        for (Algorithm algorithm : Algorithm.values()) {
            refused(
                    EigenSolver.builder(SMALL)
                            .mass(Fixtures.diagonal(0, 1, 0, 1, 0))
                            .algorithm(algorithm),
                    solver -> solver.lowest(3),
                    "only 2 are finite");
            refused(
                    EigenSolver.builder(SMALL)
                            .mass(Fixtures.diagonal(0, 0, 0, 0, 0))
                            .algorithm(algorithm),
                    solver -> solver.largest(1),
                    "only 0 are finite");
        }
        refused(EigenSolver.builder(SMALL::apply, 5), solver -> solver.nearest(1, 2), "lobpcg finds only");
        refused(
                EigenSolver.builder(SMALL::apply, 5).algorithm(Algorithm.LANCZOS),
                solver -> solver.lowest(1),
                "needs the entries");
        refused(
                EigenSolver.builder(SMALL).algorithm(Algorithm.LANCZOS).preconditioner(Preconditioner.amg()),
                solver -> solver.lowest(1),
                "no preconditioner");
        SparseMatrix saddle = Fixtures.dense(new double[] {2, 1}, new double[] {1, 0});
        refused(
                EigenSolver.builder(saddle).mass(Fixtures.diagonal(1, 0)).algorithm(Algorithm.LOBPCG),
                solver -> solver.lowest(1),
                "multipliers");
        refused(
                EigenSolver.builder(saddle).mass(Fixtures.diagonal(1, 0)),
                solver -> solver.lowest(1),
                "only 0 are finite");
        refused(
                EigenSolver.builder(Fixtures.diagonal(1e300)).mass(Fixtures.diagonal(1e-300)),
                solver -> solver.lowest(1),
                "too large");
        EigenSolver closed = EigenSolver.builder(SMALL).build();
        closed.close();
        assertThatIllegalStateException().isThrownBy(() -> closed.lowest(1));
    }
}
