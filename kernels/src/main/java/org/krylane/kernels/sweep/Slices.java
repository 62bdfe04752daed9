package org.krylane.kernels.sweep;

import org.krylane.kernels.simd.Simd;

/**
 * Rows in floats, in slices of one vector's width, 8 bytes an entry. A slice's entries are interleaved, and its short
 * rows are filled up with zeros in column 0. Its results lie side by side.
 *
 * @param start where each slice's entries begin
 * @param first where the first slice's results lie
 * @param step how far on those of the next one lie, which is the width or its negative
 */
record Slices(int[] start, int[] index, float[] value, int first, int step) {
    static final int WIDTH = 2 * Simd.LANES;

    /** Room for rows of some lengths, which are given in the order of their results. */
    static Slices of(int[] length, int first, boolean backwards) {
        int count = length.length / WIDTH;
        int[] start = new int[count + 1];
        for (int s = 0; s < count; s++) {
            int longest = 0;
            for (int lane = 0, at = (backwards ? count - 1 - s : s) * WIDTH; lane < WIDTH; lane++) {
                longest = Math.max(longest, length[at + lane]);
            }
            start[s + 1] = Math.addExact(start[s], Math.multiplyExact(WIDTH, longest));
        }
        return new Slices(
                start,
                new int[start[count]],
                new float[start[count]],
                backwards ? first + length.length - WIDTH : first,
                backwards ? -WIDTH : WIDTH);
    }

    int count() {
        return start.length - 1;
    }

    /** Where the first entry lies of the row whose result has a place. The others follow a width apart. */
    int entryOf(int place) {
        return start[Math.abs(place - place % WIDTH - first) / WIDTH] + place % WIDTH;
    }
}
