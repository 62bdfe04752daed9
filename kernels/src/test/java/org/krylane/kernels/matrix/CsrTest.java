package org.krylane.kernels.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
}
