package org.krylane.kernels.sweep;

import java.util.Arrays;
import org.krylane.kernels.matrix.Groups;

/** Deals rows to the lanes of groups, so that a group's rows have one colour and about one length. */
final class Lanes {
    /** Rows longer than this count as equally long when they are sorted. */
    private static final int LONG = 63;

    private Lanes() {}

    /** The row in each lane, by colour and then by length. A colour's last group repeats a row to fill up. */
    static int[] arrange(int[] colour, int colours, int[] length, int width) {
        int[] keys = new int[length.length];
        Arrays.setAll(keys, i -> Math.min(length[i], LONG));
        int[] byLength = Groups.of(keys, LONG + 1).members();
        Arrays.setAll(keys, i -> colour[byLength[i]]);
        Groups sorted = Groups.of(keys, colours);
        int[] lanes = new int[keys.length + (width - 1) * colours];
        int p = 0;
        for (int c = 0; c < colours; c++) {
            int end = sorted.start()[c + 1];
            for (int m = sorted.start()[c]; m < end || p % width != 0; m++) {
                lanes[p++] = byLength[sorted.members()[Math.min(m, end - 1)]];
            }
        }
        return Arrays.copyOf(lanes, p);
    }

    /** Where each group's entries begin, if all its rows are filled up to the longest, and then their number. */
    static int[] starts(int[] row, int[] length, int width) {
        int[] start = new int[row.length / width + 1];
        for (int g = 0; g < start.length - 1; g++) {
            int longest = 0;
            for (int p = g * width; p < (g + 1) * width; p++) {
                longest = Math.max(longest, length[row[p]]);
            }
            start[g + 1] = Math.addExact(start[g], Math.multiplyExact(width, longest));
        }
        return start;
    }
}
