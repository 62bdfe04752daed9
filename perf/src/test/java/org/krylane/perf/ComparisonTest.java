package org.krylane.perf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ComparisonTest {
    private static Comparison overOnes(double... seconds) {
        double[] ones = new double[seconds.length];
        Arrays.fill(ones, 1);
        return Comparison.of(seconds, ones);
    }

    @Test
    void aSteadyDifferenceCountsOnceItIsAboveTheMargin() {
        assertThat(overOnes(1.2, 1.2, 1.2, 1.2).verdict()).isEqualTo("slower");
        assertThat(overOnes(0.8, 0.8, 0.8, 0.8).verdict()).isEqualTo("faster");
        assertThat(overOnes(1.05, 1.05, 1.05, 1.05).verdict()).isEqualTo("a tie");
    }

    @Test
    void twoRoundsNeedAWideMargin() {
        assertThat(overOnes(1.3, 1.3).tie()).isTrue();
        assertThat(overOnes(2, 2).tie()).isFalse();
    }

    @Test
    void oneOutlierAmongManyRoundsMakesNoTie() {
        assertThat(overOnes(0.5, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2)).isEqualTo(new Comparison(1.2, false));
    }

    /** The test promises 19 times in 20. */
    @Test
    void equalsUnderHeavyNoiseTie() {
        Random random = new Random(5);
        int ties = 0;
        for (int trial = 0; trial < 1000; trial++) {
            double[] one = random.doubles(12, 1, 3).toArray();
            double[] other = random.doubles(12, 1, 3).toArray();
            ties += Comparison.of(one, other).tie() ? 1 : 0;
        }
        assertThat(ties).isGreaterThan(940);
    }
}
