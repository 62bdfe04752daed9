package org.krylane.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.krylane.Factorisation;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.testing.Fixtures;

class SelectedInverseTest {
    /** The inverse by a refined solve for each row. */
    private static double[][] inverse(Factorisation factors, int size) {
        double[][] rows = new double[size][size];
        for (int i = 0; i < size; i++) {
            rows[i][i] = 1;
        }
        factors.solveTransposed(rows, rows);
        return rows;
    }

    @ParameterizedTest
    @EnumSource
    void theEntriesAreThoseOfTheWholeInverse(Specimens specimen) {
        SparseMatrix a = specimen.matrix(10);
        try (Factorisation factors = Factorisation.builder(a).threads(2).analyse()) {
            for (double scale : new double[] {1, -3}) {
                factors.factor(Fixtures.scaled(a, scale, 0));
                double[] diagonal = factors.inverseDiagonal();
                SparseMatrix entries = factors.inverseOnPattern();
                double[][] whole = inverse(factors, a.rows());
                assertThat(entries.nonzeros()).isEqualTo(a.nonzeros());
                Fixtures.forEach(
                        a, (i, j, value) -> assertThat(entries.get(i, j)).isCloseTo(whole[i][j], within(1e-11)));
                for (int i = 0; i < diagonal.length; i++) {
                    assertThat(diagonal[i]).isCloseTo(whole[i][i], within(1e-11));
                }
            }
        }
    }

    /** Without this, the last resort could hide a fault in the recurrences. */
    @ParameterizedTest
    @EnumSource
    void theRecurrencesPassTheirOwnCheck(Specimens specimen) {
        Csr a = StoredMatrix.csrOf(specimen.matrix(14));
        SparseFactors.Request request =
                new SparseFactors.Request("auto", true, Precision.DOUBLE, true, (entries, work) -> {});
        try (Team team = new Team(2)) {
            SparseFactors factors = new SparseFactors(
                            "direct", team, a, a.isSymmetric(0) ? Pivoting.SYMMETRIC : Pivoting.ROWS, request)
                    .factor(a);
            Csr g = a.withValues(new double[a.nonzeros()]);
            factors.invert(g);
            assertThat(new SelectedInverse(team, a, a.transpose()).isInverse(a, g))
                    .isTrue();
        }
    }

    /** The inverse of tridiag(-1, 2, -1) has i (n + 1 - i) / (n + 1) on its diagonal. */
    @Test
    void aLongChainHasItsGreensFunction() {
        int n = 100_000;
        SparseMatrix.Builder builder = SparseMatrix.builder(n, n).add(0, 0, 2);
        for (int i = 1; i < n; i++) {
            builder.add(i, i, 2).add(i, i - 1, -1).add(i - 1, i, -1);
        }
        try (Factorisation factors = Factorisation.of(builder.build())) {
            double[] diagonal = factors.inverseDiagonal();
            for (int i = 1; i <= n; i++) {
                assertThat(diagonal[i - 1] * (n + 1) / i / (n + 1 - i)).isCloseTo(1, within(1e-6));
            }
        }
    }

    /** The first entry looks like a fine pivot in these units, but the inverse has next to nothing in its place. */
    @Test
    void anEntryThatCancelsIsStillRight() {
        try (Factorisation factors = Factorisation.of(Fixtures.dense(new double[] {1, 1}, new double[] {1, 1e-20}))) {
            assertThat(factors.inverseDiagonal()[0] / -1e-20).isCloseTo(1, within(1e-12));
        }
    }

    @Test
    void aSingularMatrixIsRefused() {
        try (Factorisation factors = Factorisation.of(Fixtures.dense(new double[] {1, 2}, new double[] {2, 4}))) {
            assertThatIllegalStateException()
                    .isThrownBy(factors::inverseDiagonal)
                    .withMessageContaining("singular");
        }
    }

    /** The first entry of the inverse is 1 / d less itself, in any scaling that makes d a pivot. */
    @Test
    void anEntryThatCancelsIsFoundByASolve() {
        double d = 4.111527593676849E-9;
        double link = -0.01799780217662601;
        SparseMatrix a = SparseMatrix.builder(2, 2)
                .add(0, 0, d)
                .add(0, 1, link)
                .add(1, 0, link)
                .add(1, 1, 0)
                .build();
        try (Factorisation factors = Factorisation.builder(a).ordering("nd").analyse()) {
            factors.factor();
            assertThat(factors.inverseDiagonal()).containsExactly(new double[] {0, -d / link / link}, within(1e-18));
        }
    }

    @Test
    void anEntryThatIsTooSmallToSpoilTheSymmetryStillHasItsOwnInverse() {
        try (Factorisation factors = Factorisation.of(Fixtures.dense(new double[] {2, 0}, new double[] {8e-20, 4}))) {
            assertThat(factors.kind()).isEqualTo(Factorisation.Kind.LDLT);
            assertThat(factors.inverseOnPattern().get(1, 0)).isCloseTo(-1e-20, within(1e-35));
        }
    }
}
