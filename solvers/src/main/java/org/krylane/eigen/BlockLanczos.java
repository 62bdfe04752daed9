package org.krylane.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.krylane.kernels.dense.BlockGramSchmidt.Extension;
import org.krylane.kernels.dense.SymmetricEigen;

/**
 * One run of the block Lanczos method on the operator (K - sigma M)^-1 M, whose eigenvalues are theta = 1 / (lambda -
 * sigma), as in Grimes, Lewis and Simon (1994). The basis is kept M-orthogonal in full, and has the thick restarts of
 * Wu and Simon (2000). With the next block Q, it always holds that
 *
 * <pre>
 * (K - sigma M)^-1 M V = V T + Q B
 * </pre>
 */
final class BlockLanczos {
    private static final double EPSILON = Math.ulp(1.0);

    /** The restarts without a newly converged pair, after which another shift should do better. */
    private static final int PATIENCE = 8;

    /**
     * How much the parts of the vectors in the null space of M may grow, in their squares, before they spoil digits.
     */
    private static final double NULL_GROWTH = 1e5;

    /** A new shift keeps this share of its distance from an eigenvalue, so that the factors stay far from singular. */
    private static final double APPROACH = 1.0 / 256;

    private final Pencil pencil;
    private final ShiftedFactors factors;
    private final Task task;
    private final int capacity;

    /** The locked vectors that the basis is kept orthogonal to, then V, and then Q. */
    private final List<double[]> vectors;

    private final int locked;
    private final SpareVectors spare;

    /** The columns of T, each with its column of B below it. */
    private final double[][] t;

    /** The size of V, and how many of its last vectors the next block is coupled to. */
    private int size;

    private int coupled;
    private long seed;
    private double nullParts;
    private boolean spoilt;
    private List<Ritz> ritz = List.of();

    /**
     * What a run is to find.
     *
     * @param count how many eigenvalues, nearest to the shift
     * @param side 1 for those above it, -1 for those below, and 0 for both
     * @param aim the relative residual to reach
     * @param rounding an absolute one that may be all that rounding allows
     */
    record Task(int count, int side, int block, double aim, double rounding, long seed) {}

    /** A Ritz value of the operator, with its vector's coefficients in [V Q] and the norm of its residual. */
    private record Ritz(double theta, double[] y, double[] beyond, double residual) {}

    /**
     * Where an eigenvalue is thought to be.
     *
     * @param value the Ritz value, which errs away from the shift
     * @param safe a point short of that, at which the eigenvalue is unlikely to have been passed
     */
    record Estimate(double value, double safe) {}

    /**
     * What a run has found.
     *
     * @param vectors those that have converged
     * @param estimates one for each of them, and one for the next eigenvalue if the run has seen any
     * @param slow whether that needs a nearer shift
     */
    record Findings(List<double[]> vectors, List<Estimate> estimates, boolean slow) {}

    /** It takes vectors from {@code spare}, and puts them back there at its end. */
    BlockLanczos(Pencil pencil, ShiftedFactors factors, Task task, List<double[]> deflated, SpareVectors spare) {
        this.pencil = pencil;
        this.factors = factors;
        this.task = task;
        this.spare = spare;
        vectors = new ArrayList<>(deflated);
        locked = deflated.size();
        // Six blocks between restarts converge about as well as more. A few eigenvalues get fewer, to save memory.
        int blocks = Math.clamp(5L * task.count + task.block, task.count + 4 * task.block, task.count + 6 * task.block);
        capacity = Math.max(3 * task.count + task.block, blocks);
        t = new double[capacity][capacity + task.block];
        seed = task.seed;
    }

    /** Hears the pairs that have converged and the largest estimated residual, and says whether to go on. */
    interface Monitor {
        boolean proceed(int converged, double residual);
    }

    Findings run(Monitor monitor) {
        refill();
        boolean slow = false;
        for (int idle = 0, best = 0; !block().isEmpty() && !slow; ) {
            step();
            int converged = converged();
            if (!monitor.proceed(converged, largestResidual()) || isOver(converged)) {
                break;
            }
            if (size + task.block > capacity) {
                idle = converged > best ? 0 : idle + 1;
                best = Math.max(best, converged);
                slow = idle >= PATIENCE || isFar(converged);
                if (!slow) {
                    restart();
                }
            }
        }
        return findings(slow);
    }

    /**
     * A block finds only as many copies of an eigenvalue as it is wide. Once it has, there may be more, and they come
     * before the rest of what this run would find.
     */
    private boolean isOver(int converged) {
        for (int last = task.block - 1; last < converged; last++) {
            Ritz pair = ritz.get(last);
            if (Math.abs(1 / pair.theta - 1 / ritz.get(last - task.block + 1).theta) <= 4 * allowedError(pair)) {
                return true;
            }
        }
        return spoilt || (converged > 0 && converged == reliable());
    }

    private List<double[]> block() {
        return vectors.subList(locked + size, vectors.size());
    }

    /** The unknowns without mass are left at zero. They have no effect on the others, and would grow without bound. */
    private void apply(List<double[]> x, List<double[]> y) {
        factors.solve(pencil.mass.images(x), y);
        for (double[] vector : y) {
            for (int row : pencil.scales().massless()) {
                vector[row] = 0;
            }
        }
    }

    /** Makes vectors orthonormal to the basis, and returns what is left of them. */
    private Extension orthonormalise(List<double[]> w, int last) {
        Extension extension = pencil.gramSchmidt.extend(vectors, last, w);
        spare.addAllBut(w, extension.kept());
        return extension;
    }

    /**
     * Fills the next block up with random vectors, unless the basis spans all that there is. Where M may be singular,
     * the operator first takes out their parts along the infinite eigenvalues.
     */
    private void refill() {
        List<double[]> fresh = spare.take(task.block - block().size());
        pencil.randomise(fresh, seed);
        seed += fresh.size();
        if (!pencil.mass.isIdentity() && !fresh.isEmpty()) {
            fresh = orthonormalise(fresh, vectors.size()).kept();
            apply(fresh, fresh);
        }
        vectors.addAll(orthonormalise(fresh, vectors.size()).kept());
    }

    private void step() {
        int width = block().size();
        List<double[]> w = spare.take(width);
        apply(block(), w);
        Extension extension = orthonormalise(w, coupled + width);
        for (int j = 0; j < width; j++) {
            double[] column = extension.coefficients()[j];
            Arrays.fill(t[size + j], 0);
            System.arraycopy(column, locked, t[size + j], 0, column.length - locked);
        }
        size += width;
        coupled = width;
        vectors.addAll(extension.kept());
        for (double[] q : extension.kept()) {
            double parts = pencil.mass.terms(q);
            nullParts = size == width ? Math.max(nullParts, parts) : nullParts;
            spoilt |= parts > NULL_GROWTH * nullParts;
        }
        if (width == task.block) {
            refill();
        }
        solveProjection();
    }

    /** Finds the Ritz pairs, the most wanted first. */
    private void solveProjection() {
        SymmetricEigen eigen = SymmetricEigen.of(t, size);
        ritz = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            double[] y = eigen.vectors()[k];
            double[] beyond = new double[block().size()];
            double square = 0;
            for (int i = 0; i < beyond.length; i++) {
                for (int j = size - coupled; j < size; j++) {
                    beyond[i] += t[j][size + i] * y[j];
                }
                square += beyond[i] * beyond[i];
            }
            ritz.add(new Ritz(eigen.values()[k], y, beyond, Math.sqrt(square)));
        }
        ritz.sort(Comparator.comparingDouble(pair -> -nearness(pair)));
    }

    private double nearness(Ritz pair) {
        return task.side == 0 ? Math.abs(pair.theta) : task.side * pair.theta;
    }

    /**
     * How many of the wanted Ritz values can reach the aim in this run. All have errors of some epsilons of the
     * largest, so those far below it must wait until it is locked. A basis that is still short counts as having them
     * all.
     */
    private int reliable() {
        double largest = 0;
        for (Ritz pair : ritz) {
            largest = Math.max(largest, Math.abs(pair.theta));
        }
        double least = largest * Math.min(0.01, 100 * EPSILON / task.aim);
        int count = 0;
        while (count < Math.min(task.count, size) && nearness(ritz.get(count)) + ritz.get(count).residual > least) {
            count++;
        }
        return count == size && !block().isEmpty() ? task.count : count;
    }

    /** About ||K x - lambda M x|| / (|lambda| ||M x||) of the vector that {@link #findings} would make. */
    private double estimate(Ritz pair) {
        return task.aim * (pair.residual / Math.abs(pair.theta)) / (allowedError(pair) * Math.abs(pair.theta));
    }

    /** How far the aim, or else rounding, lets an eigenvalue lie from a Ritz value. */
    private double allowedError(Ritz pair) {
        return Math.max(
                task.aim * Math.abs(factors.shift() + 1 / pair.theta),
                EPSILON * pencil.scales().typical());
    }

    /**
     * Whether only the judge can tell if a residual is more than rounding, which varies from one vector to the next.
     */
    private boolean mayBeRounded(Ritz pair) {
        return pair.residual / (pair.theta * pair.theta) <= task.rounding;
    }

    /** How many of the first have converged. */
    private int converged() {
        int count = 0;
        for (int most = Math.min(size, reliable()); count < most && estimate(ritz.get(count)) <= task.aim; ) {
            count++;
        }
        return count;
    }

    private double largestResidual() {
        double largest = 0;
        for (Ritz pair : ritz.subList(0, Math.min(task.count, size))) {
            largest = Math.max(largest, Math.min(1, estimate(pair)));
        }
        return largest;
    }

    /** Whether the wanted values that are left, and a block more, lie far closer to each other than to the shift. */
    private boolean isFar(int converged) {
        double first = nearness(ritz.get(converged));
        return converged == reliable() || nearness(ritz.get(task.count + task.block)) > 0.8 * first;
    }

    /** Keeps the wanted Ritz vectors, and the better half of the rest. */
    private void restart() {
        int kept = (task.count + size) / 2 - task.block;
        List<double[]> basis = vectors.subList(locked, locked + size);
        double[][] y = new double[kept][];
        for (int k = 0; k < kept; k++) {
            Ritz pair = ritz.get(k);
            y[k] = pair.y;
            Arrays.fill(t[k], 0);
            t[k][k] = pair.theta;
            System.arraycopy(pair.beyond, 0, t[k], kept, pair.beyond.length);
        }
        pencil.algebra.combine(basis, y, basis.subList(0, kept));
        spare.addAll(basis.subList(kept, size));
        basis.subList(kept, size).clear();
        size = kept;
        coupled = kept;
    }

    /**
     * Each vector is the operator's product with a Ritz vector, over theta, which the basis gives at no cost. That
     * damps the rough part of its error, which would dominate its residual in K.
     */
    private Findings findings(boolean slow) {
        int count = ritz.isEmpty() ? 0 : converged();
        while (slow && count < reliable() && mayBeRounded(ritz.get(count))) {
            count++;
        }
        List<double[]> basis = vectors.subList(locked, vectors.size());
        double[][] y = new double[count][];
        for (int k = 0; k < count; k++) {
            Ritz pair = ritz.get(k);
            y[k] = Arrays.copyOf(pair.y, basis.size());
            for (int i = 0; i < pair.beyond.length; i++) {
                y[k][size + i] = pair.beyond[i] / pair.theta;
            }
        }
        if (count > 0) {
            pencil.algebra.combine(basis, y, basis.subList(0, count));
        }
        spare.addAll(basis.subList(count, basis.size()));
        List<Estimate> estimates = new ArrayList<>();
        for (Ritz pair : ritz.subList(0, Math.min(count + 1, ritz.size()))) {
            double doubt = Math.copySign(Math.max(2 * pair.residual, Math.abs(pair.theta) * APPROACH), pair.theta);
            if (nearness(pair) > 0 || estimates.size() < count) {
                estimates.add(
                        new Estimate(factors.shift() + 1 / pair.theta, factors.shift() + 1 / (pair.theta + doubt)));
            }
        }
        return new Findings(List.copyOf(basis.subList(0, count)), estimates, slow);
    }
}
