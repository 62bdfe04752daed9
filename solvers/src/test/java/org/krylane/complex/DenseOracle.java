package org.krylane.complex;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A dense matrix of Gaussian integers, with its exact rank and, by complete pivoting in doubles, its inverse. */
final class DenseOracle {
    /** A prime in whose field -1 has a square root. */
    private static final long PRIME = 998_244_353;

    private static final long ROOT = 911_660_635;

    final int n;
    final boolean singular;
    final double[][] inverse;
    double logDeterminant;
    double phase;
    double inverseNorm;
    double condition;

    /** Each row holds a real and an imaginary part for each entry. */
    DenseOracle(double[][] rows) {
        n = rows.length;
        singular = hasDependentRows(rows);
        inverse = new double[n][2 * n];
        if (!singular) {
            invert(Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new));
            inverseNorm = norm(inverse);
            condition = norm(rows) * inverseNorm;
        }
    }

    static boolean hasDependentRows(double[][] rows) {
        int width = rows[0].length / 2;
        long[][] a = new long[rows.length][width];
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            Arrays.setAll(a[i], j -> Math.floorMod((long) row[2 * j] + ROOT * (long) row[2 * j + 1], PRIME));
        }
        for (int i = 0; i < a.length; i++) {
            long[] row = a[i];
            int pivot = IntStream.range(0, width)
                    .filter(j -> row[j] != 0)
                    .findFirst()
                    .orElse(-1);
            if (pivot < 0) {
                return true;
            }
            for (int k = i + 1; k < a.length; k++) {
                long factor = a[k][pivot];
                for (int j = 0; factor != 0 && j < width; j++) {
                    a[k][j] = Math.floorMod(a[k][j] * row[pivot] - factor * row[j], PRIME);
                }
            }
        }
        return false;
    }

    private void invert(double[][] a) {
        double[][] z = new double[n][2 * n];
        int[] columnOf = new int[n];
        Arrays.fill(columnOf, -1);
        IntStream.range(0, n).forEach(i -> z[i][2 * i] = 1);
        for (int step = 0; step < n; step++) {
            int[] best = largest(a, columnOf);
            int p = best[0];
            int q = best[1];
            double re = a[p][2 * q];
            double im = a[p][2 * q + 1];
            double square = re * re + im * im;
            logDeterminant += Math.log(square) / 2;
            phase += Math.atan2(im, re);
            columnOf[p] = q;
            a[p] = add(new double[2 * n], re / square, -im / square, a[p]);
            z[p] = add(new double[2 * n], re / square, -im / square, z[p]);
            for (int i = 0; i < n; i++) {
                if (i != p) {
                    add(z[i], -a[i][2 * q], -a[i][2 * q + 1], z[p]);
                    add(a[i], -a[i][2 * q], -a[i][2 * q + 1], a[p]);
                }
            }
        }
        for (int i = 0; i < n; i++) {
            inverse[columnOf[i]] = z[i];
            for (int k = 0; k < i; k++) {
                phase += columnOf[k] > columnOf[i] ? Math.PI : 0;
            }
            phase = Math.IEEEremainder(phase, 2 * Math.PI);
        }
    }

    private int[] largest(double[][] a, int[] columnOf) {
        int[] best = new int[2];
        double most = -1;
        for (int i = 0; i < n; i++) {
            for (int j = 0; columnOf[i] < 0 && j < n; j++) {
                double size = Math.abs(a[i][2 * j]) + Math.abs(a[i][2 * j + 1]);
                best = size > most ? new int[] {i, j} : best;
                most = Math.max(most, size);
            }
        }
        return best;
    }

    private static double[] add(double[] y, double re, double im, double[] x) {
        for (int k = 0; k < y.length; k += 2) {
            y[k] += re * x[k] - im * x[k + 1];
            y[k + 1] += re * x[k + 1] + im * x[k];
        }
        return y;
    }

    /** The largest sum of a column's moduli. */
    private static double norm(double[][] rows) {
        return IntStream.range(0, rows.length)
                .mapToDouble(j -> Arrays.stream(rows)
                        .mapToDouble(row -> Math.hypot(row[2 * j], row[2 * j + 1]))
                        .sum())
                .max()
                .orElse(0);
    }
}
