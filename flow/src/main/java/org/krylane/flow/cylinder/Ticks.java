package org.krylane.flow.cylinder;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The grid lines along one axis: evenly spaced around the body, and growing geometrically to both ends. */
final class Ticks {
    private final double[] lines;

    /**
     * The even part runs from {@code from} to {@code to}, and the parts before and after it get the given shares of the
     * cells.
     */
    Ticks(int cells, double start, double from, double to, double end, double shareBefore, double shareAfter) {
        int before = (int) Math.round(shareBefore * cells);
        int after = (int) Math.round(shareAfter * cells);
        double step = (to - from) / (cells - before - after);
        lines = new double[cells + 1];
        Arrays.setAll(lines, i -> from + (i - before) * step);
        double lowRatio = ratio(step, before, from - start);
        double highRatio = ratio(step, after, end - to);
        for (int k = 1; k <= before; k++) {
            lines[before - k] = lines[before - k + 1] - step * Math.pow(lowRatio, k);
        }
        for (int k = 1; k <= after; k++) {
            lines[cells - after + k] = lines[cells - after + k - 1] + step * Math.pow(highRatio, k);
        }
    }

    /** The growth with which so many cells after one of the given size cover a length, by bisection. */
    private static double ratio(double step, int cells, double length) {
        double low = 1;
        double high = 10;
        for (int halving = 0; halving < 60; halving++) {
            double middle = (low + high) / 2;
            boolean tooLong = step * middle * (Math.pow(middle, cells) - 1) / (middle - 1) > length;
            low = tooLong ? low : middle;
            high = tooLong ? middle : high;
        }
        return high;
    }

    int cells() {
        return lines.length - 1;
    }

    double line(int i) {
        return lines[i];
    }

    double width(int cell) {
        return lines[cell + 1] - lines[cell];
    }

    double finest() {
        return IntStream.range(0, cells()).mapToDouble(this::width).min().orElseThrow();
    }
}
