package org.krylane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class SolverTest {
    private static final SparseMatrix POISSON = Models.matrix("poisson2d:20");
    private static final SparseMatrix ROTATION = Fixtures.dense(new double[] {0, 1}, new double[] {-1, 0});

    @Test
    void bicgstabReportsItsBreakdownWhereTheDefaultSolves() {
        double[] b = {1, 0};
        Solver.Builder bicgstab =
                Solver.builder(ROTATION).method(Method.bicgstab()).preconditioner(Preconditioner.none());
        assertThat(Fixtures.solve(ROTATION, b, bicgstab).status()).isEqualTo(Status.BREAKDOWN);
        double[] x = new double[2];
        assertThat(Fixtures.solve(ROTATION, b, x, Solver.builder(ROTATION)).converged())
                .isTrue();
        assertThat(x).containsExactly(new double[] {0, 1}, within(1e-14));
    }

    @Test
    void gmresReportsThatItsRestartIsTooShortToMove() {
        Solver.Builder builder =
                Solver.builder(ROTATION).method(Method.gmres().restart(1)).preconditioner(Preconditioner.none());
        assertThat(Fixtures.solve(ROTATION, new double[] {1, 0}, builder).status())
                .isEqualTo(Status.STAGNATED);
    }

    @Test
    void aDivergingIterationGivesTheGuessBack() {
        double[] x = Fixtures.random(400, 3);
        Solver.Builder builder = Solver.builder(POISSON)
                .method(Method.richardson().with("omega", 3))
                .preconditioner(Preconditioner.none());
        assertThat(Fixtures.solve(POISSON, Fixtures.rhs(POISSON), x, builder).status())
                .isEqualTo(Status.DIVERGED);
        assertThat(x).isEqualTo(Fixtures.random(400, 3));
    }

    @Test
    void aRecurrenceThatDriftsFromTheTruthIsNotBelieved() {
        SparseMatrix a = Models.matrix("jumps3d:12");
        List<Double> heard = new ArrayList<>();
        Solver.Builder builder = Solver.builder(a)
                .method(Method.cg())
                .preconditioner(Preconditioner.ic0())
                .tolerance(1e-16)
                .listener((iteration, residual) -> heard.add(residual));
        double[] x = new double[a.rows()];
        double[] b = Fixtures.random(a.rows(), 1);
        try (Solver solver = builder.build()) {
            assertThat(solver.solve(b, x).status()).isEqualTo(Status.STAGNATED);
        }
        assertThat(Collections.min(heard)).isLessThan(1e-16);
        assertThat(Fixtures.residual(a, b, x)).isGreaterThan(1e-16);
    }

    @Test
    void anAnswerBeyondTheRangeOfDoublesIsNotCalledConverged() {
        SparseMatrix a = Fixtures.diagonal(1e-200, 2e-200);
        assertThat(Fixtures.solve(a, new double[] {1e200, 1e200}, Solver.builder(a))
                        .status())
                .isEqualTo(Status.BREAKDOWN);
    }

    @Test
    void aWildGuessDoesNoHarm() {
        double[] x = new double[400];
        Arrays.fill(x, 1e300);
        assertThat(Fixtures.solve(POISSON, Fixtures.rhs(POISSON), x, Solver.builder(POISSON))
                        .converged())
                .isTrue();
    }

    @Test
    void anEmptyRowWithARightHandSideIsInconsistent() {
        SparseMatrix a = Fixtures.dense(new double[] {2, 1}, new double[] {0, 0});
        assertThat(Fixtures.solve(a, new double[] {3, 4}, Solver.builder(a)).status())
                .isEqualTo(Status.INCONSISTENT);
        Fixtures.converge(a, new double[] {3, 0}, "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jacobi", "ssor", "ilu0", "ic0", "cif", "amg", "mif", "illu", "lines"})
    void aNamedPreconditionerSaysWhichDiagonalEntryIsMissing(String name) {
        SparseMatrix a = Fixtures.dense(new double[] {2, 1}, new double[] {1, 0});
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder(a)
                        .preconditioner(Preconditioner.named(name))
                        .build())
                .withMessage(name + " needs a nonzero diagonal, but it is zero or absent in row 1 (counting from 0)");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, -1e100, 1e-100})
    void solvesMatrixFreeOperators(double factor) {
        for (String model : List.of("poisson2d:20", "convection3d:8")) {
            SparseMatrix a = Fixtures.scaled(Models.matrix(model), factor, 0);
            SolveResult result = Fixtures.solve(a, Fixtures.rhs(a), Solver.builder(a::apply, a.rows()));
            assertThat(result.converged()).isTrue();
            assertThat(result.method()).isEqualTo(model.startsWith("poisson") ? "cg" : "bicgstab");
            assertThat(result.layout()).isEqualTo("matrix-free");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder(POISSON::apply, 400)
                        .preconditioner(Preconditioner.ilu0())
                        .build())
                .withMessageContaining("matrix-free");
    }

    @Test
    void aSolverIsAnothersPreconditioner() {
        SparseMatrix a = Fixtures.scaled(Models.matrix("convection3d:10"), 1e80, 0);
        try (Solver inner = Solver.builder(a).tolerance(1e-3).build()) {
            SolveResult result =
                    Fixtures.solve(a, Fixtures.rhs(a), Solver.builder(a).preconditioner(Preconditioner.of(inner)));
            assertThat(result.converged()).isTrue();
            assertThat(result.method()).isEqualTo("fgmres");
            assertThat(result.iterations()).isLessThanOrEqualTo(3);
        }
    }

    @Test
    void theListenerHearsEveryIterationAndWhatItThrowsLeavesXAlone() {
        List<Integer> heard = new ArrayList<>();
        SolveResult result = Fixtures.solve(
                POISSON, Fixtures.rhs(POISSON), Solver.builder(POISSON).listener((i, r) -> heard.add(i)));
        assertThat(heard)
                .isEqualTo(IntStream.rangeClosed(0, result.iterations()).boxed().toList());
        double[] x = new double[400];
        try (Solver solver = Solver.builder(POISSON)
                .preconditioner(Preconditioner.jacobi())
                .listener((i, r) -> Objects.checkIndex(i, 2))
                .build()) {
            assertThatThrownBy(() -> solver.solve(Fixtures.rhs(POISSON), x))
                    .isInstanceOf(IndexOutOfBoundsException.class);
        }
        assertThat(x).containsOnly(0);
    }

    @Test
    void anInterruptCancels() {
        Solver.Builder builder = Solver.builder(POISSON)
                .listener((i, r) -> Thread.currentThread().interrupt());
        Status status = Fixtures.solve(POISSON, Fixtures.rhs(POISSON), builder).status();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(status).isEqualTo(Status.CANCELLED);
    }

    @Test
    void solversOnDifferentThreadsDoNotDisturbEachOther() {
        SparseMatrix a = Models.matrix("jumps3d:20");
        double[] b = Fixtures.rhs(a);
        List<double[]> answers = IntStream.range(0, 8)
                .parallel()
                .mapToObj(run -> {
                    double[] x = new double[b.length];
                    Fixtures.solve(a, b, x, Solver.builder(a));
                    return x;
                })
                .toList();
        assertThat(answers).allSatisfy(x -> assertThat(x).isEqualTo(answers.getFirst()));
    }

    @Test
    void misuseIsRefusedWithItsCause() {
        Solver solver = Solver.builder(POISSON).build();
        double[] b = new double[400];
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solver.solve(b, b))
                .withMessageContaining("different arrays");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solver.solve(b, new double[3]))
                .withMessage("x has 3 values, but the matrix needs 400");
        solver.close();
        solver.close();
        assertThatIllegalStateException()
                .isThrownBy(() -> solver.solve(b, b.clone()))
                .withMessageContaining("closed");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder(SparseMatrix.builder(2, 3).build()))
                .withMessageContaining("2 x 3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            solver=cgs                               | unknown solver 'cgs'; the names are auto, cg,
            precond=ilu                              | unknown preconditioner 'ilu'
            tol=NaN                                  | tol must be a number from 0 to below 1, not 'NaN'
            threads=0                                | threads must be a whole number from 1 to 1024
            solver=gmres restart=0                   | restart must be a whole number from 1
            solver=cg restart=5                      | unknown parameter 'restart': the solver cg takes none
            solver=richardson precond=ssor omega=1.2 | write solver.omega or precond.omega
            precond=ssor precond.omega=2             | omega must be a number between 0 and 2
            solver=chebyshev lower=2 upper=1         | chebyshev needs lower <= upper
            precond=amg block-size=3                 | block-size 3 does not divide the 400 unknowns
            """)
    void badOptionsAreRefusedByName(String options, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder(POISSON)
                        .configure(Fixtures.options(options))
                        .build())
                .withMessageContaining(message);
    }
}
