package org.krylane.kernels.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.krylane.kernels.team.Team;

class ColumnAlgebraTest {
    private static final Random RANDOM = new Random(5);

    static List<double[]> random(int columns, int rows) {
        return IntStream.range(0, columns)
                .mapToObj(j -> RANDOM.doubles(rows, -1, 1).toArray())
                .toList();
    }

    static double dot(double[] x, double[] y) {
        return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
    }

    static double[] combination(List<double[]> v, double[] c) {
        return IntStream.range(0, v.getFirst().length)
                .mapToDouble(row -> IntStream.range(0, v.size())
                        .mapToDouble(i -> c[i] * v.get(i)[row])
                        .sum())
                .toArray();
    }

    @Test
    void productsAgreeWithPlainLoopsAtEveryTailAndShape() {
        ColumnAlgebra algebra = new ColumnAlgebra(Team.SERIAL);
        for (int rows : IntStream.concat(IntStream.range(0, 20), IntStream.of(511, 513, 9001))
                .toArray()) {
            List<double[]> v = random(1 + rows % 9, rows);
            List<double[]> w = random(1 + rows % 5, rows);
            double[][] dots = algebra.dots(v, w);
            double[][] product = algebra.times(v, dots);
            for (int j = 0; j < w.size(); j++) {
                for (int i = 0; i < v.size(); i++) {
                    assertThat(dots[j][i]).isCloseTo(dot(v.get(i), w.get(j)), within(1e-12));
                }
                assertThat(product[j]).containsExactly(combination(v, dots[j]), within(1e-12));
            }
        }
    }

    @Test
    void theVectorKernelsAgreeWithTheirTwins() {
        double[][] v = random(5, 100).toArray(double[][]::new);
        double[] c = RANDOM.doubles(9).toArray();
        for (int to = 3; to < 40; to++) {
            double[][] packed = {random(1, 1024).getFirst(), null};
            packed[1] = packed[0].clone();
            double[][] sums = new double[2][9];
            List<ColumnKernels> both = List.of(ColumnKernels.BEST, new ScalarColumnKernels());
            for (int k = 0; k < 2; k++) {
                both.get(k).accumulate(v, 1, 3, to, packed[k], 7, c, 1);
                both.get(k).dots(v, 1, 3, to, packed[k], 7, sums[k], 1, new double[64]);
            }
            assertThat(packed[0]).containsExactly(packed[1], within(1e-14));
            assertThat(sums[0]).containsExactly(sums[1], within(1e-13));
        }
    }

    @Test
    void aCombinationMayReplaceItsColumnsAndThreadsChangeNoBit() {
        List<double[]> v = random(7, 50_003);
        double[][] c = random(3, 7).toArray(double[][]::new);
        ColumnAlgebra serial = new ColumnAlgebra(Team.SERIAL);
        double[][] expected = serial.times(v, c);
        try (Team team = new Team(3)) {
            ColumnAlgebra parallel = new ColumnAlgebra(team);
            assertThat(parallel.dots(v, v)).isDeepEqualTo(serial.dots(v, v));
            parallel.combine(v, c, v.subList(2, 5));
        }
        assertThat(Arrays.deepEquals(v.subList(2, 5).toArray(), expected)).isTrue();
    }
}
