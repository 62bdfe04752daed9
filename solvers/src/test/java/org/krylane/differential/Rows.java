package org.krylane.differential;

import java.util.Arrays;
import org.krylane.SparseMatrix;

/** Products and norms that use nothing of the library but a matrix's three arrays. */
final class Rows {
    private final int[] start;
    private final int[] column;
    private final double[] value;

    Rows(SparseMatrix a) {
        start = a.rowStart();
        column = a.columnIndices();
        value = a.values();
    }

    int size() {
        return start.length - 1;
    }

    int length(int row) {
        return start[row + 1] - start[row];
    }

    /** Returns A x, with each entry rounded once. */
    double[] times(double[] x) {
        return Arrays.stream(residual(new double[size()], x)).map(r -> 0 - r).toArray();
    }

    /** Returns b - A x, with each entry rounded once. */
    double[] residual(double[] b, double[] x) {
        return rounded(residual(b, Arrays.stream(x).mapToObj(DoubleDouble::of).toArray(DoubleDouble[]::new)));
    }

    DoubleDouble[] residual(double[] b, DoubleDouble[] x) {
        DoubleDouble[] r = new DoubleDouble[size()];
        for (int i = 0; i < r.length; i++) {
            r[i] = DoubleDouble.of(b[i]);
            for (int k = start[i]; k < start[i + 1]; k++) {
                r[i] = r[i].plus(x[column[k]].times(DoubleDouble.of(-value[k])));
            }
        }
        return r;
    }

    /** Returns |A| |x| + |b|: the size of the terms of each equation. */
    double[] terms(double[] b, double[] x) {
        double[] sum = new double[size()];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = Math.abs(b[i]);
            for (int k = start[i]; k < start[i + 1]; k++) {
                sum[i] += Math.abs(value[k] * x[column[k]]);
            }
        }
        return sum;
    }

    double[][] dense() {
        double[][] a = new double[size()][size()];
        for (int i = 0; i < a.length; i++) {
            for (int k = start[i]; k < start[i + 1]; k++) {
                a[i][column[k]] = value[k];
            }
        }
        return a;
    }

    static double[] rounded(DoubleDouble[] v) {
        return Arrays.stream(v).mapToDouble(DoubleDouble::high).toArray();
    }

    static double largest(double[] v) {
        double largest = 0;
        for (double entry : v) {
            largest = Math.max(largest, Math.abs(entry));
        }
        return largest;
    }

    /** Returns the 2-norm, even where its square would overflow. */
    static double norm(double[] v) {
        double largest = largest(v);
        double sum = 0;
        for (double entry : v) {
            sum += (entry / largest) * (entry / largest);
        }
        return largest == 0 ? 0 : largest * Math.sqrt(sum);
    }
}
