package org.krylane.kernels.matrix;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.team.Team;

/** A square matrix as a few full diagonals, with zeros where a boundary or an obstacle cuts a row. */
public final class Diagonals {
    private static final int MAX_DIAGONALS = 32;
    private static final int SAMPLED_ROWS = 200;

    /** So many rows of the CSR arrays stay in the first-level cache while their diagonals are picked out. */
    private static final int RUN = 128;

    /** Stored values for each nonzero, beyond which the padding costs more than indices would. */
    private static final double MAX_FILL = 2.25;

    private final int size;
    private final int[] offsets;
    private final boolean symmetric;
    private final double[][] values;

    private Diagonals(int size, int[] offsets, boolean symmetric) {
        this.size = size;
        this.offsets = offsets;
        this.symmetric = symmetric;
        values = new double[offsets.length][];
    }

    /** Returns the diagonals of a matrix, or null when it has too many or they are too empty. */
    public static @Nullable Diagonals find(Team team, Csr a) {
        if (a.rows() != a.columns() || a.nonzeros() == 0) {
            return null;
        }
        // A sample nearly always shows every offset and the symmetry, and filling in checks the guess.
        int[] offsets = offsetsOf(a, Math.min(a.rows(), SAMPLED_ROWS));
        if (offsets == null) {
            return null;
        }
        Diagonals guess = fill(team, a, offsets, isMirrored(offsets) && Mirroring.seemsExact(a));
        if (guess != null) {
            return guess;
        }
        offsets = offsetsOf(a, a.rows());
        return offsets == null ? null : fill(team, a, offsets, isMirrored(offsets) && a.isSymmetric(0));
    }

    public int size() {
        return size;
    }

    public int count() {
        return offsets.length;
    }

    /** Column minus row on diagonal k. Offsets ascend. */
    public int offset(int k) {
        return offsets[k];
    }

    /** The diagonal with the given offset, or a negative number. */
    public int indexOf(int offset) {
        return Arrays.binarySearch(offsets, offset);
    }

    /** Whether the matrix is exactly symmetric, in which case mirrored diagonals share one array. */
    public boolean isSymmetric() {
        return symmetric;
    }

    /** The array that holds row i's entry of diagonal k at {@code i + shift(k)}. */
    public double[] values(int k) {
        return values[k];
    }

    public int shift(int k) {
        return symmetric ? Math.min(offsets[k], 0) : 0;
    }

    /** Row i's entry of diagonal k, which is zero outside the matrix or for a negative k. */
    public double get(int k, int row) {
        return k < 0 || row + shift(k) < 0 ? 0 : values[k][row + shift(k)];
    }

    private static int @Nullable [] offsetsOf(Csr a, int samples) {
        int[] found = new int[MAX_DIAGONALS];
        int count = 0;
        for (int i = 0; i < samples; i++) {
            int row = a.sampleRow(i, samples);
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                int offset = a.index()[k] - row;
                if (Arrays.binarySearch(found, 0, count, offset) < 0) {
                    if (count == MAX_DIAGONALS) {
                        return null;
                    }
                    found[count++] = offset;
                    Arrays.sort(found, 0, count);
                }
            }
        }
        return (double) count * a.rows() > MAX_FILL * a.nonzeros() ? null : Arrays.copyOf(found, count);
    }

    private static boolean isMirrored(int[] offsets) {
        for (int k = 0; k < offsets.length; k++) {
            if (offsets[k] != -offsets[offsets.length - 1 - k]) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Diagonals fill(Team team, Csr a, int[] offsets, boolean symmetric) {
        Diagonals result = new Diagonals(a.rows(), offsets, symmetric);
        int mirrored = symmetric ? offsets.length / 2 : 0;
        double[][] stored = team.allocate(new double[offsets.length - mirrored][], a.rows(), double[]::new);
        Arrays.setAll(result.values, k -> stored[(k < mirrored ? offsets.length - 1 - k : k) - mirrored]);
        return team.all(a.rows(), a.nonzeros(), (from, to) -> result.fillRows(a, from, to)) ? result : null;
    }

    /**
     * Takes new values on the same pattern, in place. Returns false if these diagonals are symmetric and they are not.
     */
    public boolean refill(Csr a) {
        return fillRows(a, 0, size);
    }

    /** Stores some rows, and says whether they fit. */
    private boolean fillRows(Csr a, int from, int to) {
        int mirrored = symmetric ? offsets.length / 2 : 0;
        int firstOfRuns = symmetric ? from - offsets[0] : from; // an earlier row's mirror image is another thread's
        boolean fits = true;
        for (int row = from; row < to && fits; ) {
            int end = row;
            while (row >= firstOfRuns && end < to && end - row < RUN && a.length(end) == offsets.length) {
                end++;
            }
            fits = end > row ? fillRun(a, row, end, mirrored) : fillRow(a, row, mirrored, from);
            row = Math.max(end, row + 1);
        }
        return fits;
    }

    /** Stores rows that have an entry for every diagonal, one diagonal at a time. */
    private boolean fillRun(Csr a, int from, int to, int mirrored) {
        int[] index = a.index();
        double[] value = a.value();
        int count = offsets.length;
        int first = a.start()[from];
        int misfits = 0;
        for (int at = first + count, end = a.start()[to]; at < end; at++) {
            misfits |= index[at] - index[at - count] - 1;
        }
        for (int k = count - 1; k >= 0; k--) {
            double[] diagonal = values[k];
            int offset = offsets[k];
            misfits |= index[first + k] - from - offset;
            if (misfits != 0) {
                return false;
            }
            for (int row = from, at = first + k; row < to; row++, at += count) {
                if (k >= mirrored) {
                    diagonal[row] = value[at];
                } else if (diagonal[row + offset] != value[at]) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Stores a row, and says whether it fits. This thread has already stored the rows from {@code firstOwn}. */
    private boolean fillRow(Csr a, int row, int mirrored, int firstOwn) {
        int[] index = a.index();
        double[] value = a.value();
        int at = a.start()[row];
        int end = a.start()[row + 1];
        for (int k = 0; k < offsets.length; k++) {
            int column = row + offsets[k];
            double entry = at < end && index[at] == column ? value[at++] : 0;
            if (k >= mirrored) {
                values[k][row] = entry;
            } else if (column >= 0 && entry != (column >= firstOwn ? values[k][column] : a.get(column, row))) {
                return false;
            }
        }
        return at == end;
    }
}
