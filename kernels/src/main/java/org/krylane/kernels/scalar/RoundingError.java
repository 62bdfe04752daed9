package org.krylane.kernels.scalar;

import org.krylane.kernels.simd.Simd;

/** What rounding has taken from a sum or a product. It is itself a double, so adding it back is exact. */
public final class RoundingError {
    /** Splits a double into two halves whose products are exact (Dekker, 1971). */
    private static final double SPLITTER = 0x1p27 + 1;

    private RoundingError() {}

    /** The error of {@code sum = u + v}. */
    public static double ofSum(double u, double v, double sum) {
        double added = sum - u;
        return (u - (sum - added)) + (v - added);
    }

    /** The error of {@code product = u * v}. It may be NaN if a factor is above 1e300. */
    public static double ofProduct(double u, double v, double product) {
        if (Simd.FMA) {
            return Math.fma(u, v, -product);
        }
        double uHigh = SPLITTER * u - (SPLITTER * u - u);
        double vHigh = SPLITTER * v - (SPLITTER * v - v);
        return uHigh * vHigh - product + uHigh * (v - vHigh) + (u - uHigh) * vHigh + (u - uHigh) * (v - vHigh);
    }
}
