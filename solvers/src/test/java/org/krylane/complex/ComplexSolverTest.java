package org.krylane.complex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.ComplexMatrix;
import org.krylane.Factorisation;
import org.krylane.Inertia;
import org.krylane.Preconditioner;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Status;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class ComplexSolverTest {
    private static final SparseMatrix HEAT = new Mesh(1, 22, 22, 22).diffusion();

    private static SparseMatrix identity(int size, double factor) {
        return SparseMatrix.diagonal(
                DoubleStream.generate(() -> factor).limit(size).toArray());
    }

    /** K + i omega I, where omega is a share of K's diagonal. */
    private static ComplexMatrix eddy(SparseMatrix k, double share) {
        return ComplexMatrix.of(k, identity(k.rows(), share * k.get(k.rows() / 2, k.rows() / 2)));
    }

    /** The product from the two real parts, which owes nothing to the complex code. */
    private static double[] times(ComplexMatrix a, double[] x) {
        double[][] parts = new double[2][a.columns()];
        IntStream.range(0, x.length).forEach(i -> parts[i % 2][i / 2] = x[i]);
        double[] rr = Fixtures.times(a.real(), parts[0]);
        double[] ri = Fixtures.times(a.real(), parts[1]);
        double[] ir = Fixtures.times(a.imaginary(), parts[0]);
        double[] ii = Fixtures.times(a.imaginary(), parts[1]);
        return IntStream.range(0, x.length)
                .mapToDouble(i -> i % 2 == 0 ? rr[i / 2] - ii[i / 2] : ri[i / 2] + ir[i / 2])
                .toArray();
    }

    private static SolveResult assertSolves(Solver solver, ComplexMatrix a) {
        double[] exact = Fixtures.random(2 * a.rows(), 1);
        double[] x = new double[exact.length];
        SolveResult result = solver.solve(times(a, exact), x);
        assertThat(result.converged()).as("%s", result).isTrue();
        assertThat(x).containsExactly(exact, within(1e-4));
        return result;
    }

    private static SolveResult assertSolves(ComplexMatrix a, String options) {
        try (Solver solver =
                Solver.builder(a).configure(Fixtures.options(options)).build()) {
            return assertSolves(solver, a);
        }
    }

    /** The Laplacian in a magnetic field, whose links have a phase. */
    private static ComplexMatrix magnetic(SparseMatrix k, double angle) {
        ComplexMatrix.Builder a = ComplexMatrix.builder(k.rows(), k.rows());
        Fixtures.forEach(k, (i, j, value) -> {
            double phase = angle * Integer.signum(j - i) * Math.sin(i + j);
            a.add(i, j, value * Math.cos(phase), value * Math.sin(phase));
        });
        return a.build();
    }

    /** Three complex eigenvalues take three steps. The real form has their conjugates too, and would take six. */
    @ParameterizedTest
    @ValueSource(strings = {"solver=gmres", "solver=fgmres", "solver=gmres gram-schmidt=modified", "solver=bicgstab"})
    void krylovMethodsUseComplexCoefficients(String method) {
        double[] values = {1, 2, -3, 1, 2, -5};
        ComplexMatrix a = ComplexMatrix.diagonal(
                IntStream.range(0, 6000).mapToDouble(i -> values[i % 6]).toArray());
        assertThat(assertSolves(a, method + " precond=none").iterations()).isEqualTo(3);
    }

    @Test
    void jacobiInvertsADiagonalAndIluATridiagonalMatrix() {
        ComplexMatrix.Builder chain = ComplexMatrix.builder(500, 500).add(0, 0, 0, 4);
        for (int i = 1; i < 500; i++) {
            chain.add(i, i, 0, i % 2 == 0 ? 4 : -5).add(i, i - 1, 1, 1).add(i - 1, i, -0.5, 1);
        }
        assertThat(assertSolves(chain.build(), "precond=ilu0 solver=gmres").iterations())
                .isEqualTo(1);
        assertThat(assertSolves(ComplexMatrix.diagonal(0, 2, 3, -1, -4, 0), "precond=jacobi solver=bicgstab")
                        .iterations())
                .isEqualTo(1);
    }

    /** The spectrum lies between 1 and i, on which GMRES gains a digit in under three steps of exact inner solves. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-8, 1e-3, -0.03, 1, 100})
    void multigridServesEveryFrequency(double share) {
        assertThat(assertSolves(eddy(HEAT, share), "precond=amg").iterations()).isLessThanOrEqualTo(32);
        assertThat(assertSolves(eddy(Models.matrix("diffusion3d:24"), share), "precond=amg")
                        .iterations())
                .isLessThanOrEqualTo(32);
    }

    @Test
    void theDefaultTakesMultigridForEddyCurrents() {
        assertThat(assertSolves(eddy(Models.matrix("poisson3d:40"), 1e-3), "precond=auto")
                        .preconditioner())
                .isEqualTo("amg");
    }

    @Test
    void dampedVibrationTakesTheCoordinates() {
        Mesh mesh = new Mesh(1, 12, 8, 8);
        ComplexMatrix a = ComplexMatrix.of(mesh.cantilever()).times(1, 0.05);
        try (Solver solver = Solver.builder(a)
                .preconditioner(Preconditioner.amg())
                .coordinates(mesh.coordinates())
                .tolerance(1e-10)
                .build()) {
            assertThat(assertSolves(solver, a).iterations()).isLessThan(50);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"jacobi", "ic0", "amg"})
    void aHermitianMatrixGetsConjugateGradients(String preconditioner) {
        assertThat(assertSolves(magnetic(Models.matrix("poisson2d:60"), 0.05), "precond=" + preconditioner)
                        .method())
                .endsWith("cg");
    }

    @Test
    void aFrequencySweepKeepsItsAnalysis() {
        try (Factorisation factors = Factorisation.of(eddy(HEAT, 0))) {
            long entries = factors.entries();
            assertThat(factors.inertia().positive()).isEqualTo(HEAT.rows());
            for (double share : new double[] {1e-3, 0.1, 0}) {
                ComplexMatrix a = eddy(HEAT, share);
                factors.factor(a);
                double[] exact = Fixtures.random(2 * a.rows(), 2);
                double[] x = times(a, exact);
                factors.solve(x, x);
                assertThat(x).containsExactly(exact, within(1e-10));
                assertThat(factors.entries()).isEqualTo(entries);
            }
        }
        for (String options : List.of("precond=direct refresh=always", "precond=amg refresh=always", "precond=ilu0")) {
            try (Solver solver = Solver.builder(eddy(HEAT, 1e-4))
                    .configure(Fixtures.options(options))
                    .build()) {
                for (double share : new double[] {1e-3, 0.1}) {
                    solver.update(eddy(HEAT, share).values());
                    assertSolves(solver, eddy(HEAT, share));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson3d:20", "convection3d:20", "poisson2d:200"})
    void factorsTakeAboutTwiceTheMemoryAndHaveTheSameBitsOnTwoThreads(String model) {
        SparseMatrix real = Models.matrix(model);
        double[][] x = new double[2][2 * real.rows()];
        for (int threads = 1; threads <= 2; threads++) {
            try (Factorisation ofReal = Factorisation.builder(real)
                            .ordering("nd")
                            .threads(threads)
                            .analyse();
                    Factorisation factors = Factorisation.builder(eddy(real, 0.01))
                            .ordering("nd")
                            .threads(threads)
                            .analyse()) {
                factors.factor();
                factors.solve(Fixtures.random(2 * real.rows(), 1), x[threads - 1]);
                assertThat(factors.kind()).isEqualTo(ofReal.kind());
                assertThat(factors.work()).isEqualTo(ofReal.work());
                assertThat((double) factors.bytes()).isBetween(1.5 * ofReal.bytes(), 2.3 * ofReal.bytes());
            }
        }
        assertThat(x[0]).containsExactly(x[1]);
    }

    @Test
    void aTriangularMatrixGetsNoFill() {
        Random random = new Random(1);
        ComplexMatrix.Builder lower = ComplexMatrix.builder(50_000, 50_000).add(0, 0, 0, 4);
        for (int i = 1; i < 50_000; i++) {
            lower.add(i, i, 1, 4).add(i, random.nextInt(i), 1, -1).add(i, random.nextInt(i), 0, 1);
        }
        ComplexMatrix a = lower.build();
        assertSolves(a, "precond=direct");
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.entries()).isLessThanOrEqualTo(4L * a.nonzeros());
        }
    }

    @Test
    void aNetworkWithNoGroundNeedsCurrentsThatAddUpToZero() {
        ComplexMatrix a = ComplexMatrix.of(Models.matrix("neumann3d:12")).times(0.1, -1);
        double[] b = times(a, Fixtures.random(2 * a.rows(), 1));
        try (Solver solver = Solver.builder(a).build()) {
            assertThat(solver.solve(b, new double[b.length]).converged()).isTrue();
            assertThat(solver.explain().nullSpaceDimension()).isEqualTo(1);
            assertThat(solver.explain().rows()).isEqualTo(1728);
            b[0] += 1;
            b[1] -= 1; // which leaves the sum of all the numbers as it was
            assertThat(solver.solve(b, new double[b.length]).status()).isEqualTo(Status.INCONSISTENT);
        }
    }

    @Test
    void aSmallMatrixHasItsKnownDeterminantInverseAndCondition() {
        // [1 + i, 2; i, 3] has the determinant 3 + i, and the inverse [3, -2; -i, 1 + i] (3 - i) / 10.
        ComplexMatrix a = ComplexMatrix.fromCsc(
                2, 2, new int[] {0, 2, 4}, new int[] {1, 0, 0, 1}, new double[] {0, 1, 1, 1, 2, 0, 3, 0});
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.logDeterminant()).isCloseTo(Math.log(10) / 2, within(1e-15));
            assertThat(factors.determinantPhase()).isCloseTo(Math.atan2(1, 3), within(1e-15));
            assertThat(factors.complexInverseOnPattern().values())
                    .containsExactly(new double[] {0.9, -0.3, -0.6, 0.2, -0.1, -0.3, 0.4, 0.2}, within(1e-15));
            assertThat(factors.conditionEstimate()).isCloseTo(5 * 4 / Math.sqrt(10), within(1e-14));
            assertThatIllegalStateException()
                    .isThrownBy(factors::determinantSign)
                    .withMessageContaining("determinantPhase");
            assertThatIllegalStateException()
                    .isThrownBy(factors::inverseOnPattern)
                    .withMessageContaining("complexInverseOnPattern");
            factors.factorFromCsc(new double[] {0, 0, 0, 2, 5, 5, 0, 3});
            assertThat(factors.determinantPhase()).isCloseTo(Math.PI, within(1e-15));
        }
    }

    @Test
    void symmetriesAreToldApart() {
        ComplexMatrix triangle = ComplexMatrix.builder(2, 2)
                .add(0, 0, 1, 0)
                .add(1, 0, 0, 2)
                .add(1, 1, 1, 0)
                .build();
        ComplexMatrix hermitian = ComplexMatrix.hermitian(triangle);
        assertThat(hermitian.get(0, 1)).containsExactly(0, -2);
        assertThat(hermitian.conjugateTranspose().values()).containsExactly(hermitian.values(), within(0.0));
        try (Factorisation factors = Factorisation.of(hermitian)) { // with the eigenvalues 3 and -1
            assertThat(factors.inertia()).isEqualTo(new Inertia(1, 1, 0));
            assertThat(factors.determinantSign()).isEqualTo(-1);
            factors.factor(ComplexMatrix.symmetric(triangle));
            assertThat(factors.logDeterminant()).isCloseTo(Math.log(5), within(1e-15));
            assertThatIllegalStateException().isThrownBy(factors::inertia).withMessageContaining("Hermitian");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> factors.factor(hermitian.plus(triangle)))
                    .withMessageContaining("LU");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Factorisation.builder(hermitian)
                        .kind(Factorisation.Kind.CHOLESKY)
                        .analyse()
                        .factor())
                .withMessageContaining("positive definite");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ComplexMatrix.hermitian(triangle.times(0, 1)))
                .withMessageContaining("real diagonal");
        assertThat(hermitian.times(hermitian).values())
                .containsExactly(new double[] {5, 0, 0, -4, 0, 4, 5, 0}, within(0.0));
    }

    @Test
    void badInputNamesTheComplexPlace() {
        ComplexMatrix a = ComplexMatrix.builder(3, 3)
                .add(0, 0, 1, 1)
                .add(1, 2, 1, 0)
                .add(2, 1, 0, 1)
                .build();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder(a)
                        .preconditioner(Preconditioner.jacobi())
                        .build())
                .withMessageContaining("row 1 ");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ComplexMatrix.diagonal(1, 2, 3))
                .withMessageContaining("pairs");
        try (Solver solver = Solver.builder(a).build();
                Solver real = Solver.builder(identity(3, 1)).build()) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.solve(new double[3], new double[3]))
                    .withMessageContaining("imaginary part");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.update(new double[] {1, 1, 1, 1, 1, Double.NaN}))
                    .withMessageContaining("row 2, column 1");
            assertThatIllegalStateException()
                    .isThrownBy(() -> real.update(a))
                    .withMessageContaining("ComplexMatrix.of");
            assertSolves(solver, a);
        }
        assertSolves(ComplexMatrix.builder(0, 0).build(), "precond=auto");
    }
}
