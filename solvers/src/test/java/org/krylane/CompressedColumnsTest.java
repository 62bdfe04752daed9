package org.krylane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** New values for a matrix that was given by columns. */
class CompressedColumnsTest {
    /** [4 2; 1 5], with its second column backwards and its last entry in two parts. */
    private static final SparseMatrix SCATTERED =
            SparseMatrix.fromCsc(2, 2, new int[] {0, 2, 5}, new int[] {0, 1, 1, 0, 1}, new double[] {4, 1, 2, 2, 3});

    private static final double[] BY_COLUMNS = {4, 1, 2, 5};
    private static final SparseMatrix SORTED =
            SparseMatrix.fromCsc(2, 2, new int[] {0, 2, 4}, new int[] {0, 1, 0, 1}, BY_COLUMNS);

    @Test
    void valuesArriveInTheOrderOfTheColumns() {
        double[] values = {3, 1, 4, 7, 2, 99}; // [3 7; 1 6]
        double[] b = {17, 13};
        double[][] x = new double[2][2];
        try (Solver solver = Solver.builder(SCATTERED).build();
                Factorisation factors = Factorisation.of(SCATTERED)) {
            solver.updateFromCsc(values);
            assertThat(solver.solve(b, x[0]).notes()).noneMatch(note -> note.contains("order"));
            factors.factorFromCsc(values);
            factors.solve(b, x[1]);
            assertThat(factors.notes()).isEmpty();
        }
        assertThat(x[0]).containsExactly(new double[] {1, 2}, within(1e-7));
        assertThat(x[1]).containsExactly(new double[] {1, 2}, within(1e-14));
    }

    @Test
    void valuesThatMayMeanTheTransposeAreNotedAndSymmetricOnesAreNot() {
        double[] symmetric = {4, 1, 1, 5};
        try (Solver solver = Solver.builder(SORTED).build();
                Factorisation factors = Factorisation.of(SORTED)) {
            solver.update(BY_COLUMNS);
            factors.factor(BY_COLUMNS);
            assertThat(solver.solve(new double[] {1, 1}, new double[2]).notes())
                    .anyMatch(note -> note.contains("updateFromCsc"));
            assertThat(factors.notes()).singleElement().asString().contains("factorFromCsc");
            factors.factor(symmetric);
            assertThat(factors.notes()).isEmpty();
        }
    }

    @Test
    void theOtherFormIsRefusedWithTheCallToUse() {
        SparseMatrix byRows = SparseMatrix.fromCsr(2, 2, SORTED.rowStart(), SORTED.columnIndices(), SORTED.values());
        try (Solver solver = Solver.builder(SORTED).build();
                Factorisation factors = Factorisation.of(byRows)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> solver.updateFromCsr(BY_COLUMNS))
                    .withMessageContaining("call updateFromCsc");
            assertThatIllegalStateException()
                    .isThrownBy(() -> factors.factorFromCsc(BY_COLUMNS))
                    .withMessageContaining("call factorFromCsr");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.updateFromCsc(new double[3]))
                    .withMessageContaining("columns that were given hold 4");
        }
    }
}
