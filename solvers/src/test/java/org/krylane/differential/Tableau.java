package org.krylane.differential;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.Inertia;

/**
 * Gauss-Jordan elimination in double-double, as a series of exchanges. The tableau starts as y = A x, and each step
 * solves one equation for one unknown. A regular matrix ends as its inverse. Of a singular one, the rows and columns
 * that are left hold the null vectors.
 *
 * <p>Pivoting is complete. For a symmetric matrix it is that of Bunch and Parlett (1971), which also gives the inertia.
 */
final class Tableau {
    private static final double BUNCH_PARLETT = (1 + Math.sqrt(17)) / 8;

    private final int n;
    private final double[][] high;
    private final double[][] low;
    private final int[] columnOf;
    private final int[] rowOf;
    private int steps;
    private int negative;
    private int pivotSign = 1;
    private double logDeterminant;

    /** Takes as many pivots as the rank, which the caller knows. The array is used up. */
    Tableau(double[][] a, int rank, boolean symmetric) {
        n = a.length;
        high = a;
        low = new double[n][n];
        columnOf = new int[n];
        rowOf = new int[n];
        Arrays.fill(columnOf, -1);
        Arrays.fill(rowOf, -1);
        while (steps < rank) {
            pivot(symmetric);
        }
    }

    private void pivot(boolean symmetric) {
        int[] rows = IntStream.range(0, n).filter(i -> columnOf[i] < 0).toArray();
        int[] columns = IntStream.range(0, n).filter(j -> rowOf[j] < 0).toArray();
        int p = rows[0];
        int q = columns[0];
        int d = p;
        double largest = 0;
        for (int i : rows) {
            d = Math.abs(high[i][i]) > Math.abs(high[d][d]) ? i : d;
            for (int j : columns) {
                if (Math.abs(high[i][j]) > largest) {
                    largest = Math.abs(high[i][j]);
                    p = i;
                    q = j;
                }
            }
        }
        if (!symmetric) {
            exchange(p, q);
        } else if (p == q || Math.abs(high[d][d]) >= BUNCH_PARLETT * largest) {
            negative += high[d][d] < 0 ? 1 : 0;
            exchange(d, d);
        } else {
            negative++; // The block's determinant is negative, so it has one eigenvalue of each sign.
            exchange(p, q);
            exchange(q, p);
        }
    }

    private void exchange(int p, int q) {
        DoubleDouble inverse = DoubleDouble.ONE.over(get(p, q));
        pivotSign *= high[p][q] < 0 ? -1 : 1;
        logDeterminant += Math.log(Math.abs(high[p][q]));
        set(p, q, DoubleDouble.of(-1));
        int[] columns = IntStream.range(0, n).filter(j -> high[p][j] != 0).toArray();
        for (int j : columns) {
            set(p, j, get(p, j).times(inverse).negated());
        }
        for (int i = 0; i < n; i++) {
            if (i != p && high[i][q] != 0) {
                DoubleDouble factor = get(i, q);
                set(i, q, DoubleDouble.ZERO);
                addRow(i, factor, p, columns);
            }
        }
        columnOf[p] = q;
        rowOf[q] = p;
        steps++;
    }

    private void addRow(int target, DoubleDouble factor, int source, int[] columns) {
        for (int j : columns) {
            set(target, j, get(target, j).plus(factor.times(get(source, j))));
        }
    }

    private DoubleDouble get(int i, int j) {
        return new DoubleDouble(high[i][j], low[i][j]);
    }

    private void set(int i, int j, DoubleDouble value) {
        high[i][j] = value.high();
        low[i][j] = value.low();
    }

    /** Returns the largest entry, which is that of the inverse on the range. It is not finite if a pivot vanished. */
    double largest() {
        return Arrays.stream(high).mapToDouble(Rows::largest).max().orElse(0);
    }

    DoubleDouble inverse(int i, int j) {
        return get(rowOf[i], columnOf[j]);
    }

    /** Returns a basis of the y with y' A = 0. */
    double[][] leftNullVectors() {
        return IntStream.range(0, n)
                .filter(free -> columnOf[free] < 0)
                .mapToObj(free -> IntStream.range(0, n)
                        .mapToDouble(i -> columnOf[i] >= 0 ? -high[free][columnOf[i]] : i == free ? 1 : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns a basis of the x with A x = 0. */
    double[][] rightNullVectors() {
        return IntStream.range(0, n)
                .filter(free -> rowOf[free] < 0)
                .mapToObj(free -> IntStream.range(0, n)
                        .mapToDouble(j -> rowOf[j] >= 0 ? high[rowOf[j]][free] : j == free ? 1 : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    double logDeterminant() {
        return steps < n ? Double.NEGATIVE_INFINITY : logDeterminant;
    }

    int determinantSign() {
        int sign = steps < n ? 0 : pivotSign;
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < i; k++) {
                sign = columnOf[k] > columnOf[i] ? -sign : sign;
            }
        }
        return sign;
    }

    /** Has a meaning only after symmetric pivoting. */
    Inertia inertia() {
        return new Inertia(steps - negative, negative, n - steps);
    }
}
