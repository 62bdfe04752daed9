package org.krylane.kernels.dense;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The kernels in use against their scalar twins, and the twins against the definition. */
class ComplexStripsTest {
    private static final int K = 7;

    private static <V> V filled(ComplexStrips<V> strips, long seed) {
        int length = (K + 1) * strips.height();
        V array = strips.allocate(length);
        Random random = new Random(seed);
        IntStream.range(0, length).forEach(at -> strips.set(array, at, random.nextInt(-9, 10), random.nextInt(-9, 10)));
        return array;
    }

    /** Small integers leave no rounding error in either precision. */
    private static <V> double[] results(ComplexStrips<V> strips) {
        int height = strips.height();
        V a = filled(strips, 1);
        V b = filled(strips, 2);
        List<V> out = List.of(filled(strips, 3), filled(strips, 4), filled(strips, 5), filled(strips, 6));
        strips.multiply(K, a, height, b, height - StripKernels.TILE, out.get(0), height);
        strips.multiplyVector(K, a, 0, b, height - 2, 1, out.get(1), 2 * height);
        strips.accumulate(K, a, height, b, height, out.get(2), height);
        strips.scale(
                K,
                a,
                height,
                new Random(7).ints(2 * K + 2, -9, 10).asDoubleStream().toArray(),
                1,
                out.get(3),
                0);
        return out.stream()
                .flatMapToDouble(array -> IntStream.range(0, 2 * (K + 1) * height)
                        .mapToDouble(i -> 0 + (i % 2 == 0 ? strips.get(array, i / 2) : strips.imaginary(array, i / 2))))
                .toArray();
    }

    @Test
    void vectorKernelsAgreeWithTheirTwins() {
        assertThat(results((ComplexStrips<?>) ComplexStrips.doubles(false)))
                .containsExactly(results(new ComplexStrips<>(
                        Strips.DOUBLES, new DoubleStrips(2 * ComplexStrips.heightFor(Strips.DOUBLES)), false)));
        assertThat(results((ComplexStrips<?>) ComplexStrips.floats(false)))
                .containsExactly(results(new ComplexStrips<>(
                        Strips.FLOATS, new FloatStrips(2 * ComplexStrips.heightFor(Strips.FLOATS)), false)));
    }

    @Test
    void aTileLosesTheComplexProduct() {
        ComplexStrips<double[]> strips = (ComplexStrips<double[]>) ComplexStrips.doubles(false);
        int height = strips.height();
        double[] a = strips.allocate(height);
        double[] b = strips.allocate(height);
        double[] c = strips.allocate(StripKernels.TILE * height);
        strips.set(a, height - 1, 1, 2);
        strips.set(b, 3, 3, -4);
        strips.multiply(1, a, 0, b, 0, c, 0);
        assertThat(strips.get(c, 4 * height - 1)).isEqualTo(-11);
        assertThat(strips.imaginary(c, 4 * height - 1)).isEqualTo(-2);
    }
}
