package org.krylane.direct.column;

/** Maxima of magnitudes, which order as their bits do. That needs no branch, and puts NaN on top. */
final class Magnitudes {
    private Magnitudes() {}

    static double larger(double first, double second) {
        return Double.longBitsToDouble(Math.max(Double.doubleToRawLongBits(first), Double.doubleToRawLongBits(second)));
    }

    /** The largest |value| times its column's weight among some entries. */
    static double largest(int[] index, double[] value, int from, int to, double[] weights) {
        long largest = 0;
        for (int k = from; k < to; k++) {
            largest = Math.max(largest, Double.doubleToRawLongBits(value[k] * weights[index[k]]) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }
}
