package org.krylane.ordering;

import java.util.Arrays;

/**
 * Nodes in doubly linked lists by a score, so that one with the least is found at once. Among equals, the last in is
 * the first out. Scores are rounded to a few significant bits, which keeps the lists few however large they grow.
 */
public final class DegreeLists {
    /** The bits of a {@code float} that the rounding drops, which leaves 32 lists for each power of two. */
    private static final int DROPPED_BITS = 18;

    private final int nodes;

    /** The links of the nodes, then of the lists' heads. The last place is where every list ends. */
    private final int[] next;

    private final int[] previous;
    private final int end;
    private int least;

    public DegreeLists(int nodes, float largestScore) {
        this.nodes = nodes;
        end = headOf(largestScore) + 1;
        next = new int[end + 1];
        previous = new int[end + 1];
        Arrays.fill(next, nodes, end, end);
        least = end;
    }

    private int headOf(float score) {
        return nodes + ((Float.floatToRawIntBits(score + 1) - Float.floatToRawIntBits(1)) >> DROPPED_BITS);
    }

    public void add(int node, float score) {
        int head = headOf(score);
        next[node] = next[head];
        previous[node] = head;
        previous[next[head]] = node;
        next[head] = node;
        least = Math.min(least, head);
    }

    public void remove(int node) {
        next[previous[node]] = next[node];
        previous[next[node]] = previous[node];
    }

    /** A node with the least score. There must be one. */
    public int first() {
        while (next[least] == end) {
            least++;
        }
        return next[least];
    }
}
