package org.krylane.ordering;

import org.krylane.graph.Graph;
import org.krylane.kernels.simd.Rates;

/**
 * Decides between minimum degree and nested dissection from counts, so that ordering and factorisation together take
 * the least time.
 */
public final class OrderingCosts {
    /** An entry of a factor is cleared, assembled and copied. */
    private static final double ENTRY = 2 * Rates.VISIT;

    /** With more multiply-adds than this for each entry, a factor is computed in {@code float} at twice the rate. */
    private static final double WORK_PER_ENTRY_FOR_FLOAT = 350;

    private static final double DISSECTION_PER_NODE = 300 * Rates.VISIT;
    private static final double DISSECTION_PER_LINK = 38 * Rates.VISIT;

    /** The share of a dissection's time that minimum degree does not need, while it works within the cache. */
    private static final double DISSECTION_EXTRA = 0.35;

    /** The share of minimum degree's factorisation that a dissection typically saves. */
    private static final double SAVING = 0.45;

    /** On fewer links minimum degree is too cheap to skip. Besides, wide fronts may there be those of a tree. */
    private static final int FEW_LINKS = 250_000;

    /** With more nodes, minimum degree on an irregular graph misses the cache so often that it is no faster. */
    private static final int CACHED_NODES = 150_000;

    private OrderingCosts() {}

    /** Whether to dissect a graph that is numbered breadth first, without trying minimum degree. */
    static boolean favourDissection(Graph graph) {
        if (graph.links() < Math.max(FEW_LINKS, 3L * graph.size())) {
            return false;
        }
        if (graph.size() > CACHED_NODES && !isRegular(graph)) {
            return true;
        }
        // Fitted to solid meshes, whose separators are about two thirds as heavy as their widest fronts.
        double cut = widestFront(graph) / 1.5;
        double saving = cut * cut * (5 * ENTRY + 2 * cut * Rates.DENSE);
        return saving > DISSECTION_EXTRA * dissection(graph);
    }

    /** Whether minimum degree has left so costly a factor that a dissection should still repay its time. */
    static boolean justifyDissection(Graph graph, double factorisation) {
        return SAVING * factorisation > dissection(graph);
    }

    /** The time of the numerical half, given its entries and its multiply-adds. */
    public static double factorisation(double entries, double work) {
        return entries * ENTRY + work * (work > WORK_PER_ENTRY_FOR_FLOAT * entries ? Rates.DENSE / 2 : Rates.DENSE);
    }

    private static double dissection(Graph graph) {
        return DISSECTION_PER_NODE * graph.size() + DISSECTION_PER_LINK * graph.links();
    }

    /** Whether most nodes have the degree of the next, as on a grid. Minimum degree then sweeps through memory. */
    private static boolean isRegular(Graph graph) {
        int changes = 0;
        for (int node = 1; node < graph.size(); node++) {
            changes += graph.degree(node) == graph.degree(node - 1) ? 0 : 1;
        }
        return changes < graph.size() / 16;
    }

    /** The most weight that the breadth-first search had met but not yet left. Each such front is a separator. */
    private static int widestFront(Graph graph) {
        int widest = 0;
        int front = 0;
        int met = 0;
        for (int node = 0; node < graph.size(); node++) {
            int farthest = node;
            for (int k = graph.start()[node]; k < graph.start()[node + 1]; k++) {
                farthest = Math.max(farthest, graph.neighbour()[k]);
            }
            while (met <= farthest) {
                front += graph.weight()[met++];
            }
            front -= graph.weight()[node];
            widest = Math.max(widest, front);
        }
        return widest;
    }
}
