package org.krylane.kernels.matrix;

import java.util.Arrays;

/** Some entries of a matrix, by ascending rows. They are known by their places, so they follow its values. */
public final class Strays {
    private final Csr a;
    private int[] rows = {};
    private int[] places = {};
    private int count;

    Strays(Csr a) {
        this.a = a;
    }

    void add(int row, int place) {
        if (count == rows.length) {
            rows = Arrays.copyOf(rows, RowList.grow(count));
            places = Arrays.copyOf(places, rows.length);
        }
        rows[count] = row;
        places[count++] = place;
    }

    void addAll(Strays later) {
        for (int k = 0; k < later.count; k++) {
            add(later.rows[k], later.places[k]);
        }
    }

    public int count() {
        return count;
    }

    public int row(int k) {
        return rows[k];
    }

    public int column(int k) {
        return a.index()[places[k]];
    }

    public double value(int k) {
        return a.value()[places[k]];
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
        int[] index = a.index();
        double[] value = a.value();
        for (k = k < 0 ? ~k : k; k < count && rows[k] < to; ) {
            int row = rows[k];
            double sum = 0;
            for (int end = a.start()[row + 1]; k < count && places[k] < end; k++) {
                sum += value[places[k]] * x[index[places[k]]];
            }
            y[row] += sum;
        }
    }
}
