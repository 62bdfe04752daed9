package org.krylane.perf;

import java.util.Arrays;

/**
 * One thing's time over another's, from rounds in which both ran.
 *
 * @param ratio the median of the rounds
 * @param tie whether the rounds fail to show which is faster
 */
public record Comparison(double ratio, boolean tie) {
    /** The JIT compiles the same code differently in each JVM, which moves its time by about this factor. */
    public static final double MARGIN = 1.08;

    /** So few rounds say nothing of their scatter, and must differ by the next factor. */
    private static final int FEW_ROUNDS = 2;

    private static final double WIDE_MARGIN = 1.5;

    /** The sign test: the true median lies within the root of the count from the middle, 19 times in 20. */
    public static Comparison of(double[] seconds, double[] others) {
        int count = seconds.length;
        double[] ratios = new double[count];
        Arrays.setAll(ratios, round -> seconds[round] / others[round]);
        Arrays.sort(ratios);
        double median = Sample.of(ratios).median();
        int outside = (int) Math.max(0, count / 2.0 - Math.sqrt(count));
        boolean eitherWay = ratios[outside] <= 1 && ratios[count - 1 - outside] >= 1;
        return new Comparison(
                median, eitherWay || Math.max(median, 1 / median) < (count <= FEW_ROUNDS ? WIDE_MARGIN : MARGIN));
    }

    /** "a tie", "faster" or "slower". */
    public String verdict() {
        return tie ? "a tie" : ratio < 1 ? "faster" : "slower";
    }
}
