package org.krylane.ordering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.krylane.graph.Graph;
import org.krylane.graph.GraphLevels;
import org.krylane.graph.MultilevelSeparator;
import org.krylane.graph.Separator;
import org.krylane.kernels.team.Team;

/**
 * Nested dissection (George 1973): a small separator goes last, and the two sides, between which no fill can arise, are
 * ordered in the same way. Use it for large meshes, above all in three dimensions.
 *
 * <p>A part's order depends on nothing but that part, so threads may take the parts in any sequence.
 */
final class NestedDissection {
    /** Parts for each thread, so that their unequal sizes even out. */
    private static final int PARTS_PER_THREAD = 4;

    /** Minimum degree orders so few nodes as well as a dissection does. */
    private static final int SMALLEST_PART = 100;

    /** Minimum degree slows down on more nodes than this, as they no longer fit in the cache. */
    private static final int LARGEST_LEAF = 12_000;

    private final Team team;
    private final Graph graph;
    private final int[] order;
    private final @Nullable Worker[] workers;

    /** Some nodes of the graph with the levels of their subgraph, and the first of the positions that they get. */
    private record Part(GraphLevels levels, int[] nodes, int position) {}

    private NestedDissection(Team team, Graph graph) {
        this.team = team;
        this.graph = graph;
        order = new int[graph.size()];
        workers = new Worker[team.partsFor(graph.links(), graph.size())];
    }

    /** The node at each position, or null if the graph is too small or too tightly knit to dissect. */
    static int @Nullable [] order(Team team, Graph graph) {
        if (graph.size() <= SMALLEST_PART) {
            return null;
        }
        GraphLevels levels = GraphLevels.of(team, graph);
        if (levels.isExpander()) {
            return null;
        }
        NestedDissection dissection = new NestedDissection(team, graph);
        int[] all = new int[graph.size()];
        Arrays.setAll(all, node -> node);
        List<Part> parts = List.of(new Part(levels, all, 0));
        while (!parts.isEmpty()) {
            parts = dissection.round(parts);
        }
        return dissection.order;
    }

    /** Splits each part once while they are too few to share, and otherwise to the end. Returns what is left. */
    private List<Part> round(List<Part> parts) {
        boolean enough = workers.length == 1 || parts.size() >= PARTS_PER_THREAD * workers.length;
        List<Part> left = Collections.synchronizedList(new ArrayList<>());
        AtomicInteger taken = new AtomicInteger();
        team.run(Math.min(workers.length, parts.size()), (thread, threads) -> {
            Worker worker = workers[thread] == null ? new Worker() : workers[thread];
            workers[thread] = worker;
            for (int i = taken.getAndIncrement(); i < parts.size(); i = taken.getAndIncrement()) {
                List<Part> open = enough ? new ArrayList<>() : left;
                worker.split(parts.get(i), open);
                while (enough && !open.isEmpty()) {
                    worker.split(open.removeLast(), open);
                }
            }
        });
        return left;
    }

    /**
     * Whether to leave a side whole. Splitting it takes time in proportion to its links, and saves a share of its fill,
     * which goes with the square of the cut that made it. So plane meshes get large leaves, and solid ones small.
     */
    private boolean isLeaf(int nodes, Separator separator, Graph whole) {
        double links = (double) whole.links() * nodes / whole.size();
        double rows = separator.weight(Separator.CUT);
        return nodes <= SMALLEST_PART || (nodes <= Math.min(LARGEST_LEAF, graph.size() / 8) && rows * rows < links);
    }

    /** The workspace of one thread. */
    private final class Worker {
        private final MultilevelSeparator separators = new MultilevelSeparator(team, graph.size());
        private final LeafOrder leaves = new LeafOrder(team, graph);

        /** Orders a part's separator, and each side that is a leaf. Adds the other sides to a list. */
        void split(Part part, List<Part> open) {
            Separator separator = separators.find(part.levels);
            if (!separator.splits()) {
                leaves.order(part.nodes, order, part.position);
                return;
            }
            separators.improve(separator);
            int position = part.position;
            for (int side = Separator.LEFT; side <= Separator.CUT; side++) {
                int[] local = separator.nodes(side);
                int[] nodes = select(part.nodes, local);
                if (side == Separator.CUT) {
                    System.arraycopy(nodes, 0, order, position, nodes.length);
                } else if (isLeaf(nodes.length, separator, part.levels.graph())) {
                    leaves.order(nodes, order, position);
                } else {
                    open.add(new Part(part.levels.subgraph(local), nodes, position));
                }
                position += nodes.length;
            }
        }
    }

    /** A loop of its own, or the JIT would compile all that a split calls in order to leave it. */
    private static int[] select(int[] nodes, int[] places) {
        int[] selected = new int[places.length];
        for (int i = 0; i < places.length; i++) {
            selected[i] = nodes[places[i]];
        }
        return selected;
    }
}
