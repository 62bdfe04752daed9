package org.krylane.differential;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Powers of two for the rows and the columns of a dense matrix. Applying them rounds nothing. */
record Equilibration(int[] row, int[] column) {
    private static final int FAR = 1 << 28;

    /** Undoes units, to within a factor of two each. */
    static Equilibration undoing(Units units) {
        return new Equilibration(
                Arrays.stream(units.row()).mapToInt(u -> -Math.getExponent(u)).toArray(),
                Arrays.stream(units.column())
                        .mapToInt(u -> -Math.getExponent(u))
                        .toArray());
    }

    /**
     * Goes on from these factors until no entry reaches 2, and those of one transversal are at least 1. They are the
     * dual variables of an assignment problem, found by the Hungarian method. The matrix must be regular.
     */
    Equilibration matched(double[][] a) {
        int n = a.length;
        Equilibration result = new Equilibration(row.clone(), column.clone());
        int[] rowOf = new int[n + 1];
        Arrays.fill(rowOf, -1);
        for (int i = 0; i < n; i++) {
            rowOf[n] = i;
            result.augment(a, rowOf);
        }
        return result;
    }

    /** Matches the row that waits in the spare last place of rowOf, along a shortest path. */
    private void augment(double[][] a, int[] rowOf) {
        int n = a.length;
        int[] slack = new int[n];
        int[] before = new int[n];
        boolean[] reached = new boolean[n];
        Arrays.fill(slack, FAR);
        int last = n;
        while (rowOf[last] >= 0) {
            int i = rowOf[last];
            int next = -1;
            for (int j = 0; j < n; j++) {
                int cost = -(Math.getExponent(a[i][j]) + row[i] + column[j]);
                if (!reached[j] && a[i][j] != 0 && cost < slack[j]) {
                    slack[j] = cost;
                    before[j] = last;
                }
                if (!reached[j] && (next < 0 || slack[j] < slack[next])) {
                    next = j;
                }
            }
            shift(slack[next], rowOf, reached, slack);
            reached[next] = true;
            last = next;
        }
        for (; last != n; last = before[last]) {
            rowOf[last] = rowOf[before[last]];
        }
    }

    private void shift(int step, int[] rowOf, boolean[] reached, int[] slack) {
        row[rowOf[row.length]] += step;
        for (int j = 0; j < row.length; j++) {
            if (reached[j]) {
                row[rowOf[j]] += step;
                column[j] -= step;
            } else {
                slack[j] -= step;
            }
        }
    }

    /** Returns the geometric mean of both sides, which keeps a matrix symmetric and keeps its inertia. */
    Equilibration symmetric() {
        int[] mean = IntStream.range(0, row.length)
                .map(i -> Math.floorDiv(row[i] + column[i], 2))
                .toArray();
        return new Equilibration(mean, mean);
    }

    double[][] applyTo(double[][] a) {
        double[][] scaled = new double[a.length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < a.length; j++) {
                scaled[i][j] = a[i][j] == 0 ? 0 : Math.scalb(a[i][j], row[i] + column[j]);
            }
        }
        return scaled;
    }

    /** Returns the logarithm of the factor by which the determinant grows. */
    double logDeterminant() {
        return (Arrays.stream(row).sum() + Arrays.stream(column).sum()) * Math.log(2);
    }
}
