package org.krylane.kernels.spmv;

import java.util.Arrays;
import org.krylane.kernels.matrix.RowList;

/** The entries of one block that fit no run or group of its layout. 16 bytes each. */
final class Leftovers {
    private int[] row = {};
    private int[] column = {};
    private double[] value = {};
    private int count;

    void add(int i, int j, double entry) {
        if (count == row.length) {
            row = Arrays.copyOf(row, RowList.grow(count));
            column = Arrays.copyOf(column, row.length);
            value = Arrays.copyOf(value, row.length);
        }
        row[count] = i;
        column[count] = j;
        value[count++] = entry;
    }

    double[] values() {
        return value;
    }

    long bytes() {
        return 16L * count;
    }

    /** y += these entries times x. */
    void addProduct(double[] x, double[] y) {
        for (int k = 0; k < count; k++) {
            y[row[k]] += value[k] * x[column[k]];
        }
    }
}
