package org.krylane.kernels.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.krylane.kernels.Samples;

class LinkKernelsTest {
    private static final List<LinkKernels> TWINS = List.of(new ScalarLinkKernels(), new SimdLinkKernels());

    @Property(seed = "1")
    void theLinksOfALineAreItsRowsWithoutTheDiagonal(
            @ForAll @IntRange(min = 1, max = 35) int nx,
            @ForAll @IntRange(min = 1, max = 4) int ny,
            @ForAll @IntRange(min = 1, max = 4) int nz,
            @ForAll boolean symmetric) {
        GridMatrix a = Samples.grid(new Grid(nx, ny, nz), symmetric, nx);
        double[] rowSums = a.toCsr()
                .times(IntStream.range(0, nx * ny * nz).mapToDouble(cell -> 1).toArray());
        double[] sums = Samples.poisoned(nx);
        for (int line = 0; line < ny * nz; line++) {
            a.linksOfLine(line, sums);
            for (int x = 0, cell = line * nx; x < nx; x++, cell++) {
                assertThat(sums[x]).isCloseTo(rowSums[cell] - a.centre()[cell], within(1e-14));
            }
        }
    }

    @Property(seed = "2")
    void oneOddLinkIsFoundWhereverItLies(
            @ForAll @IntRange(min = 1, max = 35) int nx, @ForAll @IntRange(max = 34) int place) {
        GridMatrix a = Samples.grid(new Grid(nx, 2, 1), false, nx);
        int cell = place % nx;
        check(a, false, false);
        a.centre()[cell + nx] = 1000;
        check(a, true, false);
        a.centre()[cell + nx] = 6;
        a.above()[1][cell] = -1;
        a.below()[1][cell] = 0.01;
        check(a, false, true);
    }

    /** Weighs the links between the two lines. */
    private static void check(GridMatrix a, boolean weak, boolean positive) {
        int nx = a.grid().nx();
        double sum = IntStream.range(0, nx)
                .mapToDouble(cell -> a.next(1, cell) + a.previous(1, cell + nx))
                .sum();
        for (LinkKernels kernels : TWINS) {
            LinkKernels.Weights weights = new LinkKernels.Weights();
            kernels.weigh(a, 1, 0.01, weights, 0, nx);
            assertThat(weights.sum()).isCloseTo(-sum / 2, within(1e-13));
            assertThat(weights.weak).isEqualTo(weak);
            assertThat(weights.positive).isEqualTo(positive);
        }
    }
}
