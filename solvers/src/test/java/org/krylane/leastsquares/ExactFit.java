package org.krylane.leastsquares;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Least squares by the dense normal equations in 300 digits. A damping of 1e-50 beside the smallest column stands in
 * for the least norm: N^+ is the limit of (N + e)^-1 N (N + e)^-1.
 */
final class ExactFit {
    private static final MathContext DIGITS = new MathContext(300);
    private static final BigDecimal TINY = new BigDecimal("1e-100");

    final double[] x;
    final double[] variances;
    final int nullity;

    ExactFit(double[][] a, double[] b, double[] weights, double damping) {
        int n = a[0].length;
        BigDecimal[][] rows = normalEquations(a, b, weights, 2 * n + 1);
        BigDecimal shift = IntStream.range(0, n)
                .mapToObj(j -> rows[j][j])
                .filter(entry -> entry.signum() > 0)
                .min(Comparator.naturalOrder())
                .orElse(BigDecimal.ONE)
                .multiply(TINY);
        for (int j = 0; j < n; j++) {
            rows[j][j] = rows[j][j].add(shift).add(new BigDecimal(damping).pow(2), DIGITS);
            rows[j][n + 1 + j] = BigDecimal.ONE;
        }
        eliminate(rows, DIGITS);
        x = Arrays.stream(rows).mapToDouble(row -> row[n].doubleValue()).toArray();
        variances = new double[n];
        double trace = 0;
        for (int j = 0; j < n; j++) {
            BigDecimal square = Arrays.stream(rows[j], n + 1, 2 * n + 1)
                    .map(entry -> entry.pow(2))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            variances[j] = rows[j][n + 1 + j].subtract(shift.multiply(square)).doubleValue();
            trace += rows[j][n + 1 + j].multiply(shift).doubleValue();
        }
        nullity = (int) Math.round(trace);
    }

    /** The answer alone, for a larger matrix of full rank, in 34 digits. */
    static double[] fullRank(double[][] a, double[] b) {
        double[] ones = new double[b.length];
        Arrays.fill(ones, 1);
        int n = a[0].length;
        BigDecimal[][] rows = normalEquations(a, b, ones, n + 1);
        eliminate(rows, MathContext.DECIMAL128);
        return Arrays.stream(rows).mapToDouble(row -> row[n].doubleValue()).toArray();
    }

    /** N and its right-hand side, with zeros up to a width. */
    private static BigDecimal[][] normalEquations(double[][] a, double[] b, double[] weights, int width) {
        int n = a[0].length;
        BigDecimal[][] rows = new BigDecimal[n][width];
        Arrays.stream(rows).forEach(row -> Arrays.fill(row, BigDecimal.ZERO));
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < n; j++) {
                BigDecimal factor = new BigDecimal(weights[i]).pow(2).multiply(new BigDecimal(a[i][j]));
                for (int k = 0; k <= n && factor.signum() != 0; k++) {
                    rows[j][k] = rows[j][k].add(factor.multiply(new BigDecimal(k < n ? a[i][k] : b[i])), DIGITS);
                }
            }
        }
        return rows;
    }

    private static void eliminate(BigDecimal[][] rows, MathContext digits) {
        for (int k = 0; k < rows.length; k++) {
            BigDecimal[] pivot = rows[k];
            BigDecimal inverse = BigDecimal.ONE.divide(pivot[k], digits);
            Arrays.setAll(pivot, j -> pivot[j].multiply(inverse, digits));
            for (BigDecimal[] row : rows) {
                BigDecimal factor = row[k];
                for (int j = k; row != pivot && factor.signum() != 0 && j < row.length; j++) {
                    row[j] = pivot[j].signum() == 0 ? row[j] : row[j].subtract(factor.multiply(pivot[j]), digits);
                }
            }
        }
    }
}
