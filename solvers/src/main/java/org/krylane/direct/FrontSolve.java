package org.krylane.direct;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.BlockSubstitution;
import org.krylane.kernels.dense.Front;
import org.krylane.kernels.dense.Panels;
import org.krylane.kernels.dense.RealStrips;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.dense.Substitution;

/** One thread's share of a {@link TreeSolve}: the substitutions with one front after another, in a workspace. */
final class FrontSolve<V> {
    private final Multifrontal<V> factors;
    private final AssemblyTree tree;
    private final StripKernels<V> kernels;
    private final int width;
    private final int vectors;
    private final Substitution<V> single;
    private final V y;
    private final V x;
    private final @Nullable BlockSubstitution<V> block;
    private V local;
    private int capacity;

    /** Each position has so many entries in y and x, in groups of a width. */
    FrontSolve(Multifrontal<V> factors, V y, V x, int vectors, int width) {
        this.factors = factors;
        this.y = y;
        this.x = x;
        this.vectors = vectors;
        this.width = width;
        tree = factors.symbolic().tree();
        kernels = factors.kernels();
        single = new Substitution<>(kernels);
        block = width > 1 && kernels instanceof RealStrips<V> real ? new BlockSubstitution<>(real) : null;
        local = kernels.allocate(0);
    }

    /**
     * Passes over a front whose pivots' entries are all zero, which a sparse right-hand side has not reached.
     *
     * @param rows where the fronts' other rows are in y, in the order of the tree's list
     */
    void forward(int s, int side, int used, int[] rows) {
        Front<V> front = factors.front(s);
        Panels<V> l = front.side(side);
        int zeros = 0;
        while (zeros < front.eliminated()
                && isZero(y, front.ids(side)[zeros] * vectors, (front.ids(side)[zeros] + 1) * vectors)) {
            zeros++;
        }
        if (zeros == front.eliminated()) {
            return;
        }
        gather(s, front.ids(side), y, front.ids(side), rows, used);
        if (block == null) {
            single.forward(l, front.eliminated(), local);
        } else {
            block.forward(front, side, tree.others(s), local, used);
        }
        for (int group = 0; group < used; group++) {
            int at = group * l.rows() * width;
            front.d().solve(kernels, front.eliminated(), local, at, width);
            kernels.scatter(front.summed(), local, at, width, front.ids(side), 0, y, group * width, vectors);
            kernels.scatter(
                    tree.others(s),
                    local,
                    at + front.border() * width,
                    width,
                    rows,
                    tree.rows().start()[s],
                    y,
                    group * width,
                    vectors);
        }
    }

    void backward(int s, int side, int used) {
        Front<V> front = factors.front(s);
        Panels<V> m = front.side(1 - side);
        gather(s, front.ids(side), x, front.ids(1 - side), tree.rows().members(), used);
        boolean reached = !isZero(local, 0, used * m.rows() * width);
        if (reached && block == null) {
            single.backward(m, front.eliminated(), local);
        } else if (reached && block != null) {
            block.backward(front, 1 - side, tree.others(s), local, used);
        }
        for (int group = 0; group < used; group++) {
            kernels.scatter(
                    front.eliminated(),
                    local,
                    group * m.rows() * width,
                    width,
                    front.ids(1 - side),
                    0,
                    x,
                    group * width,
                    vectors);
        }
    }

    /**
     * Fills the front's own vectors: the pivots' rows from y, and the delayed and the other rows from an array.
     */
    private void gather(int s, int[] pivotIds, V ofRest, int[] restIds, int[] otherIds, int used) {
        Front<V> front = factors.front(s);
        int rows = front.side(0).rows();
        if (rows > capacity) {
            capacity = 2 * rows;
            local = kernels.allocate(capacity * vectors);
        }
        int pivots = front.eliminated();
        for (int group = 0; group < used; group++) {
            int at = group * rows * width;
            int lane = group * width;
            kernels.gather(pivots, y, lane, vectors, pivotIds, 0, local, at, width);
            kernels.gather(
                    front.summed() - pivots, ofRest, lane, vectors, restIds, pivots, local, at + pivots * width, width);
            kernels.zero(local, at + front.summed() * width, at + front.border() * width);
            kernels.gather(
                    tree.others(s),
                    ofRest,
                    lane,
                    vectors,
                    otherIds,
                    tree.rows().start()[s],
                    local,
                    at + front.border() * width,
                    width);
            kernels.zero(local, at + (front.border() + tree.others(s)) * width, at + rows * width);
        }
    }

    private boolean isZero(V values, int from, int to) {
        int at = from;
        while (at < to && kernels.magnitude(values, at) == 0) {
            at++;
        }
        return at == to;
    }
}
