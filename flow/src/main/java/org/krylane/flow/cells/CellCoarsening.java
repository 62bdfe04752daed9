package org.krylane.flow.cells;

import java.util.Arrays;
import java.util.BitSet;
import org.krylane.graph.DisjointSets;
import org.krylane.kernels.cells.CellGraph;
import org.krylane.kernels.cells.CellMatrix;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.matrix.RowList;
import org.krylane.kernels.team.Team;

/**
 * The step from a level to the next, whose nodes are the connected parts of boxes of up to 2 x 2 x 2. Velocity and
 * pressure share it.
 */
final class CellCoarsening {
    final CellLevel coarse;

    private final Team team;
    private final CellLevel fine;
    private final long doubled;
    /** For each place in a fine vector, the global number of its aggregate, or -1 for a node with no links. */
    private final int[] aggregateOf;

    private final Groups members;
    /** Each aggregate's neighbours by global number, in the order of its coarse row. */
    private final int[] start;

    private final int[] links;

    /** @param doubled the {@link CellLevel#bitsOf bits} of the axes along which boxes are joined in pairs */
    CellCoarsening(Team team, CellLevel fine, long doubled) {
        this.doubled = doubled;
        this.team = team;
        this.fine = fine;
        CellGraph graph = fine.graph;
        aggregateOf = new int[graph.places()];
        int count = aggregate();
        members = Groups.of(Arrays.copyOf(aggregateOf, graph.rows()), count);
        long[] firsts = fine.ranks.firsts(count);
        int first = (int) firsts[fine.ranks.rank()];
        Arrays.setAll(aggregateOf, place -> aggregateOf[place] < 0 ? -1 : first + aggregateOf[place]);
        double[] ofGhost = fine.halo.fetch(row -> aggregateOf[row]);
        for (int ghost = 0; ghost < ofGhost.length; ghost++) {
            aggregateOf[graph.rows() + 1 + ghost] = (int) ofGhost[ghost];
        }
        start = new int[count + 1];
        links = findLinks(first);
        long[] boxes = new long[count];
        Arrays.setAll(boxes, node -> CellLevel.parent(fine.boxes[members.members()[members.start()[node]]], doubled));
        coarse = new CellLevel(team, fine.ranks, firsts, new CellLevel.Nodes(boxes, start, links));
    }

    /** Numbers this rank's aggregates from 0, in the order of the fine nodes. */
    private int aggregate() {
        CellGraph graph = fine.graph;
        DisjointSets sets = new DisjointSets(graph.rows());
        BitSet linked = new BitSet(graph.rows());
        for (int row = 0; row < graph.rows(); row++) {
            team.poll(row);
            for (int k = graph.start()[row]; k < graph.start()[row + 1]; k++) {
                int place = graph.neighbour()[k];
                int other = fine.ownRow(place);
                if (place != graph.rows() && other != row) {
                    linked.set(row);
                }
                if (other > row
                        && CellLevel.parent(fine.boxes[other], doubled) == CellLevel.parent(fine.boxes[row], doubled)) {
                    sets.join(row, other);
                }
            }
        }
        int[] root = sets.roots();
        Arrays.fill(aggregateOf, -1);
        int count = 0;
        for (int row : fine.rowOf) {
            if (linked.get(row)) {
                aggregateOf[root[row]] = aggregateOf[root[row]] < 0 ? count++ : aggregateOf[root[row]];
                aggregateOf[row] = aggregateOf[root[row]];
            }
        }
        return count;
    }

    private int[] findLinks(int first) {
        CellGraph graph = fine.graph;
        int[] found = new int[CellGraph.SIDES * members.count() + 16];
        int end = 0;
        for (int node = 0; node < members.count(); node++) {
            team.poll(node);
            for (int m = members.start()[node]; m < members.start()[node + 1]; m++) {
                int row = members.members()[m];
                for (int k = graph.start()[row]; k < graph.start()[row + 1]; k++) {
                    int other = aggregateOf[graph.neighbour()[k]];
                    if (other >= 0 && other != first + node && indexOf(found, start[node], end, other) == end) {
                        found = end == found.length ? Arrays.copyOf(found, RowList.grow(end)) : found;
                        found[end++] = other;
                    }
                }
            }
            start[node + 1] = end;
        }
        return found;
    }

    private static int indexOf(int[] list, int from, int to, int value) {
        int at = from;
        while (at != to && list[at] != value) {
            at++;
        }
        return at;
    }

    /** For each fine row, its place in a coarse vector. */
    int[] coarsePlaces() {
        int[] places = new int[fine.graph.rows()];
        Arrays.setAll(
                places,
                row -> aggregateOf[row] < 0 ? coarse.graph.rows() : coarse.rowOf[aggregateOf[row] - coarse.first()]);
        return places;
    }

    /** The Galerkin matrix. Its diagonal is rounded up, so that floats never make it indefinite. */
    CellMatrix coarsen(CellMatrix a) {
        int lanes = a.lanes();
        float[] active = a.newVector();
        for (int row = 0; row < a.graph().rows(); row++) {
            for (int lane = 0; lane < lanes; lane++) {
                active[row * lanes + lane] = a.isActive(row, lane) ? 1 : 0;
            }
        }
        fine.ghostsOf(lanes).accept(active);
        CellMatrix result = CellMatrices.blank(coarse.graph, lanes);
        team.split(members.count(), a.graph().neighbour().length, (from, to) -> {
            double[] sinks = new double[lanes];
            for (int node = from; node < to; node++) {
                Arrays.fill(sinks, 0);
                for (int m = members.start()[node]; m < members.start()[node + 1]; m++) {
                    add(a, active, members.members()[m], node, result, sinks);
                }
                CellMatrices.finishRow(result, coarse.rowOf[node], sinks);
            }
        });
        return result;
    }

    /** Adds a fine row's links to its aggregate's, and its row sum to the sinks. */
    private void add(CellMatrix a, float[] active, int row, int node, CellMatrix result, double[] sinks) {
        int lanes = a.lanes();
        float[] from = a.coefficient();
        float[] to = result.coefficient();
        int first = a.graph().start()[row];
        for (int lane = 0; lane < lanes; lane++) {
            sinks[lane] += a.diagonal(row, lane);
        }
        for (int k = first; k < a.graph().start()[row + 1]; k++) {
            int place = a.graph().neighbour()[k];
            int other = aggregateOf[place];
            boolean outer = other >= 0 && other != aggregateOf[row];
            int source = a.at()[row] + (CellMatrix.HEADER + k - first) * lanes;
            int slot = outer ? indexOf(links, start[node], start[node + 1], other) - start[node] : 0;
            int target = result.at()[coarse.rowOf[node]] + (CellMatrix.HEADER + slot) * lanes;
            for (int lane = 0; lane < lanes; lane++) {
                float weight = from[source + lane] * active[place * lanes + lane];
                sinks[lane] -= weight;
                to[target + lane] += outer ? weight : 0;
            }
        }
    }
}
