package org.krylane.kernels.givens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.krylane.kernels.Samples;

class GivensKernelsTest {
    @Property(seed = "1")
    void rotatesRowsAsItsTwinDoes(@ForAll @IntRange(max = 35) int length) {
        double[][] expected = {Samples.vector(40, 1), Samples.vector(40, 2)};
        double[][] actual = {expected[0].clone(), expected[1].clone()};
        new ScalarGivensKernels().rotate(0.6, 0.8, expected[0], expected[1], 2, 2 + length);
        new SimdGivensKernels().rotate(0.6, 0.8, actual[0], actual[1], 2, 2 + length);
        assertThat(actual).isDeepEqualTo(expected);
    }

    @Property(seed = "2")
    void eliminationZeroesTheColumnAndKeepsEveryLength(@ForAll @IntRange(min = 1, max = 19) int batch) {
        double[] x = Samples.vector(4 * batch, 1);
        double[] y = Samples.vector(4 * batch, 2);
        x[batch] = 0; // the first problem has nothing to rotate
        y[batch] = 0;
        double[][] twin = {x.clone(), y.clone()};
        double[] lengths = IntStream.range(0, x.length)
                .mapToDouble(i -> Math.hypot(x[i], y[i]))
                .toArray();
        new ScalarGivensKernels().eliminate(twin[0], twin[1], 1, batch);
        new SimdGivensKernels().eliminate(x, y, 1, batch);
        assertThat(x).containsExactly(twin[0], within(0.0));
        assertThat(y).containsExactly(twin[1], within(0.0));
        assertThat(Arrays.copyOfRange(y, batch, 2 * batch)).containsExactly(new double[batch], within(1e-15));
        assertThat(IntStream.range(0, x.length)
                        .mapToDouble(i -> Math.hypot(x[i], y[i]))
                        .toArray())
                .containsExactly(lengths, within(1e-15));
    }
}
