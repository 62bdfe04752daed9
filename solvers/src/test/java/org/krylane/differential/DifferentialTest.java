package org.krylane.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    /** Cases of kinds that are met less than once in ten thousand seeds. Most are singular, in extreme units. */
    @ParameterizedTest
    @ValueSource(
            longs = {
                502354, 502630, 503871, 503886, 505712, 505729, 511549, 511931, 602484, 604696, 607578, 607666, 608036,
                608075, 609301, 610414, 611468, 701761, 704389, 706970, 801890, 811244, 901069, 905435, 914156, 916881,
                924432, 925150, 925468, 926028, 932268, 933587, 937411, 938186, 1000956, 1010542, 1011470, 1012671,
                1026268, 1027323, 1035422, 1042398, 1043782, 1053781, 1056364, 1065476, 1070716, 1077886, 2002794,
                2021853, 2032540, 2075344, 4012873, 4031603, 4037212, 4042856, 4053899, 5018428, 5037087, 5043090,
                5060038, 5063744, 6009925, 6020198, 6023827, 6040261, 7002139, 7005090, 7006440, 7007266, 7010977,
                7017194, 7023982, 7036410, 8040664, 9013532, 10005669, 10013425, 10033566, 10061079, 10098717, 12014271,
                12019550, 12021748, 12078882, 13059842, 13078769, 14000120, 14020890, 14058582, 14098365, 15006172,
                15028204, 15081494, 15084584, 16020907, 16084104, 17036090, 18043766, 19093658
            })
    void agreesWithTheOracleOnRareCases(long seed) {
        assertNoFailure(Differential.run(seed, 1, Integer.MAX_VALUE), "-Dkrylane.seed=" + seed);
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
