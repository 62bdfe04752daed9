package org.krylane.kernels.matrix;

import java.util.Arrays;

/**
 * Some entries of a matrix, by ascending rows. They are copied, since reading one from each row would draw the whole
 * matrix through the caches.
 */
public final class Strays {
    private final Csr a;
    private int[] rows = {};
    private int[] places = {};
    private int[] columns = {};
    private double[] values = {};
    private int count;

    Strays(Csr a) {
        this.a = a;
    }

    void add(int row, int place) {
        if (count == rows.length) {
            rows = Arrays.copyOf(rows, RowList.grow(count));
            places = Arrays.copyOf(places, rows.length);
            columns = Arrays.copyOf(columns, rows.length);
            values = Arrays.copyOf(values, rows.length);
        }
        rows[count] = row;
        columns[count] = a.index()[place];
        values[count] = a.value()[place];
        places[count++] = place;
    }

    /** Takes over some that follow these. They must not be used again. */
    void addAll(Strays later) {
        if (count == 0) {
            rows = later.rows;
            places = later.places;
            columns = later.columns;
            values = later.values;
            count = later.count;
            return;
        }
        for (int k = 0; k < later.count; k++) {
            add(later.rows[k], later.places[k]);
        }
    }

    /** Copies new values from the same places. */
    void refill(Csr newer) {
        for (int k = 0; k < count; k++) {
            values[k] = newer.value()[places[k]];
        }
    }

    public int count() {
        return count;
    }

    public int row(int k) {
        return rows[k];
    }

    public int column(int k) {
        return columns[k];
    }

    public double value(int k) {
        return values[k];
    }

    /** Whether each has an equal mirror image in the matrix. */
    boolean areMirrored() {
        long difference = 0;
        for (int k = 0; k < count; k++) {
            difference += value(k) == 0 ? 0 : Mirroring.fingerprint(rows[k], column(k), value(k));
        }
        return difference == 0;
    }

    /** Adds their product with x to some rows of y. */
    public void addProduct(double[] x, double[] y, int from, int to) {
        int k = Arrays.binarySearch(places, 0, count, a.start()[from]);
        for (k = k < 0 ? ~k : k; k < count && rows[k] < to; ) {
            int row = rows[k];
            double sum = 0;
            for (; k < count && rows[k] == row; k++) {
                sum += values[k] * x[columns[k]];
            }
            y[row] += sum;
        }
    }
}
