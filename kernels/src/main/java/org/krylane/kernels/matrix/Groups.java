package org.krylane.kernels.matrix;

import java.util.Arrays;

/**
 * Indices sorted into groups. Group g has the ascending {@code members} from {@code start[g]} to {@code start[g + 1]}.
 */
public record Groups(int[] start, int[] members) {
    /** Groups the indices of an array by their values. An index whose value is negative is in no group. */
    public static Groups of(int[] groupOf, int count) {
        int[] start = new int[count + 1];
        for (int group : groupOf) {
            start[group < 0 ? 0 : group + 1] += group < 0 ? 0 : 1;
        }
        for (int group = 0; group < count; group++) {
            start[group + 1] += start[group];
        }
        int[] next = Arrays.copyOf(start, count);
        int[] members = new int[start[count]];
        for (int i = 0; i < groupOf.length; i++) {
            if (groupOf[i] >= 0) {
                members[next[groupOf[i]]++] = i;
            }
        }
        return new Groups(start, members);
    }

    public int count() {
        return start.length - 1;
    }

    public int[] membersOf(int group) {
        return Arrays.copyOfRange(members, start[group], start[group + 1]);
    }
}
