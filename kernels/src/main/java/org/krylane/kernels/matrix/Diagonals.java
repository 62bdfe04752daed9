package org.krylane.kernels.matrix;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.team.Team;

/**
 * A square matrix as a few full diagonals, with zeros where a boundary or an obstacle cuts a row. If it was found by
 * {@link #findMost}, some entries may lie on none of them.
 */
public final class Diagonals {
    private static final int MAX_DIAGONALS = 32;
    private static final int SAMPLED_ROWS = 200;

    /** So many rows of the CSR arrays stay in the first-level cache while their diagonals are picked out. */
    private static final int RUN = 128;

    /** Stored values for each nonzero, beyond which the padding costs more than indices would. */
    private static final double MAX_FILL = 2.25;

    /** A diagonal that less than one in so many rows use costs more than its entries would as strays. */
    private static final int RARE = 8;

    /** At most one in so many entries may be a stray. That leaves room for a full row and column beside five points. */
    private static final int FEW = 3;

    private final int size;
    private final int[] offsets;
    private final boolean symmetric;
    private final double[][] values;

    private final Strays strays;

    private Diagonals(Csr a, int[] offsets, boolean symmetric) {
        size = a.rows();
        strays = new Strays(a);
        this.offsets = offsets;
        this.symmetric = symmetric;
        values = new double[offsets.length][];
    }

    /** Returns the diagonals of a matrix, or null when it has too many or they are too empty. */
    public static @Nullable Diagonals find(Team team, Csr a) {
        // A sample nearly always shows every offset and the symmetry, and filling in checks the guess.
        int[] offsets = offsetsOf(a, Math.min(a.rows(), SAMPLED_ROWS));
        Diagonals guess = offsets == null ? null : fill(team, a, offsets, Mirroring.seemsExact(a), 0);
        if (offsets == null || guess != null) {
            return guess;
        }
        offsets = offsetsOf(a, a.rows());
        return offsets == null ? null : fill(team, a, offsets, isMirrored(offsets) && a.isSymmetric(0), 0);
    }

    /** The same for a matrix that may have a few other entries too, such as those of periodic sides or of wells. */
    public static @Nullable Diagonals findMost(Team team, Csr a) {
        int[] offsets = commonOffsetsOf(a);
        if (offsets == null) {
            return null;
        }
        boolean symmetric = Mirroring.seemsExact(a);
        Diagonals guess = fill(team, a, offsets, symmetric, a.nonzeros() / FEW);
        return guess == null && symmetric ? fill(team, a, offsets, false, a.nonzeros() / FEW) : guess;
    }

    /** The entries on none of the diagonals. */
    public Strays strays() {
        return strays;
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

    /** Whether some entry on them differs from its mirror image by more than {@link Csr#isSymmetric} allows. */
    public boolean showAsymmetry(Csr a, double tolerance) {
        for (int k = 0; k < offsets.length && !symmetric; k++) {
            int offset = offsets[k];
            int below = indexOf(-offset);
            int at = offset > 0 && below >= 0
                    ? Arrays.mismatch(values[k], 0, size - offset, values[below], offset, size)
                    : -1;
            if (at >= 0 && !Mirroring.mirrors(a, at, at + offset, tolerance)) {
                return true;
            }
        }
        return false;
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
        if (a.rows() != a.columns() || a.nonzeros() == 0) {
            return null;
        }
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
        return count == 0 || (double) count * a.rows() > MAX_FILL * a.nonzeros() ? null : Arrays.copyOf(found, count);
    }

    /** The offsets that many of the sampled rows have, or null if those leave out much or are too many. */
    private static int @Nullable [] commonOffsetsOf(Csr a) {
        int samples = Math.min(a.rows(), SAMPLED_ROWS);
        if (a.rows() != a.columns() || a.nonzeros() == 0 || a.nonzeros() > (long) MAX_DIAGONALS * a.rows()) {
            return null;
        }
        int[] met = new int[samples * MAX_DIAGONALS];
        int count = 0;
        for (int i = 0; i < samples; i++) {
            int row = a.sampleRow(i, samples);
            for (int k = 0; k < Math.min(a.length(row), MAX_DIAGONALS); k++) {
                met[count++] = a.index()[a.start()[row] + k] - row;
            }
        }
        Arrays.sort(met, 0, count);
        int common = 0;
        int covered = 0;
        for (int from = 0, to = 1; from < count; from = to++) {
            while (to < count && met[to] == met[from]) {
                to++;
            }
            if (RARE * (to - from) >= samples) {
                met[common++] = met[from];
                covered += to - from;
            }
        }
        boolean suits = common <= MAX_DIAGONALS
                && 5 * covered >= 4 * count
                && (double) common * a.rows() <= MAX_FILL * a.nonzeros();
        return suits && common > 0 ? Arrays.copyOf(met, common) : null;
    }

    private static boolean isMirrored(int[] offsets) {
        for (int k = 0; k < offsets.length; k++) {
            if (offsets[k] != -offsets[offsets.length - 1 - k]) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Diagonals fill(Team team, Csr a, int[] offsets, boolean mayBeSymmetric, int mostStrays) {
        boolean symmetric = mayBeSymmetric && isMirrored(offsets);
        Diagonals result = new Diagonals(a, offsets, symmetric);
        int mirrored = symmetric ? offsets.length / 2 : 0;
        double[][] stored = team.allocate(new double[offsets.length - mirrored][], a.rows(), double[]::new);
        Arrays.setAll(result.values, k -> stored[(k < mirrored ? offsets.length - 1 - k : k) - mirrored]);
        Map<Integer, Strays> parts = new ConcurrentSkipListMap<>();
        boolean fits = team.all(
                a.rows(),
                a.nonzeros(),
                (from, to) ->
                        result.fillRows(a, from, to, parts.computeIfAbsent(from, part -> new Strays(a)), mostStrays));
        parts.values().forEach(result.strays::addAll);
        return fits && result.strays.count() <= mostStrays && (!symmetric || result.strays.areMirrored())
                ? result
                : null;
    }

    /**
     * Takes new values on the same pattern, in place. Returns false if these diagonals are symmetric and they are not.
     */
    public boolean refill(Csr a) {
        strays.refill(a);
        return fillRows(a, 0, size, null, 0) && (!symmetric || strays.areMirrored());
    }

    /** Stores some rows, and says whether they fit. Their strays are listed, unless they are known. */
    private boolean fillRows(Csr a, int from, int to, @Nullable Strays list, int mostStrays) {
        int mirrored = symmetric ? offsets.length / 2 : 0;
        int firstOfRuns = symmetric ? from - offsets[0] : from; // an earlier row's mirror image is another thread's
        boolean fits = true;
        for (int row = from; row < to && fits; ) {
            int end = row < firstOfRuns ? row : endOfRun(a, row, Math.min(to, row + RUN));
            fits = end > row ? fillRun(a, row, end, mirrored) : fillRow(a, row, mirrored, from, list);
            fits &= list == null || list.count() <= mostStrays;
            row = Math.max(end, row + 1);
        }
        return fits;
    }

    /** The first row from one on that has not just one entry for every diagonal. */
    private int endOfRun(Csr a, int from, int limit) {
        int[] index = a.index();
        int count = offsets.length;
        int first = a.start()[from];
        int to = from;
        while (to < limit && a.length(to) == count) {
            to++;
        }
        int misfits = 0;
        for (int k = 0; k < count && to > from; k++) {
            misfits |= index[first + k] - from - offsets[k];
        }
        if (misfits != 0) {
            return from;
        }
        for (int at = first + count, end = a.start()[to]; at < end; at++) {
            misfits |= index[at] - index[at - count] - 1;
        }
        int at = first + count;
        while (misfits != 0 && index[at] == index[at - count] + 1) {
            at++;
        }
        return misfits == 0 ? to : from + (at - first) / count;
    }

    /** Stores such a run, one diagonal at a time. */
    private boolean fillRun(Csr a, int from, int to, int mirrored) {
        double[] value = a.value();
        int count = offsets.length;
        int first = a.start()[from];
        for (int k = count - 1; k >= 0; k--) {
            double[] diagonal = values[k];
            int offset = offsets[k];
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
    private boolean fillRow(Csr a, int row, int mirrored, int firstOwn, @Nullable Strays list) {
        int[] index = a.index();
        double[] value = a.value();
        int at = a.start()[row];
        int end = a.start()[row + 1];
        for (int k = 0; k < offsets.length; k++) {
            int column = row + offsets[k];
            at = skipStrays(a, row, at, column, list);
            double entry = at < end && index[at] == column ? value[at++] : 0;
            if (k >= mirrored) {
                values[k][row] = entry;
            } else if (column >= 0 && entry != (column >= firstOwn ? values[k][column] : a.get(column, row))) {
                return false;
            }
        }
        skipStrays(a, row, at, size, list);
        return true;
    }

    private static int skipStrays(Csr a, int row, int from, int column, @Nullable Strays list) {
        int at = from;
        for (; at < a.start()[row + 1] && a.index()[at] < column; at++) {
            if (list != null) {
                list.add(row, at);
            }
        }
        return at;
    }
}
