package org.krylane.kernels.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.krylane.kernels.Samples;
import org.krylane.kernels.team.Team;

class CsrTest {
    @Property(seed = "1")
    void algebraAgreesWithProductsOnVectors(
            @ForAll @IntRange(min = 1, max = 200) int rows, @ForAll @IntRange(min = 1, max = 200) int inner) {
        Csr a = Samples.scattered(rows, inner, 1);
        Csr b = Samples.scattered(inner, rows, 2);
        double[] x = Samples.vector(rows, 3);
        assertThat(CsrAlgebra.product(Team.SERIAL, a, b).times(x)).containsExactly(a.times(b.times(x)), within(1e-11));
        Csr sum = CsrAlgebra.sum(Team.SERIAL, 2, a, -1, b.transpose());
        for (int i = 0; i < rows; i++) {
            assertThat(sum.get(i, i % inner)).isEqualTo(2 * a.get(i, i % inner) - b.get(i % inner, i));
        }
    }

    @Property(seed = "2")
    void aPermutationMovesEveryEntry(@ForAll @IntRange(min = 1, max = 120) int size) {
        Csr sparse = Samples.scattered(size, size, 1);
        Csr a = CsrAlgebra.product(Team.SERIAL, sparse, sparse); // which has long rows too
        int[] rows = IntStream.range(0, size).map(i -> (i * 127 + 3) % size).toArray();
        int[] columns = IntStream.range(0, size).map(i -> i * 131 % size).toArray();
        Csr moved = CsrAlgebra.select(Team.SERIAL, a, rows, columns);
        assertThat(moved.nonzeros()).isEqualTo(a.nonzeros());
        for (int i = 0; i < size; i++) {
            int row = i;
            assertThat(IntStream.range(0, size)
                            .mapToDouble(j -> moved.get(row, j))
                            .toArray())
                    .isEqualTo(IntStream.of(columns)
                            .mapToDouble(j -> a.get(rows[row], j))
                            .toArray());
        }
    }

    @Test
    void aProbePassesRoundingErrorsInAnyUnitsAndNoLargerOne() {
        Csr plain = Samples.grid(new Grid(5, 4, 3), true, 1).toCsr();
        double[] units = IntStream.range(0, plain.rows())
                .mapToDouble(i -> Math.pow(10, i % 41 - 20))
                .toArray();
        Csr a = plain.scaled(units, null).scaled(null, units);
        assertThat(a.isSymmetric(0)).isFalse();
        assertThat(a.isSymmetricByProbe(1e-12)).isTrue();
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                double[] values = a.value().clone();
                values[k] *= 1 + 1e-9;
                assertThat(a.withValues(values).isSymmetricByProbe(1e-12)).isEqualTo(a.index()[k] == row);
            }
        }
    }

    @Test
    void oneChangedEntryEndsTheSymmetry() {
        Csr a = Samples.grid(new Grid(6, 5, 4), true, 1).toCsr();
        assertThat(a.isSymmetric(0)).isTrue();
        for (int k = 0; k < a.nonzeros(); k++) {
            double[] values = a.value().clone();
            values[k] = Math.nextUp(values[k]);
            Csr changed = a.withValues(values);
            boolean onDiagonal = a.find(a.index()[k], a.index()[k]) == k;
            assertThat(changed.isSymmetric(0)).isEqualTo(onDiagonal);
            assertThat(Diagonals.find(Team.SERIAL, changed).isSymmetric()).isEqualTo(onDiagonal);
            assertThat(changed.isSymmetric(1e-12)).isTrue();
        }
    }

    @Test
    void aGridIsFoundOnlyWhereNoLineWrapsAround() {
        Grid grid = new Grid(7, 5, 3);
        assertThat(Grid.find(
                        Diagonals.find(Team.SERIAL, Samples.grid(grid, false, 1).toCsr())))
                .isEqualTo(grid);
        assertThat(Grid.find(Diagonals.find(
                        Team.SERIAL, Samples.grid(new Grid(1, 6, 4), true, 1).toCsr())))
                .isEqualTo(new Grid(6, 4, 1));
        assertThat(Grid.find(Diagonals.find(Team.SERIAL, Samples.banded(105, 1, -35, -7, -1, 0, 1, 7, 35))))
                .isNull();
    }

    @Test
    void aMatrixWithOneEntryHasNoDiagonalsWhereverThatIs() {
        int n = 500;
        for (int row = 1; row < n; row++) {
            int[] start = new int[n + 1];
            Arrays.fill(start, row + 1, n + 1, 1);
            assertThat(Diagonals.find(Team.SERIAL, new Csr(n, n, start, new int[] {0}, new double[] {2})))
                    .isNull();
        }
    }
}
