package org.krylane.ordering;

import java.util.Arrays;

/** Nodes in doubly linked lists by degree, so that one of the smallest degree is found at once. */
final class DegreeLists {
    private final int[] head;
    private final int[] next;
    private final int[] previous;
    private final int[] degree;
    private int smallest;
    private int size;

    DegreeLists(int nodes) {
        head = new int[nodes + 1];
        next = new int[nodes];
        previous = new int[nodes];
        degree = new int[nodes];
        Arrays.fill(head, -1);
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** The degree that a node was last added with. */
    int last(int node) {
        return degree[node];
    }

    void add(int node, int itsDegree) {
        degree[node] = itsDegree;
        previous[node] = -1;
        next[node] = head[itsDegree];
        if (next[node] >= 0) {
            previous[next[node]] = node;
        }
        head[itsDegree] = node;
        smallest = Math.min(smallest, itsDegree);
        size++;
    }

    void remove(int node) {
        if (previous[node] < 0) {
            head[degree[node]] = next[node];
        } else {
            next[previous[node]] = next[node];
        }
        if (next[node] >= 0) {
            previous[next[node]] = previous[node];
        }
        size--;
    }

    int removeSmallest() {
        while (head[smallest] < 0) {
            smallest++;
        }
        int node = head[smallest];
        remove(node);
        return node;
    }
}
