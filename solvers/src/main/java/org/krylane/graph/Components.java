package org.krylane.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.ranks.RowBlock;
import org.krylane.ranks.Span;

/**
 * The connected parts of a matrix's graph, under links that are chosen step by step. Each rank joins its own rows, and
 * all of them learn which of those sets the links between ranks join.
 */
public final class Components {
    private final DisjointSets sets;
    private final List<Crossing> crossings = new ArrayList<>();
    private int shared;

    /** Chooses links. A ghost's column is given as its complement, {@code ~ghost}. */
    @FunctionalInterface
    public interface Link {
        boolean ties(int row, int column, double entry);
    }

    /** A link to another rank. A mutual one counts only if that rank has a link back. */
    private record Crossing(int row, int ghost, boolean mutual) {}

    /** The same between two sets, by the global numbers of their first rows. */
    private record Edge(double from, double to, boolean mutual) {}

    public Components(int size) {
        sets = new DisjointSets(size);
    }

    public void reset() {
        sets.reset();
        crossings.clear();
    }

    /** Joins along the links that are chosen in both directions. */
    public void joinMutual(RowBlock block, boolean symmetric, Link link) {
        Csr a = block.own();
        sets.joinAlong(a, (row, k) -> {
            int column = a.index()[k];
            return link.ties(row, column, a.value()[k])
                    && link.ties(column, row, symmetric ? a.value()[k] : a.get(column, row));
        });
        for (int row : block.border()) {
            cross(block.remote(), row, row, link, true);
        }
    }

    /** Joins along the chosen links of some rows. */
    public void join(RowBlock block, IntPredicate rows, Link link) {
        Csr a = block.own();
        for (int row = 0; row < a.rows(); row++) {
            if (rows.test(row)) {
                for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                    if (a.value()[k] != 0 && link.ties(row, a.index()[k], a.value()[k])) {
                        sets.join(row, a.index()[k]);
                    }
                }
                cross(block.remote(), row, row, link, false);
            }
        }
    }

    /** Joins the columns that a row chooses to each other. Returns one of them, or the row's own if there is none. */
    public int joinColumns(RowBlock block, int row, Link link) {
        Csr a = block.own();
        int first = -1;
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            if (link.ties(row, a.index()[k], a.value()[k])) {
                first = first < 0 ? a.index()[k] : first;
                sets.join(first, a.index()[k]);
            }
        }
        first = first < 0 ? row : first;
        cross(block.remote(), row, first, link, false);
        return first;
    }

    private void cross(Csr remote, int row, int member, Link link, boolean mutual) {
        for (int k = remote.start()[row]; k < remote.start()[row + 1]; k++) {
            if (remote.value()[k] != 0 && link.ties(row, ~remote.index()[k], remote.value()[k])) {
                crossings.add(new Crossing(member, remote.index()[k], mutual));
            }
        }
    }

    /** Writes each row's part, and returns how many parts this rank knows. Those that span ranks come first. */
    public int number(RowBlock block, int[] partOf) {
        int[] root = sets.roots();
        Arrays.fill(partOf, -1);
        shared = block.ranks().areSeveral() ? numberShared(block, root, partOf) : 0;
        int count = shared;
        for (int row = 0; row < root.length; row++) {
            partOf[row] = partOf[root[row]] < 0 ? count++ : partOf[root[row]];
        }
        return count;
    }

    /** How many parts span ranks. */
    public int shared() {
        return shared;
    }

    private int numberShared(RowBlock block, int[] root, int[] partOf) {
        Span mine = block.span();
        List<Edge> edges = gatherEdges(block, row -> (double) (mine.first() + root[row]));
        double[] nodes = edges.stream()
                .flatMapToDouble(edge -> DoubleStream.of(edge.from, edge.to))
                .sorted()
                .distinct()
                .toArray();
        DisjointSets joined = new DisjointSets(nodes.length);
        edges.forEach(edge -> joined.join(Arrays.binarySearch(nodes, edge.from), Arrays.binarySearch(nodes, edge.to)));
        int[] part = new int[nodes.length];
        int count = 0;
        for (int node = 0; node < nodes.length; node++) {
            part[node] = joined.root(node) == node ? count++ : part[joined.root(node)];
            if (mine.contains((long) nodes[node])) {
                partOf[(int) ((long) nodes[node] - mine.first())] = part[node];
            }
        }
        return count;
    }

    private List<Edge> gatherEdges(RowBlock block, IntToDoubleFunction setOf) {
        double[] ghostSet = block.halo().fetch(setOf);
        double[] own = crossings.stream()
                .map(link -> new Edge(setOf.applyAsDouble(link.row), ghostSet[link.ghost], link.mutual))
                .distinct()
                .flatMapToDouble(edge -> DoubleStream.of(edge.from, edge.to, edge.mutual ? 1 : 0))
                .toArray();
        double[] all = block.ranks().gather(own, true);
        Set<Edge> edges = IntStream.range(0, all.length / 3)
                .mapToObj(e -> new Edge(all[3 * e], all[3 * e + 1], all[3 * e + 2] == 1))
                .collect(Collectors.toSet());
        return edges.stream()
                .filter(edge -> !edge.mutual || edges.contains(new Edge(edge.to, edge.from, true)))
                .toList();
    }
}
