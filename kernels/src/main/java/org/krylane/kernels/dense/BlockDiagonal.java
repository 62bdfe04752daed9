package org.krylane.kernels.dense;

import java.util.Arrays;

/**
 * The D of a factorisation L D M': pivots of one row, and symmetric ones of two. A null pivot is 0, and so is its
 * inverse.
 */
public sealed class BlockDiagonal permits ComplexDiagonal {
    private static final double[] NONE = {};

    private double[] diagonal = NONE;

    /** D(k + 1, k), which is nonzero where a pair begins. It is empty as long as there is no pair. */
    private double[] coupling = NONE;

    /** The identity of an order. */
    public static BlockDiagonal identity(int order) {
        BlockDiagonal d = new BlockDiagonal();
        d.reset(order);
        Arrays.fill(d.diagonal, 1);
        return d;
    }

    /** Makes room for so many pivots, and forgets the pairs. */
    void reset(int order) {
        if (diagonal.length < order) {
            diagonal = new double[order];
            coupling = NONE;
        }
        Arrays.fill(coupling, 0);
    }

    public void set(int k, double value, double below) {
        diagonal[k] = value;
        if (below != 0 && coupling.length == 0) {
            coupling = new double[diagonal.length];
        }
        if (coupling.length > 0) {
            coupling[k] = below;
        }
    }

    void setNull(int k) {
        set(k, 0, 0);
    }

    public double diagonal(int k) {
        return diagonal[k];
    }

    /** D(k + 1, k). */
    public double coupling(int k) {
        return coupling.length == 0 || k < 0 ? 0 : coupling[k];
    }

    public boolean isNull(int k) {
        return diagonal[k] == 0 && coupling(k) == 0 && coupling(k - 1) == 0;
    }

    boolean isPaired(int k) {
        return coupling(k) != 0 || coupling(k - 1) != 0;
    }

    /** The real part of a pivot of one row. */
    double realPart(int k) {
        return diagonal[k];
    }

    /** Writes the inverse of a pivot of one row, or else 1, as the strips take a factor. */
    void invert(int k, double[] factors, int at) {
        factors[at] = isPaired(k) ? 1 : 1 / diagonal[k];
    }

    /** The magnitude of a pivot, or of the off-diagonal entry of its pair. */
    public double size(int k) {
        double link = coupling(k) + coupling(k - 1);
        return Math.abs(link == 0 ? diagonal[k] : link);
    }

    /** The determinant of the pair that begins at k. */
    public double determinant(int k) {
        return diagonal[k] * diagonal[k + 1] - coupling[k] * coupling[k];
    }

    /** Writes the columns {@code from..to}, which lie in one block, of a strip of A D. */
    <V> void multiply(Panels<V> a, int row, int from, int to, V out, int outAt) {
        StripKernels<V> kernels = a.kernels();
        kernels.scale(to - from, a.array(from), a.at(row, from), diagonal, from, out, outAt);
        for (int k = from; k < to && coupling.length > 0; k++) {
            int other = coupling[k] != 0 ? k + 1 : k - 1;
            double factor = coupling(Math.min(k, other));
            if (factor != 0) {
                V source = a.array(other);
                for (int i = 0, at = outAt + (k - from) * a.height(), sourceAt = a.at(row, other);
                        i < a.height();
                        i++) {
                    kernels.set(out, at + i, kernels.get(out, at + i) + factor * kernels.get(source, sourceAt + i));
                }
            }
        }
    }

    /**
     * x = D^-1 x for the first {@code order} pivots and {@code width} vectors, where pivot k's entries begin at {@code
     * at + k * width}.
     */
    public <V> void solve(StripKernels<V> kernels, int order, V x, int at, int width) {
        for (int k = 0; k < order; k++) {
            int first = at + k * width;
            if (coupling(k) == 0) {
                double inverse = diagonal[k] == 0 ? 0 : 1 / diagonal[k];
                for (int i = first; i < first + width; i++) {
                    kernels.set(x, i, inverse * kernels.get(x, i));
                }
            } else {
                solvePair(kernels, k++, x, first, width);
            }
        }
    }

    /** X = X D^-1 for the one pair that begins at k, whose two columns of X begin at {@code first}. */
    <V> void solvePair(StripKernels<V> kernels, int k, V x, int first, int width) {
        double inverse = 1 / determinant(k);
        for (int i = first; i < first + width; i++) {
            double upper = kernels.get(x, i);
            double lower = kernels.get(x, i + width);
            kernels.set(x, i, inverse * (diagonal[k + 1] * upper - coupling[k] * lower));
            kernels.set(x, i + width, inverse * (diagonal[k] * lower - coupling[k] * upper));
        }
    }
}
