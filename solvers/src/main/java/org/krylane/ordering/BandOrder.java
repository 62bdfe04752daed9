package org.krylane.ordering;

import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.ordering.BreadthFirstSearch.Manner;

/**
 * Orders that keep the bandwidth, the largest |i - j| of any entry a_ij, small. They number the rows level by level in
 * a breadth-first search of the matrix's graph, so that linked rows are at most one level apart. Use them to make a
 * scattered numbering kind to the caches, or before an incomplete factorisation. For a complete one, {@link
 * FillOrdering} usually gives much less fill. Each order lists the old number of every new position.
 */
public final class BandOrder {
    private BandOrder() {}

    /** One search from the rows' own entries: the cheapest order that makes the caches work. */
    public static int[] breadthFirst(Team team, Csr a) {
        BreadthFirstSearch search = new BreadthFirstSearch(team, a);
        int corner = 0;
        for (int row = 0; row < a.rows(); row++) {
            corner = a.length(row) > 1 && (a.length(corner) <= 1 || a.length(row) < a.length(corner)) ? row : corner;
        }
        for (int row = 0; row < a.rows(); row++) {
            while (search.state[row] == BreadthFirstSearch.OPEN) {
                search.searchFrom(search.size == 0 ? corner : row, Manner.AVOIDING_HUBS);
            }
        }
        return search.order;
    }

    /** The most steps that a search from the first row of any connected part takes: at least half the diameter. */
    public static int depth(Csr a) {
        int[] order = breadthFirst(Team.SERIAL, a);
        int[] level = new int[a.rows()];
        int deepest = 0;
        for (int row : order) {
            level[row] = Math.max(level[row], 1);
            deepest = Math.max(deepest, level[row]);
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                level[a.index()[k]] = level[a.index()[k]] == 0 ? level[row] + 1 : level[a.index()[k]];
            }
        }
        return deepest;
    }

    /**
     * The order of Cuthill and McKee (1969), reversed, for a symmetric pattern. The search takes each row's neighbours
     * by increasing degree. It starts from the far end of each connected part, which two earlier searches find.
     */
    public static int[] reverseCuthillMcKee(Team team, Csr symmetric) {
        BreadthFirstSearch search = new BreadthFirstSearch(team, symmetric);
        int n = symmetric.rows();
        for (int row = 0; row < n; row++) {
            if (search.state[row] == BreadthFirstSearch.OPEN) {
                int first = search.size;
                search.searchFrom(row, Manner.BY_DEGREE);
                for (int pass = 0; pass < 2; pass++) {
                    int farthest = search.order[search.size - 1];
                    search.reopen(first);
                    search.searchFrom(farthest, Manner.BY_DEGREE);
                }
            }
        }
        return IntStream.range(0, n).map(i -> search.order[n - 1 - i]).toArray();
    }
}
