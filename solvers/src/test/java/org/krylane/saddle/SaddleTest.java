package org.krylane.saddle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Method;
import org.krylane.Preconditioner;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Status;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class SaddleTest {
    private static final Cavity CAVITY = Cavity.of(24);
    private static final SparseMatrix K = CAVITY.whole(0, 1);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "precond=block-lu",
                "precond=block-triangular",
                "precond=uzawa",
                "precond=sym-uzawa",
                "precond=block-diagonal",
                "precond=block-diagonal solver=minres",
                "solver=minres",
                "precond=augmented velocity=lu",
                "precond=three-stage last=ssor",
                "precond=three-stage solver=richardson omega=0.5 velocity=lu",
                "precond=block-lu schur-matrix=spai",
                "precond=block-lu schur-matrix=diagonal gamma=-0.5",
                "precond=uzawa velocity=ic0 velocity.solver=cg velocity.tol=1e-2",
                "solver=schur",
                "solver=schur outer=chebyshev",
                "solver=schur outer=cr schur-matrix=none",
                "solver=reg-uzawa theta=2",
                "solver=reg-uzawa theta=2 outer=dcg",
                "solver=schur outer=dcg",
                "solver=reg-uzawa theta=1000"
            })
    void everyMethodSolvesAtAnyScaleAndInAnyOrder(String options) {
        int usual = Fixtures.converge(K, options).iterations();
        assertThat(usual).isLessThan(150);
        Fixtures.converge(Fixtures.shuffled(K, false), options);
        if (!options.contains("gamma") && !options.contains("theta")) { // those are in the matrix's own unit
            assertThat(Fixtures.converge(Fixtures.scaled(K, 0x1p-300, 0), options)
                            .iterations())
                    .isCloseTo(usual, within(1 + usual / 10));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.1, 1", "0.1, -1", "0, -1"})
    void thePressureBlockAndTheSecondRowsSignAreFree(double stabilisation, double sign) {
        SparseMatrix k = CAVITY.whole(stabilisation, sign);
        for (String options : List.of("", "solver=schur", "precond=block-lu")) {
            assertThat(Fixtures.converge(k, options + " split=" + CAVITY.a().rows())
                            .iterations())
                    .isLessThan(50);
        }
    }

    /**
     * With exact blocks the preconditioned matrix has a minimal polynomial of degree 1, 2 or 3 (Murphy, Golub and
     * Wathen).
     */
    @ParameterizedTest
    @CsvSource({"block-lu, 1", "sym-uzawa, 1", "block-triangular, 2", "uzawa, 2", "block-diagonal, 3"})
    void exactBlocksGiveTheIterationsOfTheory(String name, int iterations) {
        double[] mass = Arrays.stream(Fixtures.random(CAVITY.a().rows(), 1))
                .map(value -> 2 + value)
                .toArray();
        SparseMatrix k = new Cavity(Fixtures.diagonal(mass), CAVITY.b()).whole(0, 1);
        assertThat(Fixtures.converge(k, "solver=gmres velocity=jacobi schur=lu schur-matrix=diagonal precond=" + name)
                        .iterations())
                .isEqualTo(iterations);
    }

    /** A diagonal A makes the Schur approximation exact, so the block triangular form takes two iterations. */
    @ParameterizedTest
    @ValueSource(strings = {"direct", "cholesky", "ldlt", "lu"})
    void everyCompleteFactorisationSolvesBothBlocks(String name) {
        double[] mass = Arrays.stream(Fixtures.random(CAVITY.a().rows(), 1))
                .map(value -> 2 + value)
                .toArray();
        SparseMatrix k = new Cavity(Fixtures.diagonal(mass), CAVITY.b()).whole(0.1, 1);
        String options = "solver=gmres precond=block-triangular schur-matrix=diagonal split=" + mass.length;
        assertThat(Fixtures.converge(k, options + " velocity=" + name + " schur=" + name)
                        .iterations())
                .isEqualTo(2);
        Fixtures.converge(K, "precond=block-triangular velocity=" + name);
    }

    @Test
    void blocksFromTheApiGiveTheWholeSystemsAnswer() {
        SparseMatrix k = CAVITY.whole(0.1, 1);
        SparseMatrix c = Fixtures.diagonal(
                DoubleStream.generate(() -> 0.1).limit(CAVITY.b().rows()).toArray());
        Solver.Builder builder = Solver.saddlePoint(CAVITY.a(), CAVITY.b(), c)
                .preconditioner(Preconditioner.blockTriangular(Preconditioner.amg(), Preconditioner.ic0()));
        assertThat(Fixtures.solve(k, Fixtures.rhs(k), builder).converged()).isTrue();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.saddlePoint(CAVITY.a(), c))
                .withMessageContaining("the blocks do not fit");
    }

    @Test
    void interleavedBlocksAreFoundAndTheIterationsStayFlat() {
        SparseMatrix k = Fixtures.shuffled(Cavity.of(96).whole(0, 1), false);
        assertThat(Fixtures.converge(k, "precond=block-triangular").iterations())
                .isLessThan(60);
        assertThat(Fixtures.converge(k, "").preconditioner()).as("in a plane").isEqualTo("direct");
    }

    @Test
    void inexactInnerSolvesCannotHideAnError() {
        SolveResult result = Fixtures.converge(K, "solver=reg-uzawa theta=1 velocity.tol=1e-3");
        assertThat(result.innerIterations()).isGreaterThan(result.iterations());
    }

    @Test
    void aClosedDomainThatGainsMassIsInconsistent() {
        double[] b = Fixtures.rhs(K);
        b[b.length - 1] += 1;
        assertThat(Fixtures.solve(K, b, Solver.builder(K).split(CAVITY.a().rows()))
                        .status())
                .isEqualTo(Status.INCONSISTENT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "gamma=-0.1", "grad-div=1", "deflate=true"})
    void conjugateGradientsOnTheIndefiniteSystemConvergeWithExactConstraints(String options) {
        double[] b = Fixtures.random(K.rows(), 1);
        Arrays.fill(b, CAVITY.a().rows(), b.length, 0);
        Fixtures.converge(K, b, "solver=block-cg velocity=jacobi schur=lu schur-matrix=diagonal " + options);
    }

    @Test
    void whatCannotBeDoneIsRefused() {
        SparseMatrix definite = Models.matrix("poisson2d:8");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fixtures.converge(definite, "precond=uzawa"))
                .withMessageContaining("split");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fixtures.converge(definite, "split=64"))
                .withMessageContaining("below the 64 unknowns");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fixtures.converge(CAVITY.whole(1, 1), "solver=reg-uzawa theta=1"))
                .withMessageContaining("zero pressure block");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fixtures.converge(K, "precond=uzawa velocity=nothing"))
                .withMessageContaining("unknown preconditioner");
    }

    @Test
    void deflatingTheLowestEigenvectorsTakesThemOutOfTheIteration() {
        int n = 200;
        SparseMatrix line = Fixtures.scaled(Models.matrix("poisson2d:" + n + "x1"), 1, -2);
        double[][] modes = IntStream.rangeClosed(1, 60)
                .mapToObj(k -> IntStream.rangeClosed(1, n)
                        .mapToDouble(i -> Math.sin(Math.PI * k * i / (n + 1)))
                        .toArray())
                .toArray(double[][]::new);
        modes[59] = modes[0];
        SolveResult result = Fixtures.solve(
                line,
                Fixtures.random(n, 1),
                Solver.builder(line).method(Method.deflatedCg(modes)).preconditioner(Preconditioner.none()));
        double root = 1 / Math.sin(Math.PI * 60 / (2 * (n + 1))); // of the condition number that is left
        assertThat(result.converged()).isTrue();
        assertThat((double) result.iterations())
                .isLessThan(Math.log(2 * root * 1e8) / Math.log((root + 1) / (root - 1)));
    }

    /**
     * Rows of B in other units make the free pressure a vector that is not constant. The regularised preconditioner
     * has it as an eigenvector, so the pressure stays orthogonal to it, which is (11) of the paper.
     */
    @ParameterizedTest
    @ValueSource(strings = {"precond=block-lu", "solver=schur", "solver=reg-uzawa outer=dcg"})
    void aGivenNullVectorOfAnyShapeIsKeptOutOfThePressure(String options) {
        int first = CAVITY.a().rows();
        double[] free = new double[K.rows()];
        Arrays.setAll(free, i -> i < first ? 0 : 1.5 + Math.sin(i));
        SparseMatrix.Builder scaled = SparseMatrix.builder(K.rows(), K.rows());
        Fixtures.forEach(
                K, (i, j, value) -> scaled.add(i, j, value / (i < first ? 1 : free[i]) / (j < first ? 1 : free[j])));
        SparseMatrix k = scaled.build();
        double[] exact = Fixtures.random(k.rows(), 3);
        double share = Mesh.dot(exact, free) / Mesh.dot(free, free);
        Arrays.setAll(exact, i -> exact[i] - share * free[i]);
        double[] x = new double[k.rows()];
        Solver.Builder builder =
                Solver.builder(k).configure(Fixtures.options(options + " tol=1e-10 convergence=plain"));
        assertThat(Fixtures.solve(k, Fixtures.times(k, exact), x, builder.nearNullVectors(free))
                        .converged())
                .isTrue();
        assertThat(x).containsExactly(exact, within(1e-5));
    }
}
