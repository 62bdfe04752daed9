package org.krylane.kernels.spmv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.krylane.kernels.Samples;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.team.Team;

class LayoutsTest {
    @Property(seed = "1")
    void multiplyScatteredRectangles(
            @ForAll @IntRange(min = 1, max = 2200) int rows, @ForAll @IntRange(min = 1, max = 900) int columns) {
        check(Samples.scattered(rows, columns, rows));
    }

    /** Rows of very different lengths meet in one group, and the first group is filled up. */
    @Property(seed = "5")
    void multiplyEmptyRowsBesideFullOnes(
            @ForAll @IntRange(min = 1, max = 40) int rows, @ForAll @IntRange(min = 1, max = 9) int every) {
        double[] values = Samples.vector(400, rows);
        check(Csr.assemble(Team.SERIAL, rows, 400, 1, (row, sum) -> {
            for (int column = 0; row % every == 0 && column < 400 - 3 * row; column++) {
                sum.add(column, values[column]);
            }
        }));
    }

    @Property(seed = "6")
    void multiplyFewerColumnsThanARunHas(
            @ForAll @IntRange(min = 1, max = 60) int rows, @ForAll @IntRange(min = 1, max = 5) int columns) {
        check(Csr.assemble(Team.SERIAL, rows, columns, 1, (row, sum) -> {
            for (int column = 0; column < columns; column++) {
                sum.add(column, row + 0.5 * column);
            }
        }));
    }

    @Property(seed = "2")
    void multiplyBlocks(@ForAll @IntRange(min = 1, max = 300) int nodes, @ForAll @IntRange(min = 2, max = 9) int size) {
        check(Samples.blocked(nodes, size, nodes));
    }

    @Property(seed = "3")
    void multiplyGrids(
            @ForAll @IntRange(min = 1, max = 21) int nx,
            @ForAll @IntRange(min = 1, max = 14) int ny,
            @ForAll @IntRange(min = 1, max = 12) int nz,
            @ForAll boolean symmetric) {
        check(Samples.grid(new Grid(nx, ny, nz), symmetric, nx).toCsr());
    }

    @Property(seed = "4")
    void multiplyLopsidedBands(
            @ForAll @IntRange(min = 1, max = 2500) int size, @ForAll @IntRange(min = 4, max = 1200) int far) {
        check(Samples.banded(size, far, -far, -3, 1, 2));
        check(Samples.banded(size, far, far));
    }

    @Test
    void constantCoefficientsAreReadFromCacheEvenAroundAnObstacle() {
        Grid grid = new Grid(30, 50, 41);
        Csr varied = Samples.grid(grid, true, 1).toCsr();
        Csr constant = varied.withValues(
                Arrays.stream(varied.value()).map(entry -> entry > 0 ? 6 : -1).toArray());
        IntPredicate solid = cell -> cell >= 9000 && cell < 9100;
        Csr cut = constant.filter((row, column) -> row == column || !(solid.test(row) || solid.test(column)));
        check(cut);
        assertThat(choose(cut).description()).isEqualTo("diagonals (7, symmetric, constant)");
        assertThat(choose(cut).bytes()).isLessThan(choose(varied).bytes() / 4);
        assertThat(choose(varied).bytes()).isEqualTo(4L * Double.BYTES * grid.cells());
    }

    @Test
    void oneEntryThatASampleMissesIsNotLost() {
        Csr a = Samples.grid(new Grid(20, 20, 20), true, 1).toCsr();
        for (int column : new int[] {4322, 77}) {
            Csr stray = Csr.assemble(Team.SERIAL, 8000, 8000, 1, (row, sum) -> {
                sum.add(1, a, row);
                sum.add(row == 4321 ? column : row, row == 4321 ? 0.5 : 0);
            });
            check(stray);
            assertThat(choose(stray).description()).doesNotContain("symmetric");
        }
    }

    @Test
    void structureDecidesTheLayout() {
        assertThat(choose(Samples.scattered(3000, 3000, 1)).description()).isEqualTo("grouped");
        assertThat(choose(Samples.blocked(500, 8, 1)).description()).isEqualTo(Simd.LANES > 2 ? "blocks" : "slices");
        assertThat(choose(Samples.blocked(1300, 3, 1)).description()).isEqualTo(Simd.LANES > 2 ? "blocks" : "grouped");
        Csr porous = Samples.grid(new Grid(64, 12, 12), true, 1).toCsr();
        int[] pores = IntStream.range(0, porous.rows())
                .filter(cell -> cell % 997 > cell / 997 * 7)
                .toArray();
        Csr renumbered = CsrAlgebra.select(Team.SERIAL, porous, pores, pores);
        check(renumbered);
        assertThat(choose(renumbered).description()).isEqualTo("slices");
    }

    private static Layout choose(Csr a) {
        return Layouts.choose(a, Diagonals.find(Team.SERIAL, a));
    }

    private static void check(Csr a) {
        double[] x = Samples.vector(a.columns(), 5);
        double[] expected = a.times(x);
        try (Team team = new Team(3)) {
            Diagonals diagonals = Diagonals.find(team, a);
            for (String name : Layouts.NAMES) {
                if (diagonals != null || !name.equals("diagonals")) {
                    assertThat(multiply(team, a, Layouts.named(name, a, diagonals), x))
                            .as(name)
                            .containsExactly(expected, within(1e-11));
                }
            }
            List<Function<SpmvKernels, Layout>> vectorised = List.of(
                    kernels -> new SliceLayout(kernels, a),
                    kernels -> new BlockLayout(kernels, a),
                    kernels -> new GroupedLayout(kernels, a),
                    kernels -> diagonals == null ? new CsrLayout(a) : new DiagonalLayout(kernels, diagonals));
            for (Function<SpmvKernels, Layout> layout : vectorised) {
                assertThat(multiply(team, a, layout.apply(new SimdSpmvKernels()), x))
                        .containsExactly(
                                multiply(Team.SERIAL, a, layout.apply(new ScalarSpmvKernels()), x), within(0.0));
            }
        }
    }

    private static double[] multiply(Team team, Csr a, Layout layout, double[] x) {
        double[] y = Samples.poisoned(a.rows());
        new Product(team, a, layout).multiply(x, y);
        return y;
    }

    @Test
    void aVeryLongVectorIsMultipliedAcrossItsAlignedStarts() {
        double[] diagonal = new Random(1).doubles((1 << 20) + 3).toArray();
        Csr a = Csr.ofDiagonal(diagonal);
        double[] y = new double[diagonal.length];
        Product.of(Team.SERIAL, a).multiply(diagonal, y);
        assertThat(Arrays.mismatch(y, a.times(diagonal))).isEqualTo(-1);
    }
}
