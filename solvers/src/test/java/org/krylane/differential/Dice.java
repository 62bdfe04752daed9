package org.krylane.differential;

import java.util.SplittableRandom;

/** Seeded draws. Those that a test makes are the same on every machine. */
final class Dice {
    private final long seed;
    private final SplittableRandom random;

    Dice(long seed) {
        this.seed = seed;
        random = new SplittableRandom(seed);
    }

    /** Returns dice that depend on the seed and the purpose only, and not on what has been drawn. */
    Dice of(String purpose) {
        return new Dice(new SplittableRandom(seed).nextLong() + purpose.hashCode());
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    int below(int limit) {
        return random.nextInt(limit);
    }

    /** Both ends are included. */
    int from(int least, int most) {
        return least + below(most - least + 1);
    }

    double between(double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    double powerOfTen(double least, double most) {
        return StrictMath.pow(10, between(least, most));
    }

    double sign() {
        return chance(0.5) ? 1 : -1;
    }

    /** Returns a number of either sign that is neither small nor large. */
    double entry() {
        return sign() * between(0.25, 2);
    }

    @SafeVarargs
    final <T> T pick(T... choices) {
        return choices[below(choices.length)];
    }

    int[] permutation(int n) {
        int[] order = new int[n];
        for (int i = 0; i < n; i++) {
            int k = below(i + 1);
            order[i] = order[k];
            order[k] = i;
        }
        return order;
    }
}
