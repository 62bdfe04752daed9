package org.krylane.kernels.matrix;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One sparse row under construction. Entries arrive in any order, and those in the same column are added. */
public final class RowAccumulator {
    private static final int INSERTION_SORT_LIMIT = 40;

    /** For each column, one more than its place in {@link #touched}, or 0. */
    private final int[] slot;

    private int[] touched = new int[32];

    /** The sums by their slots. Those that are not in use are 0. */
    private double[] sums = new double[33];

    private int count;
    private @Nullable RowAccumulator inner;
    private final int[] keptColumns = new int[4];
    private final double[] keptSums = new double[4];

    public RowAccumulator(int columns) {
        slot = new int[columns];
    }

    public void add(int column, double value) {
        int at = slot[column];
        if (at == 0) {
            reserve(1);
            touched[count] = column;
            at = ++count;
            slot[column] = at;
        }
        sums[at] += value;
    }

    /** Adds a multiple of a matrix row. Whether a column is new cannot be predicted, so no branch depends on it. */
    public void add(double factor, Csr matrix, int row) {
        add(factor, matrix, matrix.start()[row], matrix.start()[row + 1]);
    }

    /** The same for the stored entries from one position to before another. */
    public void add(double factor, Csr matrix, int from, int end) {
        int[] index = matrix.index();
        double[] value = matrix.value();
        reserve(end - from);
        int used = count;
        for (int k = from; k != end; k++) {
            int column = index[k];
            int at = slot[column];
            int isNew = (at - 1) >> 31;
            touched[used] = column;
            used -= isNew;
            at += isNew & used;
            slot[column] = at;
            sums[at] += factor * value[k];
        }
        count = used;
    }

    private void reserve(int more) {
        if (touched.length - count < more) {
            touched = Arrays.copyOf(touched, Math.max(count + more, RowList.grow(touched.length)));
            sums = Arrays.copyOf(sums, touched.length + 1);
        }
    }

    /** Reads the ends of the rows of A that a row of R needs, so that their cache misses overlap. */
    private static int touch(Csr r, int row, Csr a) {
        long bits = 0;
        for (int k = r.start()[row], last = a.nonzeros() - 1; k < r.start()[row + 1] && last >= 0; k++) {
            int first = Math.min(a.start()[r.index()[k]], last);
            int end = Math.max(a.start()[r.index()[k] + 1] - 1, 0);
            bits += a.index()[first]
                    + a.index()[end]
                    + Double.doubleToRawLongBits(a.value()[first] + a.value()[(first + end) >>> 1] + a.value()[end]);
        }
        return Long.hashCode(bits);
    }

    /** Adds a row of R A P. That row of R A is formed first, and is never stored. */
    void addTripleProduct(Csr r, int row, Csr a, Csr p) {
        if (inner == null) {
            inner = new RowAccumulator(a.columns());
        }
        RowAccumulator ra = inner;
        ra.keptColumns[0] = touch(r, row, a); // stored only so that the JIT keeps the loads
        for (int k = r.start()[row]; k < r.start()[row + 1]; k++) {
            ra.add(r.value()[k], a, r.index()[k]);
        }
        for (int i = 0; i < ra.count; i++) {
            add(ra.sums[i + 1], p, ra.touched[i]);
        }
        ra.dropFrom(0);
    }

    /**
     * Keeps the four largest entries of a row that has no negative one, and scales them to a multiple of
     * the old sum.
     *
     * @param share entries below this share of the largest are dropped in any case
     */
    public void truncate(double share, double multiple) {
        // Such values order as their bits do. The lowest bits give way to the slots, and then no step needs a branch.
        int mask = 2 * Integer.highestOneBit(count + 1) - 1;
        long first = 0;
        long second = 0;
        long third = 0;
        long fourth = 0;
        double total = 0;
        for (int at = 1; at <= count; at++) {
            total += sums[at];
            long key = (Double.doubleToRawLongBits(sums[at]) & ~(long) mask) | at;
            fourth = Math.max(fourth, Math.min(third, key));
            third = Math.max(third, Math.min(second, key));
            second = Math.max(second, Math.min(first, key));
            first = Math.max(first, key);
        }
        double least = Math.max(Double.MIN_VALUE, share * sums[(int) first & mask]);
        int kept = keep((int) first & mask, least, 0);
        kept = keep((int) second & mask, least, kept);
        kept = keep((int) third & mask, least, kept);
        kept = keep((int) fourth & mask, least, kept);
        dropFrom(0);
        double sum = 0;
        for (int i = 0; i != kept; i++) {
            sum += keptSums[i];
        }
        for (int i = 0; i != kept; i++) {
            touched[i] = keptColumns[i];
            slot[keptColumns[i]] = i + 1;
            sums[i + 1] = keptSums[i] * (multiple * total / sum);
        }
        count = kept;
    }

    /** Puts a slot's entry aside if it is large enough. Slot 0 stands for none, and holds a zero. */
    private int keep(int at, double least, int kept) {
        keptColumns[kept] = touched[Math.max(at - 1, 0)];
        keptSums[kept] = sums[at];
        return kept + 1 - (int) (Double.doubleToRawLongBits(sums[at] - least) >>> 63);
    }

    private void dropFrom(int first) {
        for (int i = first; i < count; i++) {
            slot[touched[i]] = 0;
            sums[i + 1] = 0;
        }
        count = first;
    }

    /** Appends the row to a list, sorted by column, and starts a new one. */
    public void moveTo(RowList rows) {
        sort();
        for (int i = 0; i < count; i++) {
            rows.add(touched[i], sums[slot[touched[i]]]);
        }
        rows.endRow();
        dropFrom(0);
    }

    /** Starts a row of an existing matrix, so that each of its columns has the place that it has there. */
    void open(Csr matrix, int row) {
        for (int k = matrix.start()[row]; k < matrix.start()[row + 1]; k++) {
            add(matrix.index()[k], 0);
        }
    }

    /** Stores the row that was opened, and returns whether all its nonzeros had a place. */
    boolean close(Csr matrix, int row) {
        int length = matrix.length(row);
        System.arraycopy(sums, 1, matrix.value(), matrix.start()[row], length);
        boolean fits = true;
        for (int i = length; i < count; i++) {
            fits &= sums[i + 1] == 0;
        }
        dropFrom(0);
        return fits;
    }

    private void sort() {
        if (count > INSERTION_SORT_LIMIT) {
            Arrays.sort(touched, 0, count);
            return;
        }
        for (int i = 1; i < count; i++) {
            int column = touched[i];
            int j = i;
            for (; j > 0 && touched[j - 1] > column; j--) {
                touched[j] = touched[j - 1];
            }
            touched[j] = column;
        }
    }
}
