package org.krylane.graph;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;

/** Union-find in which the root of a set is its smallest member. */
public final class DisjointSets {
    private final int[] parent;

    public DisjointSets(int size) {
        parent = IntStream.range(0, size).toArray();
    }

    public int size() {
        return parent.length;
    }

    /** Makes each member a set by itself again. */
    public void reset() {
        Arrays.setAll(parent, member -> member);
    }

    public void join(int i, int j) {
        int first = root(i);
        int second = root(j);
        parent[Math.max(first, second)] = Math.min(first, second);
    }

    /** Chooses the k-th entry of a matrix, which is in the given row, as a link. */
    @FunctionalInterface
    public interface Link {
        boolean ties(int row, int k);
    }

    /**
     * Joins along a matrix's links, each of which must be chosen from both its ends. Two links of each row nearly
     * always join most rows into one set, and then only the rows outside it need all theirs looked at.
     */
    public void joinAlong(Csr a, Link link) {
        int[] start = a.start();
        for (int row = 0; row < a.rows(); row++) {
            if (a.length(row) > 0) {
                joinIf(link, row, start[row], a);
                joinIf(link, row, start[row + 1] - 1, a);
            }
        }
        int common = 0;
        for (int i = 0, lead = 0, samples = Math.min(a.rows(), 64); i < samples; i++) { // a majority vote
            int found = root(a.sampleRow(i, samples));
            common = lead == 0 ? found : common;
            lead += found == common ? 1 : -1;
        }
        for (int row = 0; row < a.rows(); row++) {
            if (root(row) != root(common)) {
                for (int k = start[row]; k < start[row + 1]; k++) {
                    joinIf(link, row, k, a);
                }
            }
        }
    }

    private void joinIf(Link link, int row, int k, Csr a) {
        int column = a.index()[k];
        if (parent[column] != parent[row] && root(column) != root(row) && link.ties(row, k)) {
            join(row, column);
        }
    }

    public int root(int member) {
        int i = member;
        while (parent[i] != i) {
            parent[i] = parent[parent[i]];
            i = parent[i];
        }
        return i;
    }

    /** Returns every member's root. The array is this object's own. */
    public int[] roots() {
        for (int i = 0; i < parent.length; i++) {
            parent[i] = parent[parent[i]];
        }
        return parent;
    }
}
