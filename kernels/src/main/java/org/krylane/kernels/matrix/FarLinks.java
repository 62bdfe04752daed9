package org.krylane.kernels.matrix;

import java.util.Arrays;

/**
 * Couplings between cells of a grid that are no face neighbours, as across a periodic side or a fault. Link k adds
 * weight[k] (x[from[k]] - x[to[k]]) to the row from[k]. They are sorted by those rows.
 */
public record FarLinks(int[] from, int[] to, double[] weight) {
    public static final FarLinks NONE = new FarLinks(new int[0], new int[0], new double[0]);

    public int count() {
        return from.length;
    }

    /** Collects links in any order, and adds up those that join the same cells. */
    public static final class Builder {
        /** The links of a row that are searched for a twin. One that is missed only costs time. */
        private static final int RECENT = 8;

        private int[] from = {};
        private int[] to = {};
        private double[] weight = {};
        private int count;

        public void add(int row, int column, double strength) {
            if (count == from.length) {
                from = Arrays.copyOf(from, RowList.grow(count));
                to = Arrays.copyOf(to, from.length);
                weight = Arrays.copyOf(weight, from.length);
            }
            from[count] = row;
            to[count] = column;
            weight[count] = strength;
            count += row != column && strength > 0 ? 1 : 0;
        }

        public FarLinks build() {
            long[] keys = new long[count];
            Arrays.setAll(keys, k -> (long) from[k] << Integer.SIZE | k);
            Arrays.sort(keys);
            Builder sorted = new Builder();
            for (long key : keys) {
                int k = (int) key;
                int last = sorted.count - 1;
                int same = last;
                while (same >= 0 && same > last - RECENT && sorted.from[same] == from[k] && sorted.to[same] != to[k]) {
                    same--;
                }
                if (same >= 0 && sorted.from[same] == from[k] && sorted.to[same] == to[k]) {
                    sorted.weight[same] += weight[k];
                } else {
                    sorted.add(from[k], to[k], weight[k]);
                }
            }
            return new FarLinks(
                    Arrays.copyOf(sorted.from, sorted.count),
                    Arrays.copyOf(sorted.to, sorted.count),
                    Arrays.copyOf(sorted.weight, sorted.count));
        }
    }
}
