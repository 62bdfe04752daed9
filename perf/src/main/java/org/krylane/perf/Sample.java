package org.krylane.perf;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Repeated measurements of one thing.
 *
 * @param spread half the distance between the quartiles, over the median
 */
public record Sample(double median, double spread) {
    public static Sample of(double... values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double median = quantile(sorted, 0.5);
        return new Sample(median, (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / 2 / median);
    }

    private static double quantile(double[] sorted, double share) {
        double place = share * (sorted.length - 1);
        int below = (int) place;
        return sorted[below] + (place - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
    }

    public static double geometricMean(DoubleStream values) {
        return Math.exp(values.map(Math::log).average().orElse(Double.NaN));
    }
}
