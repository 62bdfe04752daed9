package org.krylane.testing;

import org.krylane.SparseMatrix;
import org.krylane.mesh.Networks;

/** More kinds of {@link Networks}. */
public final class Graphs {
    private Graphs() {}

    /** Each node joins earlier ones nearby in a plane. */
    public static SparseMatrix plane(int side, double decades) {
        int[] steps = {1, side - 1, side, side + 1};
        return Fixtures.shuffled(
                Networks.of(side * side, 3, decades, (i, random) -> i - steps[random.nextInt(4)]), false);
    }

    /** Long chains that sometimes branch. */
    public static SparseMatrix tree(int nodes, double decades) {
        return Networks.of(
                nodes, 1, decades, (i, random) -> i - 1 - (random.nextInt(5) == 0 ? random.nextInt(500) : 0));
    }
}
