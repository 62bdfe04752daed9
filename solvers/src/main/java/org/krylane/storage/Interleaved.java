package org.krylane.storage;

import java.util.Arrays;

/** Complex numbers as the API has them: one array, with each real part followed by its imaginary part. */
public final class Interleaved {
    private Interleaved() {}

    /** The real parts, as part 0, or the imaginary ones. */
    public static double[] part(double[] values, int part) {
        if (values.length % 2 != 0) {
            throw new IllegalArgumentException(
                    "complex values come in pairs of a real and an imaginary part, but there are " + values.length
                            + " numbers");
        }
        double[] half = new double[values.length / 2];
        Arrays.setAll(half, k -> values[2 * k + part]);
        return half;
    }

    public static double[] of(double[] real, double[] imaginary) {
        double[] both = new double[Math.multiplyExact(2, real.length)];
        Arrays.setAll(both, i -> (i % 2 == 0 ? real : imaginary)[i / 2]);
        return both;
    }

    /** Refuses a vector that has not so many complex entries. */
    public static void checkLength(String name, double[] vector, int entries) {
        if (vector.length != 2L * entries) {
            throw new IllegalArgumentException(
                    name + " has " + vector.length + " numbers, but the complex matrix needs " + 2L * entries
                            + ": a real and an imaginary part for each of " + entries + " entries");
        }
    }
}
