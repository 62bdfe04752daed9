package org.krylane.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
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
import org.krylane.io.MatrixFiles;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

/** Regular systems whose answers are well determined, though their scales or their pivots suggest otherwise. */
class HardSystemsTest {
    private static final double SIX_DIGITS = 1e-6;

    /** The default solver, the direct one and a factorisation must all give each unknown to a share of its own size. */
    private static void assertSolved(SparseMatrix a, double[] b, double[] exact) {
        for (String options : List.of("", "precond=direct")) {
            double[] x = new double[b.length];
            SolveResult result = Fixtures.solve(a, b, x, Solver.builder(a).configure(Fixtures.options(options)));
            assertThat(result.converged()).as(options + " " + result).isTrue();
            assertThat(error(x, exact)).as(options + " " + result).isLessThan(SIX_DIGITS);
        }
        try (Factorisation factors = Factorisation.of(a)) {
            double[] x = new double[b.length];
            factors.solve(b, x);
            assertThat(error(x, exact)).isLessThan(1e-9);
            assertThat(factors.isSingular()).isFalse();
        }
    }

    private static void assertSolved(SparseMatrix a, double[] exact) {
        assertSolved(a, Fixtures.times(a, exact), exact);
    }

    private static double error(double[] x, double[] exact) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> Math.abs(x[i] / exact[i] - 1))
                .max()
                .orElseThrow();
    }

    private static double[] nearOne(int size) {
        return new Random(size).doubles(size, 1, 2).toArray();
    }

    private static void link(SparseMatrix.Builder builder, int i, int j, double value) {
        builder.add(i, j, value).add(j, i, value);
    }

    private static void assertInertia(SparseMatrix a, int positive, int negative) {
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.inertia()).isEqualTo(new Inertia(positive, negative, 0));
            assertThat(factors.determinantSign()).isEqualTo(negative % 2 == 0 ? 1 : -1);
        }
    }

    /**
     * [D A'; A -delta I], where D is about mu for the basic variables and 1 / mu for the others. The programme is
     * degenerate, since it has fewer basic variables than constraints. A late step moves the variables by about mu.
     */
    @ParameterizedTest
    @CsvSource({"5, 2, 1, 1e-9, 0", "48, 24, 15, 1e-8, 0", "48, 24, 15, 1e-11, 0", "180, 80, 50, 1e-8, 1e-9"})
    void aLateInteriorPointStep(int variables, int constraints, int basic, double mu, double delta) {
        for (int seed = 0; seed < 5; seed++) {
            Random random = new Random(seed);
            int size = variables + constraints;
            SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
            for (int j = 0; j < variables; j++) {
                builder.add(j, j, random.nextDouble(0.5, 4) * (j < basic ? mu : 1 / mu));
                link(builder, j, variables + j % constraints, 3);
                link(builder, j, variables + random.nextInt(constraints), random.nextDouble(-1, 1));
                link(builder, j, variables + random.nextInt(constraints), random.nextDouble(-1, 1));
            }
            for (int i = variables; i < size && delta > 0; i++) {
                builder.add(i, i, -delta);
            }
            double[] exact = nearOne(size);
            IntStream.range(0, variables).forEach(j -> exact[j] *= mu);
            SparseMatrix a = builder.build();
            assertSolved(a, exact);
            assertInertia(a, variables, constraints);
        }
    }

    /** One basic variable stands in all the constraints, each of which has a slack at its bound. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 40})
    void anInteriorPointStepAtADegenerateVertex(int constraints) {
        double mu = 0x1p-27;
        int size = 2 * constraints + 1;
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size).add(0, 0, mu);
        for (int i = 1; i <= constraints; i++) {
            builder.add(i, i, 1 / mu);
            link(builder, constraints + i, 0, 1);
            link(builder, constraints + i, i, 1);
        }
        double[] exact = nearOne(size);
        IntStream.rangeClosed(0, constraints).forEach(j -> exact[j] *= mu);
        assertSolved(builder.build(), exact);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e4, 1e8, 1e12, 1e15})
    void aBarrierInsideAConstraintIsNoPenalty(double barrier) {
        SparseMatrix a = Fixtures.dense(new double[] {barrier, 1}, new double[] {1, 0});
        assertSolved(a, new double[] {1, 1}, new double[] {1, 1 - barrier});
        assertInertia(a, 1, 1);
    }

    /** A cyclic shift plus a diagonal below a half has a condition below 3. Pivots on that diagonal compound. */
    @ParameterizedTest
    @ValueSource(ints = {60, 128, 3000})
    void aRingWithAWeakDiagonal(int size) {
        Random random = new Random(size);
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int i = 0; i < size; i++) {
            builder.add(i, i, random.nextDouble(0.15, 0.5)).add(i, (i + 1) % size, -1);
        }
        SparseMatrix a = builder.build();
        assertSolved(a, nearOne(size));
        try (Factorisation factors = Factorisation.of(a)) {
            // The determinant is the product of the diagonal, which is negligible, less 1.
            assertThat(factors.determinantSign()).isEqualTo(-1);
            assertThat(factors.logDeterminant()).isCloseTo(0, within(1e-10));
        }
    }

    /** x(k + 1) = G x(k) round an orbit. One mode of G grows, and partial pivoting follows it. */
    @ParameterizedTest
    @ValueSource(ints = {250, 2000})
    void multipleShootingForAPeriodicOrbit(int intervals) {
        int size = 2 * intervals;
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int i = 0; i < size; i++) {
            int previous = (i + size - 2) % size;
            builder.add(i, i, 1).add(i, previous, -0.97).add(i, previous ^ 1, -0.35);
        }
        SparseMatrix a = builder.build();
        assertSolved(a, nearOne(size));
        try (Factorisation factors = Factorisation.of(a)) {
            // The determinant is (1 - 1.32^intervals) (1 - 0.62^intervals).
            assertThat(factors.determinantSign()).isEqualTo(-1);
            assertThat(factors.logDeterminant()).isCloseTo(intervals * Math.log(1.32), within(1e-8));
        }
    }

    /** [I W A; A' W 0] for observations that can be met exactly, so the residuals are 0 and the parameters 1. */
    @ParameterizedTest
    @ValueSource(doubles = {1e6, 1e9})
    void leastSquaresWithSomeHeavyObservations(double weight) {
        int parameters = 500;
        int observations = 3 * parameters;
        int size = observations + parameters;
        Random random = new Random(3);
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int i = 0; i < observations; i++) {
            builder.add(i, i, 1);
            for (int k = 0; k < 3; k++) {
                double entry = (random.nextBoolean() ? 1 : -1) * random.nextInt(1, 33) / 16.0;
                link(builder, i, observations + (i / 3 + k) % parameters, i % 20 == 0 ? weight * entry : entry);
            }
        }
        SparseMatrix a = builder.build();
        double[] exact = new double[size];
        Arrays.fill(exact, observations, size, 1);
        double[] b = Fixtures.times(a, exact); // which rounds nothing
        double[] x = new double[size];
        try (Factorisation factors = Factorisation.of(a)) {
            factors.solve(b, x);
            assertThat(Arrays.copyOfRange(x, observations, size))
                    .containsExactly(Arrays.copyOfRange(exact, observations, size), within(1e-10));
            assertThat(x).containsExactly(exact, within(SIX_DIGITS));
        }
        assertInertia(a, observations, parameters);
    }

    /** Without its diagonal the matrix is [0 B; B' 0], with B = [2 1/4; -3/4 1/2], whose determinant is 19/16. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-13, 1e-17, -1e-17, 1e-100, 1e-300})
    void aTinyDiagonalIsNoDifferentFromAZero(double dust) {
        SparseMatrix a = Fixtures.dense(
                new double[] {dust, 0.25, 2, 0},
                new double[] {0.25, 0, 0, 0.5},
                new double[] {2, 0, 0, -0.75},
                new double[] {0, 0.5, -0.75, dust});
        double[] exact = {5, -1, 2, 7};
        assertSolved(a, exact);
        assertInertia(a, 2, 2);
        for (Factorisation.Kind kind : List.of(Factorisation.Kind.LDLT, Factorisation.Kind.LU)) {
            try (Factorisation factors = Factorisation.builder(a).kind(kind).analyse()) {
                factors.factor();
                double[] x = Fixtures.times(a, exact);
                factors.solve(x, x);
                assertThat(x).containsExactly(exact, within(1e-13));
                assertThat(factors.logDeterminant()).isCloseTo(2 * Math.log(19.0 / 16), within(1e-12));
            }
        }
    }

    /** Links of s and 1 alternate, so every eigenvalue has a magnitude from s - 1 to s + 1, at any length. */
    @ParameterizedTest
    @CsvSource({"2, 2400", "3, 1500", "1.5, 12000"})
    void aLongChainWithAZeroDiagonal(double strong, int size) {
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int i = 0; i + 1 < size; i++) {
            link(builder, i, i + 1, i % 2 == 0 ? strong : 1);
        }
        SparseMatrix a = builder.build();
        assertSolved(a, nearOne(size));
        assertInertia(a, size / 2, size / 2);
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.logDeterminant()).isCloseTo(size * Math.log(strong), within(1e-7));
        }
    }

    /** Some of its diagonal entries are below 1e-10, and its condition is about 6e8. */
    @Test
    void theJacobianOfTheEuropeanGrid() throws IOException {
        SparseMatrix a = MatrixFiles.readMatrix(Needs.data("power/pegase9241.mtx.gz"));
        double[] exact = nearOne(a.rows());
        double[] x = new double[a.rows()];
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.isSingular()).isFalse();
            factors.solve(Fixtures.times(a, exact), x);
            assertThat(error(x, exact)).isLessThan(SIX_DIGITS);
            factors.solveTransposed(Fixtures.times(a.transpose(), exact), x);
            assertThat(error(x, exact)).isLessThan(SIX_DIGITS);
        }
        Fixtures.converge(a, "");
    }
}
