package org.krylane.renumbering;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.Nodes;
import org.krylane.operator.SystemMatrix;
import org.krylane.ordering.BandOrder;
import org.krylane.ranks.RowBlock;

/**
 * Chooses a numbering that suits a preconditioner. Mesh generators scatter neighbours all over the vector, which
 * defeats the caches, the threads of a sweep and the coarsening within a rank. A breadth-first order mends all three.
 */
public final class Locality {
    /** Below this size every vector fits the cache, in whatever order. */
    private static final int CACHED_ROWS = 20_000;

    /** A link is far if it spans more than one part in so many of the nodes. */
    private static final int FAR = 16;

    /** A numbering is scattered if this share of the links is far, or leads to another rank. */
    private static final double SCATTERED = 0.1;

    private Locality() {}

    /** The numbering that suits a matrix and makes each node's unknowns consecutive, or null if its own does. */
    public static @Nullable Renumbering of(SystemMatrix a, Nodes nodes) {
        boolean scattered = isScattered(a, nodes);
        if (!scattered && nodes.size() == 1) {
            return null;
        }
        if (a.ranks().areSeveral()) {
            return scattered ? DistributedSearch.slabs(a.rows(), nodes) : nodeByNode(a.rows(), nodes);
        }
        int size = nodes.size();
        int[] order = scattered
                ? BandOrder.breadthFirst(a.team(), nodes.roughGraph(a.csr()))
                : IntStream.range(0, a.size() / size).toArray();
        int[] rows = size == 1
                ? order
                : IntStream.range(0, a.size())
                        .map(i -> (int) nodes.row(order[i / size], i % size))
                        .toArray();
        return new Permutation(a.team(), rows, size);
    }

    private static Repartition nodeByNode(RowBlock block, Nodes nodes) {
        long first = block.span().first();
        long[] numbers = new long[block.own().rows()];
        Arrays.setAll(numbers, row -> nodes.nodeOf(first + row) * nodes.size() + nodes.componentOf(first + row));
        return new Repartition(block, numbers, Repartition.evenCuts(block, nodes.size()), nodes.size());
    }

    private static boolean isScattered(SystemMatrix system, Nodes nodes) {
        Csr a = system.csr();
        if (system.ranks().areSeveral()) {
            int remote = system.rows().remote().nonzeros();
            return system.ranks().sum(remote) > SCATTERED * system.rows().globalNonzeros();
        }
        if (a.rows() < CACHED_ROWS) {
            return false;
        }
        int far = 0;
        int all = 0;
        for (int row = 0; row < a.rows(); row += a.rows() / 500 | 1) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                far += Math.abs(nodes.nodeOf(a.index()[k]) - nodes.nodeOf(row)) > nodes.count() / FAR ? 1 : 0;
                all++;
            }
        }
        return far > SCATTERED * all;
    }
}
