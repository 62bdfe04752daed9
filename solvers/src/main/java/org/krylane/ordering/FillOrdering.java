package org.krylane.ordering;

import java.util.Arrays;
import java.util.function.Supplier;
import org.krylane.graph.CompressedGraph;
import org.krylane.graph.Graph;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Team;

/**
 * An order of elimination that keeps a complete factorisation sparse, with the shape of the factor that it gives.
 *
 * @param name the method that made the order: "amd", "nd", "natural" or "dense"
 * @param graph the graph of A + A', with equal rows merged into one node
 * @param rows the matrix rows of each node
 * @param order the node that is eliminated at each position, in a postorder of the elimination tree
 * @param parent the position of each position's parent in that tree, or -1
 * @param below the number of rows under each position's diagonal block in the factor
 */
public record FillOrdering(String name, Graph graph, Groups rows, int[] order, int[] parent, int[] below) {
    public static final String DENSE = "dense";

    /**
     * Orders a square pattern. A graph that is tiny or has no small separators gets minimum degree in place of "nd".
     *
     * @param method "amd" for {@link MinimumDegree}, "nd" for {@link NestedDissection}, "auto" for whichever should
     *     make ordering and factorisation take least time, or "natural" for the order of the nodes' first rows
     */
    public static FillOrdering of(Team team, Csr pattern, String method) {
        return of(team, pattern, method, false);
    }

    /** The same, but saves a check if the caller knows that the pattern, with its stored zeros, is symmetric. */
    public static FillOrdering of(Team team, Csr pattern, String method, boolean symmetric) {
        if (pattern.rows() != pattern.columns()) {
            throw new IllegalArgumentException(
                    "an ordering needs a square matrix, not " + pattern.rows() + " x " + pattern.columns());
        }
        CompressedGraph compressed = CompressedGraph.of(team, pattern, symmetric);
        DenseNodes dense = DenseNodes.of(compressed.graph());
        return switch (method) {
            case "auto" -> cheapest(team, compressed, dense);
            case "amd" -> byMinimumDegree(team, compressed, dense);
            case "nd" -> byDissection(team, compressed, dense, () -> byMinimumDegree(team, compressed, dense));
            case "natural" -> counted(team, method, compressed, byFirstRow(compressed.rows()));
            default ->
                throw new IllegalArgumentException(
                        "unknown ordering '" + method + "': choose auto, amd, nd or natural");
        };
    }

    /** Takes a matrix as one dense block, in its own order. */
    public static FillOrdering dense(int size) {
        Graph node = new Graph(1, new int[2], new int[0], new int[] {size});
        return new FillOrdering(DENSE, node, Groups.of(new int[size], 1), new int[1], new int[] {-1}, new int[1]);
    }

    /** The matrix row at each position. */
    public int[] rowOrder() {
        int[] rowOrder = new int[rows.members().length];
        int end = 0;
        for (int node : order) {
            for (int k = rows.start()[node]; k < rows.start()[node + 1]; k++) {
                rowOrder[end++] = rows.members()[k];
            }
        }
        return rowOrder;
    }

    /** The nonzeros of the Cholesky factor, with its diagonal. */
    public double entries() {
        double sum = 0;
        for (int k = 0; k < order.length; k++) {
            double width = graph.weight()[order[k]];
            sum += width * (below[k] + (width + 1) / 2);
        }
        return sum;
    }

    /** The multiply-adds of a Cholesky factorisation: half the sum of the squares of the columns' lengths. */
    public double work() {
        double sum = 0;
        for (int k = 0; k < order.length; k++) {
            double width = graph.weight()[order[k]];
            sum += width * below[k] * (below[k] + width + 1) + width * (width + 1) * (2 * width + 1) / 6;
        }
        return sum / 2;
    }

    private double cost() {
        return OrderingCosts.factorisation(entries(), work());
    }

    private static FillOrdering cheapest(Team team, CompressedGraph compressed, DenseNodes dense) {
        if (OrderingCosts.favourDissection(dense.rest())) {
            return byDissection(team, compressed, dense, () -> byMinimumDegree(team, compressed, dense));
        }
        FillOrdering first = byMinimumDegree(team, compressed, dense);
        if (!OrderingCosts.justifyDissection(dense.rest(), first.cost())) {
            return first;
        }
        FillOrdering second = byDissection(team, compressed, dense, () -> first);
        return second.cost() < first.cost() ? second : first;
    }

    private static FillOrdering byMinimumDegree(Team team, CompressedGraph compressed, DenseNodes dense) {
        int[] order = MinimumDegree.order(team, dense.rest(), dense.rest().size());
        return counted(team, "amd", compressed, dense.after(order));
    }

    private static FillOrdering byDissection(
            Team team, CompressedGraph compressed, DenseNodes dense, Supplier<FillOrdering> fallback) {
        int[] order = NestedDissection.order(team, dense.rest());
        return order == null ? fallback.get() : counted(team, "nd", compressed, dense.after(order));
    }

    private static FillOrdering counted(Team team, String name, CompressedGraph compressed, int[] order) {
        Graph graph = compressed.graph();
        EliminationTree tree = EliminationTree.of(team, graph, order);
        int[] below = ColumnCounts.below(team, graph, tree);
        return new FillOrdering(name, graph, compressed.rows(), tree.order(), tree.parent(), below);
    }

    private static int[] byFirstRow(Groups rows) {
        int[] nodeAt = new int[rows.members().length];
        Arrays.fill(nodeAt, -1);
        for (int node = 0; node < rows.count(); node++) {
            nodeAt[rows.members()[rows.start()[node]]] = node;
        }
        int end = 0;
        for (int node : nodeAt) {
            if (node >= 0) {
                nodeAt[end++] = node;
            }
        }
        return Arrays.copyOf(nodeAt, end);
    }
}
