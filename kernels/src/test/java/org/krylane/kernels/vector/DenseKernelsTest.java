package org.krylane.kernels.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.krylane.kernels.Samples;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.team.Team;

class DenseKernelsTest {
    private static final DenseKernels TWIN = new ScalarDenseKernels();
    private static final DenseKernels SIMD = new SimdDenseKernels();

    @Property(seed = "1", tries = 200)
    void agreeWithTheirTwinsAtEveryOffsetAndTail(
            @ForAll @IntRange(max = 3) int from, @ForAll @IntRange(max = 49) int length) {
        int to = from + length;
        double[][] v =
                IntStream.range(0, 6).mapToObj(k -> Samples.vector(60, k)).toArray(double[][]::new);
        List<BiConsumer<DenseKernels, double[]>> updates = List.of(
                (kernels, out) -> kernels.combine(0.3, v[0], -1.7, v[1], out, from, to),
                (kernels, out) -> kernels.combine(0.3, v[0], 1, out, out, from, to),
                (kernels, out) -> kernels.step(0.3, v[0], v[1], out, v[2].clone(), from, to),
                (kernels, out) -> kernels.step(0.3, out, v[1], v[2].clone(), out, from, to),
                (kernels, out) -> kernels.multiply(v[0], v[1], out, from, to),
                (kernels, out) -> kernels.axpy4(v[5], v, 1, 0.5, out, from, to));
        for (BiConsumer<DenseKernels, double[]> update : updates) {
            double[] expected = Samples.vector(60, 9);
            double[] actual = expected.clone();
            update.accept(TWIN, expected);
            update.accept(SIMD, actual);
            assertThat(actual).containsExactly(expected);
        }
        assertThat(sums(SIMD, v, from, to)).containsExactly(sums(TWIN, v, from, to));
        assertThat(SIMD.dot(v[0], v[1], from, to))
                .isCloseTo(
                        IntStream.range(from, to)
                                .mapToDouble(i -> v[0][i] * v[1][i])
                                .sum(),
                        within(1e-14));
    }

    private static double[] sums(DenseKernels kernels, double[][] v, int from, int to) {
        double[] sums = new double[12];
        kernels.dot4(v, 1, v[0], sums, 0, from, to);
        kernels.scaledNorms(v[0], v[1], v[2], v[3], sums, 4, from, to);
        sums[8] = kernels.dot(v[0], v[1], from, to);
        sums[9] = kernels.dots(v[0], v[1], v[2], sums, 10, from, to);
        sums[11] = kernels.step(0.3, v[0], v[1], v[2].clone(), v[3].clone(), from, to);
        return sums;
    }

    @Test
    void scaledNormsAreThoseOfTheQuotients() {
        double[] s =
                IntStream.range(0, 23).mapToDouble(i -> i % 2 == 0 ? 2 : -4).toArray();
        double[] r = IntStream.range(0, 23).mapToDouble(i -> i * s[i]).toArray();
        double[] x = new double[23];
        x[5] = -30;
        double[] norms = new double[5];
        DenseKernels.BEST.scaledNorms(r, s, x, s, norms, 1, 1, 22);
        assertThat(norms).containsExactly(0, 21 * 22 * 43 / 6.0, 21, 21, 30);
    }

    @Test
    void theForcedWidthIsInUse() {
        assertThat(Simd.LANES * Double.SIZE)
                .isEqualTo(Integer.getInteger(Simd.WIDTH_PROPERTY, Simd.LANES * Double.SIZE));
        assertThat(((TieredDenseKernels) DenseKernels.BEST).pick(0)).isInstanceOf(SimdDenseKernels.class);
    }

    @Test
    void aSumHasTheSameBitsOnAnyTeamBeforeAndAfterCompilation() {
        double[] x = Samples.vector(100_003, 1);
        double[] y = Samples.vector(100_003, 2);
        double first = new Space(Team.SERIAL, x.length).dot(x, y);
        assertThat(first)
                .isCloseTo(
                        IntStream.range(0, x.length)
                                .mapToDouble(i -> x[i] * y[i])
                                .sum(),
                        within(1e-11));
        for (int threads : new int[] {2, 3, 7}) {
            try (Team team = new Team(threads)) {
                Space space = new Space(team, x.length);
                assertThat(IntStream.range(0, 40).mapToDouble(run -> space.dot(x, y)))
                        .containsOnly(first);
            }
        }
    }

    @Property(seed = "2")
    void aBasisProjectsAndAccumulatesAnyNumberOfVectors(@ForAll @IntRange(min = 1, max = 11) int count) {
        Space space = new Space(Team.SERIAL, 2500);
        Basis basis = Basis.of(space, 12);
        double[] w = Samples.vector(2500, 99);
        double[] weights = Samples.vector(count, 98);
        double[] expected = Arrays.stream(w).map(value -> 0.5 * value).toArray();
        for (int k = 0; k < count; k++) {
            space.copy(Samples.vector(2500, k), basis.vector(k));
            space.axpy(weights[k], basis.vector(k), expected);
        }
        double[] dots = new double[count];
        assertThat(basis.project(count, w, dots)).isEqualTo(space.dot(w, w));
        for (int k = 0; k < count; k++) {
            assertThat(dots[k]).isCloseTo(TWIN.dot(basis.vector(k), w, 0, w.length), within(1e-11));
        }
        assertThat(basis.accumulate(count, weights, 0.5, w)).isEqualTo(space.dot(expected, expected));
        assertThat(w).containsExactly(expected);
    }

    @Property(seed = "7", tries = 200)
    void theLargestMagnitudeIsFoundInAnyPlace(
            @ForAll @IntRange(min = 1, max = 70) int length, @ForAll @IntRange(max = 69) int place) {
        for (double peak : new double[] {-5, Double.NEGATIVE_INFINITY, Double.NaN}) {
            double[] x = Samples.vector(length + 2, length);
            x[0] = 9;
            x[length + 1] = 9;
            x[1 + place % length] = peak;
            assertThat(new double[] {TWIN.largest(x, 1, length + 1), SIMD.largest(x, 1, length + 1)})
                    .containsExactly(Math.abs(peak), Math.abs(peak));
        }
    }
}
