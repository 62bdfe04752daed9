package org.krylane.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.krylane.Factorisation;
import org.krylane.SparseMatrix;
import org.krylane.testing.Fixtures;

/** The ways to solve with factors. Nothing is refined here, since that would hide a wrong sweep. */
class SweepsTest {
    private static Factorisation unchecked(SparseMatrix a, int threads) {
        Factorisation factors =
                Factorisation.builder(a).checkAnswers(false).threads(threads).analyse();
        factors.factor();
        return factors;
    }

    @ParameterizedTest
    @EnumSource
    void manyRightHandSidesAreSolvedTogether(Specimens specimen) {
        SparseMatrix a = specimen.matrix(11);
        try (Factorisation factors = unchecked(a, 2)) {
            for (int count : new int[] {2, 3, 8, 37}) {
                double[][] x = new double[count][];
                double[][] y = new double[count][];
                for (int v = 0; v < count; v++) {
                    x[v] = Fixtures.times(a, Fixtures.random(a.rows(), v));
                    y[v] = Fixtures.times(a.transpose(), Fixtures.random(a.rows(), v));
                }
                factors.solve(x, x);
                factors.solveTransposed(y, y);
                for (int v = 0; v < count; v++) {
                    assertThat(x[v]).containsExactly(Fixtures.random(a.rows(), v), within(1e-9));
                    assertThat(y[v]).containsExactly(Fixtures.random(a.rows(), v), within(1e-9));
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aColumnOfTheMatrixGivesAUnitVector(Specimens specimen) {
        SparseMatrix a = specimen.matrix(11);
        double[] x = new double[a.rows()];
        try (Factorisation factors = unchecked(a, 1)) {
            for (int j = 0; j < x.length; j += 97) {
                double[] unit = new double[x.length];
                unit[j] = 1;
                factors.solve(Fixtures.times(a, unit), x);
                assertThat(x).containsExactly(unit, within(1e-10));
                factors.solveTransposed(Fixtures.times(a.transpose(), unit), x);
                assertThat(x).containsExactly(unit, within(1e-10));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"DEFINITE", "SADDLE", "CONVECTION"})
    void aLargeSolveHasTheSameBitsOnAnyNumberOfThreads(Specimens specimen) {
        SparseMatrix a = specimen.matrix(24);
        double[] exact = Fixtures.random(a.rows(), 1);
        double[][] x = new double[3][a.rows()];
        for (int threads = 1; threads <= x.length; threads++) {
            try (Factorisation factors = unchecked(a, threads)) {
                factors.solve(Fixtures.times(a, exact), x[threads - 1]);
            }
        }
        assertThat(x[0])
                .containsExactly(exact, within(1e-8))
                .containsExactly(x[1])
                .containsExactly(x[2]);
    }
}
