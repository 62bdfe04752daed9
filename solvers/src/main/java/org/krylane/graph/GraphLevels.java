package org.krylane.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.team.Team;

/**
 * A graph with ever coarser versions of itself. The levels of a subgraph are cut out of these, so a nested dissection
 * coarsens only once.
 *
 * @param coarseOf the node of the next level that holds each node
 * @param coarser the next level, if there is one
 */
public record GraphLevels(
        Graph graph, int[] coarseOf, @Nullable GraphLevels coarser) {
    /** A level with fewer nodes than this shows too little of the graph's shape. */
    private static final int FEWEST_NODES = 40;

    public static GraphLevels of(Team team, Graph graph) {
        return of(new HeavyEdgeMatching(team, graph));
    }

    /** Each level is two matchings below the last, so it has about a quarter of the nodes. */
    private static GraphLevels of(HeavyEdgeMatching matching) {
        Graph graph = matching.graph();
        int[] coarseOf = matching.coarsen();
        int[] second = matching.coarsen();
        for (int node = 0; node < coarseOf.length; node++) {
            coarseOf[node] = second[coarseOf[node]];
        }
        return new GraphLevels(graph, coarseOf, isUseful(matching.graph().size(), graph) ? of(matching) : null);
    }

    /** Whether the nodes grow few while most links remain, as in a social network. No small separator exists then. */
    public boolean isExpander() {
        GraphLevels level = this;
        while (level.coarser != null && level.graph.size() > graph.size() / 8) {
            level = level.coarser;
        }
        return level.graph.size() <= graph.size() / 8 && level.graph.links() > graph.links() / 2;
    }

    private static boolean isUseful(int coarseSize, Graph fine) {
        return coarseSize >= FEWEST_NODES && coarseSize < 0.8 * fine.size();
    }

    /**
     * The levels of the subgraph on some nodes. A coarse node keeps the weight of what is left of it, and its edges to
     * all others that are left, so whatever separates a coarse level still separates the finer ones.
     */
    public GraphLevels subgraph(int[] nodes) {
        return below(graph.subgraph(nodes), nodes);
    }

    private GraphLevels below(Graph part, int[] nodes) {
        if (coarser == null) {
            return new GraphLevels(part, new int[0], null);
        }
        int[] partCoarseOf = new int[nodes.length];
        int[] kept = holders(nodes, coarser.graph.size(), partCoarseOf);
        if (!isUseful(kept.length, part)) {
            return new GraphLevels(part, new int[0], null);
        }
        Graph coarsePart = coarser.graph.subgraph(kept);
        sumWeights(part.weight(), partCoarseOf, coarsePart.weight());
        return new GraphLevels(part, partCoarseOf, coarser.below(coarsePart, kept));
    }

    /** The coarse nodes that hold some nodes. {@code holderOf} gets the place of each node's among them. */
    private int[] holders(int[] nodes, int coarseSize, int[] holderOf) {
        int[] number = new int[coarseSize]; // counted from 1
        int[] kept = new int[Math.min(coarseSize, nodes.length)];
        int size = 0;
        for (int i = 0; i < nodes.length; i++) {
            int coarse = coarseOf[nodes[i]];
            if (number[coarse] == 0) {
                kept[size++] = coarse;
                number[coarse] = size;
            }
            holderOf[i] = number[coarse] - 1;
        }
        return Arrays.copyOf(kept, size);
    }

    private static void sumWeights(int[] weight, int[] holderOf, int[] sums) {
        Arrays.fill(sums, 0);
        for (int i = 0; i < holderOf.length; i++) {
            sums[holderOf[i]] += weight[i];
        }
    }
}
