package org.krylane.direct;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.BlockSubstitution;
import org.krylane.kernels.dense.ComplexStrips;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;

/**
 * Solves with multifrontal factors: L y = b from the leaves to the root, and D M' x = y back down. For the transposed
 * system, L and M change places. One vector has one entry for each position. Several have a vector register's worth
 * there, in groups, so that they read the factors once.
 *
 * <p>Complex vectors come one at a time, and their transposed system is that of A^H. The sweeps never conjugate, since
 * T^H x = y is the same as T' conj(x) = conj(y).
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
    private final List<FrontSolve<V>> workers = new ArrayList<>();

    /** How one vector's solve is shared among threads, or null if it is too small for that. */
    private final @Nullable Waves waves;

    private final AtomicInteger nextTask = new AtomicInteger();
    private final Team.Task runTasks = this::runTasks;

    /** The right-hand side by rows, and the solution by columns. They are the same where those are. */
    private final V y;

    private final V x;
    private final double[] units;
    private int @Nullable [] positionOfRow;

    /** The wave that is under way. */
    private int wave;

    private int side;
    private boolean goingUp;

    /** A solver for up to so many vectors at once. */
    TreeSolve(Multifrontal<V> factors, int vectors) {
        this.factors = factors;
        symbolic = factors.symbolic();
        tree = symbolic.tree();
        kernels = factors.kernels();
        width = vectors == 1 ? 1 : BlockSubstitution.width(kernels);
        groups = Math.ceilDiv(vectors, width);
        waves = vectors == 1 ? Waves.of(symbolic) : null;
        y = kernels.allocate(Math.multiplyExact(symbolic.size() + (waves == null ? 0 : waves.slots()), groups * width));
        x = symbolic.isSymmetric() ? y : kernels.allocate(symbolic.size() * groups * width);
        units = new double[groups * width];
        workers.add(new FrontSolve<>(factors, y, x, vectors(), width));
    }

    /** The most vectors of one call. */
    int vectors() {
        return groups * width;
    }

    /** Solves for the vectors {@code from..to}. */
    void solve(double[][] b, double[][] solution, int from, int to, boolean transposed) {
        side = transposed ? 1 : 0;
        int used = Math.ceilDiv(to - from, width);
        load(b, from, to);
        if (waves == null) {
            forward(0, 0, tree.size(), used, tree.rows().members());
            kernels.mirror(y, 0, symbolic.size());
            backward(0, 0, tree.size(), used);
        } else {
            runWaves(waves);
        }
        store(solution, from, to);
    }

    /** The magnitudes in D^-1 L^-1 b, or on side 1 the same with M. Both go by positions, in the scaled units. */
    double[] solveForward(double[] b, int ofSide) {
        side = ofSide;
        for (int position = 0; position < symbolic.size(); position++) {
            put(position, 1, b, position, 1);
        }
        forward(0, 0, tree.size(), 1, tree.rows().members());
        return IntStream.range(0, symbolic.size())
                .mapToDouble(position -> kernels.magnitude(y, position))
                .toArray();
    }

    /** Sets an entry of y to a multiple of one of b, whose imaginary part also gets a sign. */
    private void put(int position, double factor, double[] b, int row, double sign) {
        if (kernels instanceof ComplexStrips<V> complex) {
            complex.set(y, position, factor * b[2 * row], sign * factor * b[2 * row + 1]);
        } else {
            kernels.set(y, position, factor * b[row]);
        }
    }

    private void forward(int part, int from, int to, int used, int[] rows) {
        FrontSolve<V> worker = workers.get(part);
        for (int s = from; s < to; s++) {
            worker.forward(s, side, used, rows);
        }
    }

    private void backward(int part, int from, int to, int used) {
        FrontSolve<V> worker = workers.get(part);
        for (int s = to - 1; s >= from; s--) {
            worker.backward(s, side, used);
        }
    }

    private void runWaves(Waves plan) {
        goingUp = true;
        for (wave = 0; wave < plan.count(); wave++) {
            runWave(plan);
            for (int slot = plan.firstSlot(wave); slot < plan.firstSlot(wave + 1); slot++) {
                kernels.add(y, symbolic.size() + slot, plan.positionOf(slot));
            }
        }
        kernels.mirror(y, 0, symbolic.size());
        goingUp = false;
        for (wave = plan.count() - 1; wave >= 0; wave--) {
            runWave(plan);
        }
    }

    private void runWave(Waves plan) {
        int parts = symbolic.team().partsFor(plan.entries(wave), plan.firstTask(wave + 1) - plan.firstTask(wave));
        while (workers.size() < parts) {
            workers.add(new FrontSolve<>(factors, y, x, 1, 1));
        }
        nextTask.set(plan.firstTask(wave));
        if (parts == 1) {
            runTasks(0, 1);
        } else {
            symbolic.team().run(parts, runTasks);
        }
    }

    private void runTasks(int part, int unused) {
        Waves plan = Objects.requireNonNull(waves);
        for (int task; (task = nextTask.getAndIncrement()) < plan.firstTask(wave + 1); ) {
            if (goingUp) {
                forward(part, plan.first(task), plan.root(task) + 1, 1, plan.rows());
            } else {
                backward(part, plan.first(task), plan.root(task) + 1, 1);
            }
        }
    }

    /** Each vector is scaled to a largest entry near 1, which keeps it within the range of floats. */
    private void load(double[][] b, int from, int to) {
        int[] original = symbolic.original(side);
        double[] scale = factors.scaling().factors(side);
        int parts = kernels.parts();
        for (int v = from; v < to; v++) {
            double largest = 0;
            for (int position = 0; position < original.length && factors.isSinglePrecision(); position++) {
                int at = parts * original[position];
                double size = scale[position] * Math.max(Math.abs(b[v][at]), Math.abs(b[v][at + parts - 1]));
                largest = size > largest ? size : largest;
            }
            units[v - from] =
                    largest == 0 ? 1 : Math.scalb(1.0, Math.max(Math.getExponent(largest), Double.MIN_EXPONENT));
        }
        if (waves != null) {
            kernels.zero(y, original.length, original.length + waves.slots());
        }
        if (width > 1) {
            interleave(b, from, to);
            return;
        }
        double inverse = 1 / units[0];
        double sign = side == 1 && !factors.isHermitian() ? -1 : 1;
        for (int position = 0; position < original.length; position++) {
            put(position, inverse * scale[position], b[from], original[position], sign);
        }
    }

    /**
     * Goes through the caller's vectors in their own order, so that only one cache line for each row is out of order.
     */
    private void interleave(double[][] b, int from, int to) {
        int[] positions = positions(side);
        double[] scale = factors.scaling().factors(side);
        for (int first = 0; first < positions.length; first += RUN) {
            int end = Math.min(first + RUN, positions.length);
            for (int v = from; v < from + vectors(); v++) {
                double[] vector = b[Math.min(v, to - 1)];
                double inverse = v < to ? 1 / units[v - from] : 0;
                for (int row = first; row < end; row++) {
                    kernels.set(
                            y, positions[row] * vectors() + v - from, inverse * scale[positions[row]] * vector[row]);
                }
            }
        }
    }

    private int[] positions(int ofSide) {
        if (ofSide == 1 || !symbolic.permutesRows()) {
            return symbolic.positionOfColumn();
        }
        positionOfRow =
                positionOfRow != null ? positionOfRow : CsrAlgebra.positions(symbolic.original(0), symbolic.size());
        return positionOfRow;
    }

    private void store(double[][] solution, int from, int to) {
        double[] scale = factors.scaling().factors(1 - side);
        int[] original = symbolic.original(1 - side);
        if (kernels instanceof ComplexStrips<V> complex) {
            double unit = side == 1 || complex.isHermitian() ? -units[0] : units[0];
            for (int position = 0; position < original.length; position++) {
                solution[from][2 * original[position]] = complex.get(x, position) * scale[position] * units[0];
                solution[from][2 * original[position] + 1] = complex.imaginary(x, position) * scale[position] * unit;
            }
            return;
        }
        if (width == 1) {
            for (int position = 0; position < original.length; position++) {
                solution[from][original[position]] = kernels.get(x, position) * scale[position] * units[0];
            }
            return;
        }
        for (int first = 0; first < symbolic.size(); first += RUN) {
            separate(solution, from, to, first, Math.min(first + RUN, symbolic.size()));
        }
    }

    private void separate(double[][] solution, int from, int to, int first, int end) {
        int[] original = symbolic.original(1 - side);
        double[] scale = factors.scaling().factors(1 - side);
        for (int v = from; v < to; v++) {
            double[] vector = solution[v];
            double unit = units[v - from];
            for (int position = first, at = first * vectors() + v - from; position < end; position++, at += vectors()) {
                vector[original[position]] = kernels.get(x, at) * scale[position] * unit;
            }
        }
    }
}
