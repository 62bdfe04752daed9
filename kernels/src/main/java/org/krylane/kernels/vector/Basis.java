package org.krylane.kernels.vector;

import java.util.Arrays;
import org.krylane.kernels.team.Blocks;

/**
 * A growing list of vectors, with the two passes of classical Gram-Schmidt. Each pass reads every vector once, where
 * modified Gram-Schmidt reads it twice and the work vector three times more.
 */
public abstract sealed class Basis permits DoubleBasis, FloatBasis, ComplexBasis {
    private final Space space;
    private final Blocks blocks;
    /** Each block's dot products, with room for a last group of four. */
    private final double[][] partial;

    private final double[] sums;
    private int count;
    private double scale;
    private double[] weights = {};
    private double[] w = {};

    private final Blocks.Sum project = this::projectBlock;
    private final Blocks.Sum accumulate = this::accumulateBlock;

    Basis(Space space, int capacity) {
        this.space = space;
        blocks = Blocks.uniform(space.team(), space.size(), 4);
        partial = new double[Blocks.count(space.size())][capacity + 3];
        sums = new double[capacity + 1];
    }

    /** Makes room for {@code capacity} vectors, each of which is allocated when first needed. */
    public static Basis of(Space space, int capacity) {
        return over(space, new double[capacity][]);
    }

    /** The basis of whatever vectors the caller puts into an array. */
    public static Basis over(Space space, double[][] vectors) {
        return new DoubleBasis(space, vectors);
    }

    /** The same in half the memory: a vector is rounded to floats when it is kept. */
    public static Basis ofFloats(Space space, int capacity) {
        return new FloatBasis(space, capacity);
    }

    /** This basis with complex coordinates. Each vector then counts twice in a pass, for its real and imaginary one. */
    public final Basis complex() {
        return new ComplexBasis(space, this, sums.length - 1);
    }

    /** The numbers in a coordinate. */
    public int parts() {
        return 1;
    }

    /** The array in which vector k is written. It holds that vector at least until another is written. */
    public abstract double[] vector(int k);

    /** Makes what was written a member of the basis. */
    public abstract void keep(int k);

    abstract void dots(int count, double[] w, double[] dots, int from, int to);

    abstract void add(int count, double[] weights, double scale, double[] w, int from, int to);

    /** dots[k] = (v[k], w) for the first {@code count} vectors. Returns (w, w). It takes one reduction. */
    public final double project(int count, double[] w, double[] dots) {
        this.count = count;
        this.w = w;
        Arrays.fill(sums, 0, count, 0);
        sums[count] = blocks.sum(project);
        for (double[] terms : partial) {
            for (int k = 0; k < count; k++) {
                sums[k] += terms[k];
            }
        }
        space.reduction().sum(sums, count + 1);
        System.arraycopy(sums, 0, dots, 0, count);
        return sums[count];
    }

    /** w = scale w + the sum of weights[k] v[k] over the first {@code count} vectors, one or more. Returns (w, w). */
    public final double accumulate(int count, double[] weights, double scale, double[] w) {
        this.count = count;
        this.weights = weights;
        this.scale = scale;
        this.w = w;
        return space.total(blocks.sum(accumulate));
    }

    private double projectBlock(int from, int to) {
        dots(count, w, partial[from / Blocks.SIZE], from, to);
        return DenseKernels.BEST.dot(w, w, from, to);
    }

    private double accumulateBlock(int from, int to) {
        add(count, weights, scale, w, from, to);
        return DenseKernels.BEST.dot(w, w, from, to);
    }
}
