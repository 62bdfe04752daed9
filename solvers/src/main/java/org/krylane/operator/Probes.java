package org.krylane.operator;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.krylane.LinearOperator;
import org.krylane.kernels.vector.Space;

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

    /** Whether (A u, v) = (u, A v) for two such vectors. Each rank gives its own number. */
    static boolean isSymmetric(Space space, LinearOperator a, int rank) {
        double[] u = random(space.size(), 2L * rank);
        double[] v = random(space.size(), 2L * rank + 1);
        double[] image = space.newVector();
        a.apply(u, image);
        double forward = space.dot(image, v);
        a.apply(v, image);
        return Math.abs(forward - space.dot(image, u)) <= CallerOperator.PROBE_TOLERANCE * space.norm(image);
    }
}
