package org.krylane.kernels.vector;

import java.util.Arrays;
import org.krylane.kernels.team.Blocks;

/**
 * A growing list of vectors, with the two passes of classical Gram-Schmidt. Each pass reads every vector once, where
 * modified Gram-Schmidt reads it twice and the work vector three times more.
 */
public final class Basis {
    private static final DenseKernels K = DenseKernels.BEST;

    private final int size;
    private final Blocks blocks;
    private final double[][] vectors;
    private final double[] partial;

    private int count;
    private double scale;
    private double[] weights = {};
    private double[] w = {};
    private final Blocks.Sum project = this::projectBlock;
    private final Blocks.Sum accumulate = this::accumulateBlock;

    /** Makes room for {@code capacity} vectors, each of which is allocated when first asked for. */
    public Basis(Space space, int capacity) {
        size = space.size();
        blocks = Blocks.uniform(space.team(), size, 4);
        vectors = new double[capacity][];
        partial = new double[Math.multiplyExact(Blocks.count(size), capacity)];
    }

    public double[] vector(int k) {
        if (vectors[k] == null) {
            vectors[k] = new double[size];
        }
        return vectors[k];
    }

    /** dots[k] = (v[k], w) for the first {@code count} vectors. Returns (w, w). */
    public double project(int count, double[] w, double[] dots) {
        this.count = count;
        this.w = w;
        double square = blocks.sum(project);
        Arrays.fill(dots, 0, count, 0);
        for (int at = 0; at < partial.length; at += vectors.length) {
            for (int k = 0; k < count; k++) {
                dots[k] += partial[at + k];
            }
        }
        return square;
    }

    /** w = scale w + the sum of weights[k] v[k] over the first {@code count} vectors, one or more. Returns (w, w). */
    public double accumulate(int count, double[] weights, double scale, double[] w) {
        this.count = count;
        this.weights = weights;
        this.scale = scale;
        this.w = w;
        return blocks.sum(accumulate);
    }

    private double projectBlock(int from, int to) {
        int at = from / Blocks.SIZE * vectors.length;
        int k = 0;
        for (; k + 4 <= count; k += 4) {
            K.dot4(vectors, k, w, partial, at + k, from, to);
        }
        for (; k < count; k++) {
            partial[at + k] = K.dot(vectors[k], w, from, to);
        }
        return K.dot(w, w, from, to);
    }

    private double accumulateBlock(int from, int to) {
        int k = 0;
        for (; k + 4 <= count; k += 4) {
            K.axpy4(weights, vectors, k, k == 0 ? scale : 1, w, from, to);
        }
        for (; k < count; k++) {
            K.combine(k == 0 ? scale : 1, w, weights[k], vectors[k], w, from, to);
        }
        return K.dot(w, w, from, to);
    }
}
