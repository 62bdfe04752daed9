package org.krylane.kernels.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.kernels.Samples;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Multivector;

class SlicesTest {
    private static float[] floats(int count, Random random) {
        float[] values = new float[count];
        IntStream.range(0, count).forEach(i -> values[i] = random.nextFloat(-1, 1));
        return values;
    }

    /** Rows of uneven lengths within a band, with a dominant diagonal. */
    private static Csr banded(int size) {
        Random random = new Random(size);
        Csr half = Csr.assemble(Team.SERIAL, size, size, 6L * size, (row, sum) -> {
            sum.add(row, 10);
            for (int k = random.nextInt(4, 8); k > 0 && row > 0; k--) {
                sum.add(random.nextInt(Math.max(0, row - 300), row), -random.nextDouble());
            }
        });
        return CsrAlgebra.sum(Team.SERIAL, 1, half, 1, half.transpose());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theKernelsHaveTheBitsOfTheirTwins(boolean backwards) {
        Random random = new Random(1);
        int places = 5 * Slices.WIDTH;
        Slices t = Slices.of(random.ints(places, 0, 6).toArray(), 0, backwards);
        IntStream.range(0, t.index().length).forEach(k -> t.index()[k] = random.nextInt(places));
        System.arraycopy(floats(t.value().length, random), 0, t.value(), 0, t.value().length);
        float[] b = floats(Multivector.WIDTH * places, random);
        float[] x = floats(b.length, random);
        float[] scale = floats(places, random);
        float[][][] out = new float[2][4][b.length];
        for (int k = 0; k < 2; k++) {
            SliceKernels kernels = k == 0 ? SliceKernels.BEST : new ScalarSliceKernels();
            kernels.subtract(t, 1, 5, b, x, out[k][0]);
            kernels.relax(t, 1, 5, b, x, scale, out[k][1]);
            kernels.relaxEach(t, 1, 5, b, x, null, out[k][2]);
            kernels.relaxEach(t, 1, 5, b, x, scale, out[k][3]);
        }
        assertThat(out[0]).isDeepEqualTo(out[1]);
    }

    /** With P = I, restricting gives the residual, and prolonging the exact error leaves nothing to smooth. */
    @ParameterizedTest
    @ValueSource(ints = {3001, 30_000})
    void aSweepLeavesItsTrueResidualAndKeepsTheSolution(int size) {
        Csr a = banded(size);
        Csr identity =
                Csr.ofDiagonal(IntStream.range(0, size).mapToDouble(i -> 1).toArray());
        double[] exact = Samples.vector(size, 1);
        double[] b = a.times(exact);
        double[][] x = new double[2][size];
        for (int threads = 1; threads <= 2; threads++) {
            try (Team team = new Team(threads)) {
                SliceSmoother smoother = new SliceSmoother(team, SlicedMatrix.of(team, a, 0.125), false);
                SliceVectors coarse = SliceVectors.natural(team, size, false);
                SliceTransfer transfer = new SliceTransfer(smoother, identity, identity, coarse);
                double[] first = new double[size];
                double[] r = new double[size];
                smoother.vectors().loadRhs(b);
                smoother.descend();
                smoother.vectors().storeIterate(0.125, first);
                transfer.restrict();
                coarse.storeRhs(r);
                assertThat(r)
                        .containsExactly(
                                IntStream.range(0, size)
                                        .mapToDouble(i -> b[i] - a.dot(i, first))
                                        .toArray(),
                                within(1e-4));
                coarse.loadIterate(
                        8,
                        IntStream.range(0, size)
                                .mapToDouble(i -> exact[i] - first[i])
                                .toArray());
                transfer.prolong();
                smoother.ascend();
                smoother.vectors().storeIterate(0.125, x[threads - 1]);
            }
        }
        assertThat(x[0]).containsExactly(exact, within(1e-5)).containsExactly(x[1]);
    }

    @Test
    void aHubIsNotSliced() {
        int size = 5000;
        Csr half = Csr.assemble(Team.SERIAL, size, size, 2L * size, (row, sum) -> {
            sum.add(row, 1);
            sum.add(0, -1e-4);
        });
        assertThat(SlicedMatrix.of(Team.SERIAL, CsrAlgebra.sum(Team.SERIAL, 1, half, 1, half.transpose()), 1))
                .isNull();
    }
}
