package org.krylane.direct;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.BlockSubstitution;
import org.krylane.kernels.dense.Front;
import org.krylane.kernels.dense.Panels;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.dense.Substitution;

/**
 * Solves with multifrontal factors: L y = b from the leaves to the root, and D M' x = y back down. For the transposed
 * system, L and M change places. One vector has one entry for each position. Several have a strip's height of entries
 * there, in groups, so that they run on the kernel of the matrix product and read the factors once.
 */
final class TreeSolve<V> {
    /**
     * Positions that are moved together between the caller's vectors and ours, so that each cache line is read once.
     */
    private static final int RUN = 64;

    private final Multifrontal<V> factors;
    private final SymbolicFactorisation symbolic;
    private final AssemblyTree tree;
    private final StripKernels<V> kernels;
    private final int width;
    private final int groups;
    private final Substitution<V> single;

    /** The right-hand side by rows, and the solution by columns. They are the same where those are. */
    private final V y;

    private final V x;
    private final double[] units;
    private @Nullable BlockSubstitution<V> block;
    private V local;
    private int capacity;

    /** A solver for up to so many vectors at once. */
    TreeSolve(Multifrontal<V> factors, int vectors) {
        this.factors = factors;
        symbolic = factors.symbolic();
        tree = symbolic.tree();
        kernels = factors.kernels();
        width = vectors == 1 ? 1 : kernels.height();
        groups = Math.ceilDiv(vectors, width);
        single = new Substitution<>(kernels);
        y = kernels.allocate(Math.multiplyExact(symbolic.size(), groups * width));
        x = symbolic.isSymmetric() ? y : kernels.allocate(symbolic.size() * groups * width);
        units = new double[groups * width];
        local = kernels.allocate(0);
    }

    /** The most vectors of one call. */
    int vectors() {
        return groups * width;
    }

    /** Solves for the vectors {@code from..to}. */
    void solve(double[][] b, double[][] solution, int from, int to, boolean transposed) {
        int side = transposed ? 1 : 0;
        int used = Math.ceilDiv(to - from, width);
        load(b, from, to, side);
        for (int s = 0; s < tree.size(); s++) {
            forward(s, side, used);
        }
        for (int s = tree.size() - 1; s >= 0; s--) {
            backward(s, side, used);
        }
        store(solution, from, to, 1 - side);
    }

    /** D^-1 L^-1 b for one vector, or on side 1 the same with M. Both go by positions, in the scaled units. */
    double[] solveForward(double[] b, int side) {
        for (int position = 0; position < b.length; position++) {
            kernels.set(y, position, b[position]);
        }
        for (int s = 0; s < tree.size(); s++) {
            forward(s, side, 1);
        }
        return IntStream.range(0, b.length)
                .mapToDouble(position -> kernels.get(y, position))
                .toArray();
    }

    /** Each vector is scaled to a largest entry near 1, which keeps it within the range of floats. */
    private void load(double[][] b, int from, int to, int side) {
        int[] original = symbolic.original(side);
        double[] scale = factors.scaling().factors(side);
        for (int v = from; v < to; v++) {
            double largest = 0;
            for (int position = 0; position < original.length && factors.isSinglePrecision(); position++) {
                double size = Math.abs(scale[position] * b[v][original[position]]);
                largest = size > largest ? size : largest;
            }
            units[v - from] =
                    largest == 0 ? 1 : Math.scalb(1.0, Math.max(Math.getExponent(largest), Double.MIN_EXPONENT));
        }
        if (to - from < vectors()) {
            kernels.zero(y, 0, original.length * vectors());
        }
        for (int first = 0; first < original.length; first += RUN) {
            for (int v = from; v < to; v++) {
                double inverse = 1 / units[v - from];
                for (int position = first, end = Math.min(first + RUN, original.length); position < end; position++) {
                    kernels.set(
                            y, position * vectors() + v - from, inverse * scale[position] * b[v][original[position]]);
                }
            }
        }
    }

    private void store(double[][] solution, int from, int to, int side) {
        int[] original = symbolic.original(side);
        double[] scale = factors.scaling().factors(side);
        for (int first = 0; first < original.length; first += RUN) {
            for (int v = from; v < to; v++) {
                for (int position = first, end = Math.min(first + RUN, original.length); position < end; position++) {
                    solution[v][original[position]] =
                            kernels.get(x, position * vectors() + v - from) * scale[position] * units[v - from];
                }
            }
        }
    }

    private void forward(int s, int side, int used) {
        Front<V> front = factors.front(s);
        Panels<V> l = front.side(side);
        gather(s, y, front.ids(side), y, front.ids(side), used);
        if (block == null) {
            single.forward(l, front.eliminated(), local);
        } else {
            block.forward(l, front.eliminated(), local, used);
        }
        for (int group = 0; group < used; group++) {
            int at = group * l.rows() * width;
            front.d().solve(kernels, front.eliminated(), local, at, width);
            kernels.scatter(front.summed(), local, at, width, front.ids(side), 0, y, group * width, vectors());
            kernels.scatter(
                    tree.others(s),
                    local,
                    at + front.border() * width,
                    width,
                    tree.rows().members(),
                    tree.rows().start()[s],
                    y,
                    group * width,
                    vectors());
        }
    }

    private void backward(int s, int side, int used) {
        Front<V> front = factors.front(s);
        Panels<V> m = front.side(1 - side);
        gather(s, y, front.ids(side), x, front.ids(1 - side), used);
        if (block == null) {
            single.backward(m, front.eliminated(), local);
        } else {
            block.backward(m, front.eliminated(), local, used);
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
                    vectors());
        }
    }

    /**
     * Fills the front's own vectors: the pivots' rows from one array, and the delayed and the other rows from another.
     */
    private void gather(int s, V ofPivots, int[] pivotIds, V ofRest, int[] restIds, int used) {
        Front<V> front = factors.front(s);
        int rows = front.side(0).rows();
        if (rows > capacity) {
            capacity = 2 * rows;
            local = kernels.allocate(capacity * vectors());
            block = width == 1 ? null : new BlockSubstitution<>(kernels, capacity);
        }
        int pivots = front.eliminated();
        for (int group = 0; group < used; group++) {
            int at = group * rows * width;
            int lane = group * width;
            kernels.gather(pivots, ofPivots, lane, vectors(), pivotIds, 0, local, at, width);
            kernels.gather(
                    front.summed() - pivots,
                    ofRest,
                    lane,
                    vectors(),
                    restIds,
                    pivots,
                    local,
                    at + pivots * width,
                    width);
            kernels.zero(local, at + front.summed() * width, at + front.border() * width);
            kernels.gather(
                    tree.others(s),
                    ofRest,
                    lane,
                    vectors(),
                    tree.rows().members(),
                    tree.rows().start()[s],
                    local,
                    at + front.border() * width,
                    width);
            kernels.zero(local, at + (front.border() + tree.others(s)) * width, at + rows * width);
        }
    }
}
