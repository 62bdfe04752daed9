package org.krylane.ordering;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/** Lists the nodes of a graph level by level, one connected part after another. */
class BreadthFirstSearch {
    static final byte OPEN = 0;
    static final byte MET = 1;
    static final byte BARRED = 2;
    private static final int BATCH = 1024;

    enum Manner {
        PLAIN,
        AVOIDING_HUBS,
        BY_DEGREE
    }

    final Csr graph;
    final byte[] state;
    final int[] order;
    int size;

    /** Where in the order each level of the last part starts. Only a plain search notes this. */
    int[] levelStart = new int[64];

    int levels;
    private final Team team;
    private final long hub;
    private final int[] batch;

    BreadthFirstSearch(Team team, Csr graph) {
        this.team = team;
        this.graph = graph;
        state = new byte[graph.rows()];
        order = new int[graph.rows()];
        hub = 30 * (1L + graph.nonzeros() / Math.max(1, graph.rows()));
        batch = new int[(int) Math.min(BATCH + hub, graph.nonzeros())];
    }

    /** Appends a root to the order, and then all the open nodes that it reaches. */
    void searchFrom(int root, Manner manner) {
        state[root] = MET;
        order[size++] = root;
        levels = 0;
        size = manner == Manner.AVOIDING_HUBS ? visitInBatches(size - 1) : visit(size - 1, manner);
    }

    /** Takes the nodes from a place on out of the order, so that they can be met again. */
    void reopen(int from) {
        for (int at = from; at < size; at++) {
            state[order[at]] = OPEN;
        }
        size = from;
    }

    /** Goes on from the root, at a place in the order, and returns where the order then ends. */
    private int visit(int first, Manner manner) {
        int end = first + 1;
        for (int at = first, nextLevel = first; at < end; at++) {
            team.poll(at);
            if (manner == Manner.PLAIN && at == nextLevel) {
                levelStart = levels < levelStart.length ? levelStart : Arrays.copyOf(levelStart, 2 * levels);
                levelStart[levels++] = at;
                nextLevel = end;
            }
            int siblings = end;
            end = meet(graph.index(), graph.start()[order[at]], graph.start()[order[at] + 1], end);
            if (manner == Manner.BY_DEGREE && end - siblings > 1) {
                sortByDegree(siblings, end);
            }
        }
        return end;
    }

    /** Copies several rows first, so that their cache misses overlap. A hub would put strangers side by side. */
    private int visitInBatches(int first) {
        int end = first + 1;
        for (int at = first; at < end; ) {
            team.poll(at);
            int count = 0;
            for (; at < end && count < BATCH; at++) {
                int length = graph.length(order[at]) > hub ? 0 : graph.length(order[at]);
                System.arraycopy(graph.index(), graph.start()[order[at]], batch, count, length);
                count += length;
            }
            end = meet(batch, 0, count, end);
        }
        return end;
    }

    private int meet(int[] nodes, int from, int to, int place) {
        int end = place;
        for (int k = from; k != to; k++) {
            int node = nodes[k];
            if (state[node] == OPEN) {
                state[node] = MET;
                order[end++] = node;
            }
        }
        return end;
    }

    /** A hub's many neighbours are only roughly sorted, which keeps the cost linear. */
    private void sortByDegree(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            int next = order[i];
            int place = i;
            int limit = Math.max(from, i - 32);
            for (; place > limit && graph.length(order[place - 1]) > graph.length(next); place--) {
                order[place] = order[place - 1];
            }
            order[place] = next;
        }
    }
}
