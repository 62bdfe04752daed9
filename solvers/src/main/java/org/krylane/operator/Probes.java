package org.krylane.operator;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Vectors that look random and are the same in every run. */
public final class Probes {
    private Probes() {}

    /** Values spread evenly over -1 to 1. */
    public static double[] random(int size, long seed) {
        return random(0, size, seed);
    }

    /** The same values from a given place on. */
    public static double[] random(long first, int size, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (long skipped = 0; skipped < first; skipped++) {
            random.nextLong();
        }
        double[] vector = new double[size];
        Arrays.setAll(vector, i -> 2 * random.nextDouble() - 1);
        return vector;
    }
}
