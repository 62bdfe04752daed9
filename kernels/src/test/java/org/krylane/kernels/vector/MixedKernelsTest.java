package org.krylane.kernels.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class MixedKernelsTest {
    @Test
    void everyGroupAndTailMatchesTheTwin() {
        Random random = new Random(1);
        float[][] v = new float[5][40];
        for (int i = 0; i < 200; i++) {
            v[i / 40][i % 40] = random.nextFloat();
        }
        double[] c = random.doubles(5).toArray();
        double[] w = random.doubles(40).toArray();
        for (int to = 3; to <= 40; to++) {
            for (int count = 2; count <= 5; count++) {
                List<double[]> outcomes = new ArrayList<>();
                for (MixedKernels kernels : List.of(MixedKernels.BEST, new ScalarMixedKernels())) {
                    double[] dots = new double[5];
                    double[] sum = w.clone();
                    kernels.dot4(v, 1, count, w, dots, 3, to);
                    kernels.axpy4(c, v, 1, count, 0.5, sum, 3, to);
                    dots[0] = kernels.dot(v[0], v[1], 3, to);
                    outcomes.add(DoubleStream.concat(Arrays.stream(dots, 0, count), Arrays.stream(sum))
                            .toArray());
                }
                assertThat(outcomes.get(0)).containsExactly(outcomes.get(1), within(1e-13));
            }
        }
    }
}
