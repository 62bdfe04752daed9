package org.krylane.ordering;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/**
 * What a Cholesky factor would take under nested dissection, for the price of two searches of the graph. It follows one
 * branch of the dissection, cuts each piece at the middle level of a breadth-first search, and takes all pieces of a
 * generation to be alike. On meshes that is right within a factor of about two. It is too high for graphs with hubs or
 * long links, whose levels are wide.
 *
 * @param entries the nonzeros of the factor
 * @param work its multiply-adds
 * @param depth the levels of the first search, which is about the diameter of the graph
 */
public record DissectionEstimate(double entries, double work, int depth) {
    /** A good separator has about this share of the nodes of a level. */
    private static final double SMOOTHED = 0.8;

    /** A connected part is small if it has less than one in so many of the nodes that are left. */
    private static final long SMALL_PART = 4;

    /** Estimates for a graph whose nodes each stand for so many rows. */
    public static DissectionEstimate of(Team team, Csr graph, int weight) {
        return new Branch(team, graph).follow(weight);
    }

    /** Only the nodes of the current piece are open to the search. */
    private static final class Branch extends BreadthFirstSearch {
        /** The nodes of the current piece that have links. */
        private int members;

        Branch(Team team, Csr graph) {
            super(team, graph);
        }

        DissectionEstimate follow(int weight) {
            int linked = 0;
            int root = 0;
            for (int node = 0; node < graph.rows(); node++) {
                linked += graph.length(node) > 1 ? 1 : 0;
                root = graph.length(node) > 1 && (linked == 1 || graph.length(node) < graph.length(root)) ? node : root;
            }
            double entries = (double) weight * graph.rows();
            double work = entries;
            int depth = 1;
            int[] cuts = {};
            members = linked;
            while (linked > 0) {
                searchLargePart(root);
                root = order[size - 1];
                depth = Math.max(depth, levels);
                double pieces = (double) linked / reached();
                double border =
                        SMOOTHED * weight * touching(Arrays.stream(cuts), MET).count();
                int[] cut = levels < 4 ? Arrays.copyOfRange(order, levelStart[0], size) : cutAndKeepFarHalf();
                double rows = SMOOTHED * weight * cut.length;
                entries += pieces * rows * (rows / 2 + border);
                work += pieces * rows * (rows * rows / 6 + rows * border / 2 + border * border / 2);
                if (levels < 4) {
                    break;
                }
                linked -= (int) (pieces * SMOOTHED * cut.length);
                cuts = Arrays.copyOf(cuts, cuts.length + cut.length);
                System.arraycopy(cut, 0, cuts, cuts.length - cut.length, cut.length);
            }
            return new DissectionEstimate(entries, work, depth);
        }

        /** A piece may be in several parts, and a small one would say nothing of the others. */
        private void searchLargePart(int root) {
            searchFrom(root, Manner.PLAIN);
            int left = members;
            for (int node = 0; node < graph.rows() && SMALL_PART * reached() < left; node++) {
                if (state[node] == OPEN && graph.length(node) > 1) {
                    left -= reached();
                    searchFrom(node, Manner.PLAIN);
                }
            }
        }

        /** The nodes of the last part. */
        private int reached() {
            return size - levelStart[0];
        }

        private int[] cutAndKeepFarHalf() {
            int middle = 1;
            while (middle < levels - 2 && levelStart[middle + 1] - levelStart[0] < reached() / 2) {
                middle++;
            }
            members = size - levelStart[middle + 1];
            Arrays.fill(state, BARRED);
            reopen(levelStart[middle + 1]);
            size = 0;
            return touching(Arrays.stream(order, levelStart[middle], levelStart[middle + 1]), OPEN)
                    .toArray();
        }

        private IntStream touching(IntStream nodes, byte wanted) {
            return nodes.filter(node -> touches(node, wanted));
        }

        private boolean touches(int node, byte wanted) {
            for (int k = graph.start()[node]; k < graph.start()[node + 1]; k++) {
                if (state[graph.index()[k]] == wanted) {
                    return true;
                }
            }
            return false;
        }
    }
}
