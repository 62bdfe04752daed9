package org.krylane.complex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.krylane.Factorisation;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.complex.RandomSystem.Form;
import org.krylane.complex.RandomSystem.Load;
import org.krylane.complex.RandomSystem.Symmetry;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Seeds;

/** Complex systems of every symmetry, diagonal and unit, against exact answers. {@code -Dkrylane.cases=N} runs more. */
class RandomSystemsTest {
    private static final int CASES = Integer.getInteger("krylane.cases", 400);

    /** Beyond this, the oracle's own doubles say too little. */
    private static final double RESOLVED = 1e9;

    private static final List<String> NAMED = List.of(
            "precond=jacobi",
            "precond=ilu0 solver=bicgstab",
            "precond=none solver=gmres",
            "precond=ilut solver=gmres",
            "precond=ssor solver=fgmres basis=float",
            "precond=ilu0 solver=gmres gram-schmidt=modified");

    @Test
    void factorsAgreeWithTheOracle() {
        Seeds.forEach(CASES, seed -> {
            RandomSystem first = new RandomSystem(seed, 0);
            Factorisation.Kind kind = first.symmetry == Symmetry.GENERAL || seed % 5 == 0
                    ? Factorisation.Kind.LU
                    : Factorisation.Kind.AUTO;
            try (Factorisation factors = Factorisation.builder(first.a)
                    .kind(kind)
                    .precision(seed % 4 == 0 ? Factorisation.Precision.FLOAT : Factorisation.Precision.DOUBLE)
                    .analyse()) {
                factors.factor();
                check(first, factors);
                RandomSystem second = new RandomSystem(seed, 1);
                factors.factor(second.a.values());
                check(second, factors);
            }
        });
    }

    private static void check(RandomSystem system, Factorisation factors) {
        DenseOracle oracle = system.oracle;
        if (oracle.condition > RESOLVED) {
            return;
        }
        assertThat(factors.isSingular()).as("singular").isEqualTo(oracle.singular);
        if (oracle.singular) {
            return;
        }
        double allowed = 1e-14 * system.n * oracle.condition;
        for (Form form : Form.values()) {
            Load load = system.load(form);
            double[] x = new double[load.b().length];
            switch (form) {
                case PLAIN -> factors.solve(load.b(), x);
                case TRANSPOSED -> factors.solveTransposed(load.b(), x);
                case CONJUGATE_TRANSPOSED -> factors.solveConjugateTransposed(load.b(), x);
            }
            assertThat(load.error(x)).as("error, " + form).isLessThan(allowed);
        }
        double units = IntStream.range(0, system.n)
                .mapToDouble(i -> Math.log(system.rowUnits[i] * system.columnUnits[i]))
                .sum();
        double logarithm = factors.logDeterminant();
        double digits = (factors.isInFloats() ? 1e9 : 1e3) * allowed + 1e-14 * Math.abs(units);
        assertThat(logarithm).as("modulus").isCloseTo(oracle.logDeterminant + units, within(digits));
        assertThat(Math.IEEEremainder(factors.determinantPhase() - oracle.phase, 2 * Math.PI))
                .as("phase")
                .isCloseTo(0, within(digits));
        double[] diagonal = factors.inverseDiagonal();
        for (int i = 0; i < diagonal.length; i++) {
            assertThat(diagonal[i] * system.rowUnits[i / 2] * system.columnUnits[i / 2])
                    .as("inverse")
                    .isCloseTo(oracle.inverse[i / 2][i], within(1e3 * allowed * oracle.inverseNorm));
        }
    }

    @Test
    void theDefaultAndTheDirectSolverAgreeWithTheOracle() {
        Seeds.forEach(CASES, seed -> {
            RandomSystem first = new RandomSystem(seed, 0);
            try (Solver solver = Solver.builder(first.a)
                    .configure(Fixtures.options(seed % 2 == 0 ? "precond=auto" : "precond=direct"))
                    .build()) {
                check(first, solver, true);
                RandomSystem second = new RandomSystem(seed, 1);
                solver.update(second.a);
                check(second, solver, true);
            }
        });
    }

    @Test
    void aNamedIterationNeverCallsAWrongAnswerRight() {
        int[] converged = new int[1];
        Seeds.forEach(CASES, seed -> {
            RandomSystem system = new RandomSystem(seed, 0);
            try (Solver solver = Solver.builder(system.a)
                    .configure(Fixtures.options(NAMED.get((int) (seed % NAMED.size()))))
                    .maxIterations(200)
                    .build()) {
                converged[0] += check(system, solver, false);
            } catch (IllegalArgumentException refusal) {
                assertThat(refusal).hasMessageMatching(".*(diagonal|pivot).*");
            }
        });
        assertThat(converged[0]).isGreaterThanOrEqualTo(CASES / 2);
    }

    /** Returns how many solves have converged. */
    private static int check(RandomSystem system, Solver solver, boolean mustSolve) {
        DenseOracle oracle = system.oracle;
        int converged = 0;
        for (Form form : Form.values()) {
            Load load = system.load(form);
            double[] x = new double[load.b().length];
            SolveResult result = switch (form) {
                case PLAIN -> solver.solve(load.b(), x);
                case TRANSPOSED -> solver.solveTransposed(load.b(), x);
                case CONJUGATE_TRANSPOSED -> solver.solveConjugateTransposed(load.b(), x);
            };
            boolean solved = result.converged() || result.roundingLimited();
            converged += solved ? 1 : 0;
            assertThat(solved || !mustSolve || oracle.condition > RESOLVED)
                    .as(form + " " + oracle.singular + " " + result)
                    .isTrue();
            if (solved && !oracle.singular) {
                assertThat(load.error(x)).as(form + " " + result).isLessThan(1e-6 * oracle.condition);
            }
        }
        double[] b = oracle.singular ? system.outOfReach() : null;
        if (b != null) {
            SolveResult result = solver.solve(b, new double[b.length]);
            assertThat(result.converged()).as("out of reach: " + result).isFalse();
        }
        return converged;
    }
}
