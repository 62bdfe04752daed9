package org.krylane.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The library against dense elimination in extended precision, on structures, values, units and uses crossed at random.
 * {@code -Dkrylane.seed=S} replays one seed, and {@code -Dkrylane.cases=N} makes that a range. {@link Differential}
 * also prints a case.
 */
class DifferentialTest {
    private static final Long SEED = Long.getLong("krylane.seed");
    private static final int LISTED = 5;

    @Test
    void agreesWithTheOracleOnFixedSeeds() {
        run(0, 3000);
    }

    @Test
    @Tag("full")
    void agreesWithTheOracleOnNewSeeds() {
        run(newSeed(), 100_000);
    }

    private static void run(long usualFirst, int usualCount) {
        long first = SEED == null ? usualFirst : SEED;
        int count = Integer.getInteger("krylane.cases", SEED == null ? usualCount : 1);
        Tally tally = Differential.run(first, count, count == 1 ? Integer.MAX_VALUE : LISTED);
        assertNoFailure(tally, "-Dkrylane.seed=" + first + " -Dkrylane.cases=" + count);
        if (count >= 1000) {
            for (Check check : EnumSet.complementOf(EnumSet.of(Check.BACKWARD_ERROR))) {
                assertThat(tally.judged(check)).as("cases judged by " + check).isGreaterThan(count / 8);
            }
        }
    }

    static void assertNoFailure(Tally tally, String replay) {
        assertThat(tally.failures())
                .withFailMessage(() -> "with " + replay + "\n" + tally)
                .isZero();
    }

    static long newSeed() {
        return new SplittableRandom().nextLong(1_000_000, 1_000_000_000_000L);
    }
}
