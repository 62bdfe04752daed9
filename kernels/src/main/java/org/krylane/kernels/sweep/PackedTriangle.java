package org.krylane.kernels.sweep;

import static java.lang.Double.longBitsToDouble;

import org.krylane.kernels.multivector.MultivectorKernels;

/**
 * The entries of some consecutive rows that a sweep in one direction reaches before their row. The rows stand in the
 * order of that sweep, colour by colour, sorted by length within a colour and interleaved in fours. That gives four
 * independent sums, loop lengths that the processor can predict, and one ascending stream through memory.
 *
 * <p>An entry is a double whose lowest bits hold its column. That is 8 bytes a nonzero, as a float and an int would be,
 * but keeps more digits and the whole range.
 */
final class PackedTriangle {
    /** Rows that are taken together. */
    static final int GROUP = MultivectorKernels.GROUP;

    private final long[] entry;

    /** The bits that hold a column. */
    private final int mask;

    /** The row in each lane of each group, counted from the first. A colour's last group repeats a row to fill up. */
    private final char[] row;

    private final int[] start;
    private final int from;
    private final MultivectorKernels.Interleaved interleaved;

    /** Arranges the rows from {@code from} on, given the colour and the entries of each. */
    PackedTriangle(int from, int[] colour, int colours, int[] length, int mask) {
        this.from = from;
        this.mask = mask;
        int[] lanes = Lanes.arrange(colour, colours, length, GROUP);
        start = Lanes.starts(lanes, length, GROUP);
        row = new char[lanes.length];
        for (int p = 0; p < row.length; p++) {
            row[p] = (char) lanes[p];
        }
        entry = new long[start[start.length - 1]];
        interleaved = new MultivectorKernels.Interleaved(entry, mask, row, start);
    }

    static long pack(double value, int column, int mask) {
        return (Double.doubleToRawLongBits(value) & ~(long) mask) | column;
    }

    /**
     * Stores the rows, and fills them up with padding.
     *
     * @param packed holds the entries of the i-th row from {@code first[i]} to {@code end[i]}
     */
    void fill(long[] packed, int[] first, int[] end, long[] padding) {
        for (int p = 0; p < row.length; p++) {
            int i = row[p];
            int k = first[i];
            for (int at = start[p / GROUP] + p % GROUP, last = start[p / GROUP + 1]; at < last; at += GROUP) {
                entry[at] = k < end[i] ? packed[k++] : padding[i];
            }
        }
    }

    /**
     * out = scale (b - T x) in these rows, in their order, so that x itself as {@code out} makes it a sweep. Both b and
     * scale start at the first of the rows, and {@code out} at a given row. It may be b.
     */
    void subtract(double[] b, double[] x, double[] scale, double[] out, int outFirst) {
        long[] e = entry;
        int bits = mask;
        int shift = from - outFirst;
        for (int p = 0, k = 0; p != row.length; p += GROUP) {
            int i0 = row[p];
            int i1 = row[p + 1];
            int i2 = row[p + 2];
            int i3 = row[p + 3];
            double s0 = b[i0];
            double s1 = b[i1];
            double s2 = b[i2];
            double s3 = b[i3];
            for (int end = start[(p >> 2) + 1]; k != end; k += GROUP) {
                s0 -= longBitsToDouble(e[k]) * x[(int) e[k] & bits];
                s1 -= longBitsToDouble(e[k + 1]) * x[(int) e[k + 1] & bits];
                s2 -= longBitsToDouble(e[k + 2]) * x[(int) e[k + 2] & bits];
                s3 -= longBitsToDouble(e[k + 3]) * x[(int) e[k + 3] & bits];
            }
            out[i0 + shift] = s0 * scale[i0];
            out[i1 + shift] = s1 * scale[i1];
            out[i2 + shift] = s2 * scale[i2];
            out[i3 + shift] = s3 * scale[i3];
        }
    }

    /** The same for multivectors. Both b and {@code out} are given by the place of the first of the rows. */
    void subtract(double[] b, int bAt, double[] x, double[] scale, double[] out, int outAt) {
        MultivectorKernels.BEST.subtract(interleaved, b, bAt, x, scale, out, outAt);
    }
}
