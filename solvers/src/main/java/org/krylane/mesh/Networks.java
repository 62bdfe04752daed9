package org.krylane.mesh;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;

/** Laplacians of random graphs, in which every hundredth node leaks to the ground. */
public final class Networks {
    private Networks() {}

    /** Picks an earlier node for one of a node's links. */
    @FunctionalInterface
    public interface Partner {
        int of(int node, Random random);
    }

    /** The weights are spread evenly over so many decades. */
    public static SparseMatrix of(int nodes, int links, double decades, Partner partner) {
        Random random = new Random(11);
        SparseMatrix.Builder a = SparseMatrix.builder(nodes, nodes).add(0, 0, 1);
        for (int i = 1; i < nodes; i++) {
            a.add(i, i, i % 100 == 0 ? 1 : 0);
            for (int link = 0; link < links; link++) {
                int j = Math.max(0, partner.of(i, random));
                double weight = StrictMath.pow(10, decades * (random.nextDouble() - 0.5));
                a.add(i, j, -weight).add(j, i, -weight).add(i, i, weight).add(j, j, weight);
            }
        }
        return a.build();
    }

    /** Each node joins any three earlier ones, the oldest most often. */
    public static SparseMatrix withHubs(int nodes, double decades) {
        return of(nodes, 3, decades, (i, random) -> (int) (i * StrictMath.pow(random.nextDouble(), 2.5)));
    }

    /** A matrix with its unknowns in a fixed random order, which leaves no structure to find. */
    public static SparseMatrix shuffled(SparseMatrix a) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, a.rows()).boxed().toList());
        Collections.shuffle(order, new Random(1));
        int[] permutation = order.stream().mapToInt(Integer::intValue).toArray();
        return StoredMatrix.of(CsrAlgebra.select(Team.SERIAL, StoredMatrix.csrOf(a), permutation, permutation));
    }
}
