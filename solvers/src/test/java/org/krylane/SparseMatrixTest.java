package org.krylane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Map;
import org.junit.jupiter.api.Test;

class SparseMatrixTest {
    @Test
    void columnsAreSortedRepeatsSummedAndZerosKept() {
        SparseMatrix a = SparseMatrix.fromCsr(
                2, 3, new int[] {0, 4, 5}, new int[] {2, 0, 2, 1, 1, 9}, new double[] {1, 2, 3, 0, 5, 9});
        assertThat(a.rowStart()).containsExactly(0, 3, 4);
        assertThat(a.columnIndices()).containsExactly(0, 1, 2, 1);
        assertThat(a.values()).containsExactly(2, 0, 4, 5);
        double[] y = new double[2];
        a.apply(new double[] {1, 10, 100}, y);
        assertThat(y).containsExactly(402, 50);
    }

    @Test
    void theCallersArraysAreCopied() {
        double[] values = {4};
        SparseMatrix a = SparseMatrix.fromCsr(1, 1, new int[] {0, 1}, new int[] {0}, values);
        values[0] = 5;
        a.values()[0] = 6;
        assertThat(a.get(0, 0)).isEqualTo(4);
    }

    @Test
    void rowsTimesColumnsMayPassTwoToThe31() {
        SparseMatrix a = SparseMatrix.builder(100_000, 100_000)
                .add(99_999, 99_998, 1)
                .add(0, 99_999, 2)
                .add(99_999, 99_998, 3)
                .build();
        assertThat(a.nonzeros()).isEqualTo(2);
        assertThat(a.get(99_999, 99_998)).isEqualTo(4);
    }

    @Test
    void badArraysAreRefusedWithThePlace() {
        Map<String, Runnable> cases = Map.of(
                "NaN at row 1, column 0",
                        () -> SparseMatrix.fromCsr(2, 2, new int[] {0, 0, 1}, new int[] {0}, new double[] {Double.NaN}),
                "row 0, column 2 (counting from 0) is outside",
                        () -> SparseMatrix.builder(2, 2).add(0, 2, 1),
                "Infinity at row 0, column 0",
                        () -> SparseMatrix.builder(1, 1)
                                .add(0, 0, 1e308)
                                .add(0, 0, 1e308)
                                .build(),
                "indices start at 0",
                        () -> SparseMatrix.fromCsr(1, 1, new int[] {1, 2}, new int[] {1}, new double[] {1}),
                "decreases after row 1",
                        () -> SparseMatrix.fromCsr(2, 2, new int[] {0, 1, 0}, new int[1], new double[1]),
                "hold only 1 entries", () -> SparseMatrix.fromCsr(1, 2, new int[] {0, 2}, new int[2], new double[1]),
                "2 rows need 3", () -> SparseMatrix.fromCsr(2, 2, new int[2], new int[0], new double[0]),
                "-1 rows", () -> SparseMatrix.builder(-1, 2));
        cases.forEach((message, action) ->
                assertThatIllegalArgumentException().isThrownBy(action::run).withMessageContaining(message));
    }
}
