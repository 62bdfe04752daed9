package org.krylane.kernels.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.krylane.kernels.vector.DenseKernels;

/**
 * Makes a block W orthonormal, and orthogonal to an orthonormal basis V, in the inner product of a semidefinite M. A
 * pass is the Cholesky QR factorisation of [V W], which reads V twice. Passes repeat until one has cancelled little,
 * since only then is its result orthogonal to rounding.
 */
public final class BlockGramSchmidt {
    /** The ordinary dot product. */
    public static final InnerProduct EUCLIDEAN = w -> w;

    /** A pass that keeps this share of each squared norm does not amplify the errors of V. */
    private static final double LITTLE_CANCELLED = 0.5;

    /** A smaller share of a squared norm is too inexact to divide by. The next pass will find it anew. */
    private static final double RESOLVED = 1e-10;

    /** A vector that has shrunk to this share of its norm is rounding error. */
    private static final double DEPENDENT = 8 * Math.ulp(1.0);

    /** Two passes are the rule, and each further one resolves five more digits. */
    private static final int PASSES = 8;

    private final ColumnAlgebra algebra;
    private final InnerProduct product;

    /** The inner product x' M y. */
    public interface InnerProduct {
        /** M W, which need only last until the next call. */
        List<double[]> images(List<double[]> w);

        /** Whether a squared norm, as computed for a vector, can be told from zero. */
        default boolean isPositive(double[] w, double square) {
            return square > 0;
        }
    }

    /**
     * What has become of W.
     *
     * @param kept the arrays of W that now hold the new vectors Q, in their old order. The others were dependent
     * @param coefficients for each old vector, its coefficients in [V Q]
     */
    public record Extension(List<double[]> kept, double[][] coefficients) {}

    public BlockGramSchmidt(ColumnAlgebra algebra, InnerProduct product) {
        this.algebra = algebra;
        this.product = product;
    }

    /** Overwrites W. A vector that is not finite counts as dependent. */
    public Extension extend(List<double[]> v, List<double[]> w) {
        return extend(v, v.size(), w);
    }

    /** The same where W is nearly orthogonal to all but the last few of V, so that the first pass needs only those. */
    public Extension extend(List<double[]> v, int last, List<double[]> w) {
        Block block = new Block(v.size(), w);
        boolean done = false;
        for (int pass = 0; pass < PASSES && !done && !block.alive.isEmpty(); pass++) {
            int first = pass == 0 ? v.size() - last : 0;
            done = block.pass(v.subList(first, v.size()), pass == 0) && first == 0;
        }
        return block.extension();
    }

    /** The vectors on their way, and how the old ones are made of them and of V. */
    private final class Block {
        final int size;
        final List<double[]> w;
        final List<Integer> alive = new ArrayList<>();
        final double[] oldNorms;
        final double[][] coefficients;

        Block(int size, List<double[]> w) {
            this.size = size;
            this.w = w;
            oldNorms = new double[w.size()];
            coefficients = new double[w.size()][size + w.size()];
            for (int j = 0; j < w.size(); j++) {
                alive.add(j);
                coefficients[j][size + j] = 1;
            }
        }

        List<double[]> vectors() {
            List<double[]> vectors = new ArrayList<>();
            for (int j : alive) {
                vectors.add(w.get(j));
            }
            return vectors;
        }

        /** Returns whether it has cancelled little. */
        boolean pass(List<double[]> v, boolean isFirst) {
            List<double[]> both = new ArrayList<>(v);
            both.addAll(vectors());
            double[][] r = algebra.dots(both, product.images(vectors()));
            r = withoutDependent(r, v.size(), isFirst);
            both.subList(v.size(), both.size()).clear();
            both.addAll(vectors());
            if (alive.isEmpty()) {
                return true;
            }
            boolean little = factor(r, v.size());
            algebra.combine(both, invert(r, v.size()), vectors());
            substitute(r, v.size());
            return little;
        }

        /** Drops vectors, together with their rows and columns of the dot products. */
        double[][] withoutDependent(double[][] dots, int known, boolean isFirst) {
            List<Integer> places = new ArrayList<>();
            for (int k = 0; k < dots.length; k++) {
                int j = alive.get(places.size());
                double square = dots[k][known + k];
                oldNorms[j] = isFirst ? Math.sqrt(square) : oldNorms[j];
                if (product.isPositive(w.get(j), square)
                        && coefficients[j][size + j] * Math.sqrt(square) > DEPENDENT * oldNorms[j]) {
                    places.add(k);
                } else {
                    alive.remove(places.size());
                }
            }
            double[][] kept = new double[places.size()][];
            for (int k = 0; k < kept.length; k++) {
                kept[k] = Arrays.copyOf(dots[places.get(k)], known + kept.length);
                for (int i = 0; i < kept.length; i++) {
                    kept[k][known + i] = dots[places.get(k)][known + places.get(i)];
                }
            }
            return kept;
        }

        /** Follows the change from W to the Q with W = [V Q] R. */
        void substitute(double[][] r, int known) {
            double[] sum = new double[known + r.length];
            for (double[] old : coefficients) {
                Arrays.fill(sum, 0);
                for (int k = 0; k < r.length; k++) {
                    DenseKernels.BEST.combine(1, sum, old[size + alive.get(k)], r[k], sum, 0, known + k + 1);
                }
                for (int i = 0; i < known; i++) {
                    old[size - known + i] += sum[i];
                }
                for (int k = 0; k < r.length; k++) {
                    old[size + alive.get(k)] = sum[known + k];
                }
            }
        }

        Extension extension() {
            double[][] kept = new double[w.size()][];
            for (int j = 0; j < kept.length; j++) {
                kept[j] = Arrays.copyOf(coefficients[j], size + alive.size());
                for (int k = 0; k < alive.size(); k++) {
                    kept[j][size + k] = coefficients[j][size + alive.get(k)];
                }
            }
            return new Extension(vectors(), kept);
        }
    }

    /**
     * Turns the columns of [V W]' M W into the last columns of the Cholesky factor R. No later vector is projected on
     * one whose pivot is not resolved. Returns whether little has cancelled.
     */
    private static boolean factor(double[][] r, int known) {
        boolean little = true;
        boolean[] resolved = new boolean[r.length];
        for (int k = 0; k < r.length; k++) {
            double[] column = r[k];
            for (int i = 0; i < k; i++) {
                double rest = column[known + i] - DenseKernels.BEST.dot(r[i], column, 0, known + i);
                column[known + i] = resolved[i] ? rest / r[i][known + i] : 0;
            }
            double square = column[known + k];
            double pivot = square - DenseKernels.BEST.dot(column, column, 0, known + k);
            resolved[k] = pivot > RESOLVED * square;
            little &= pivot >= LITTLE_CANCELLED * square;
            column[known + k] = Math.sqrt(Math.max(pivot, RESOLVED * square));
        }
        return little;
    }

    /** The last columns of R^-1. */
    private static double[][] invert(double[][] r, int known) {
        double[][] inverse = new double[r.length][known + r.length];
        for (int k = 0; k < r.length; k++) {
            double[] column = inverse[k];
            for (int i = 0; i < known; i++) {
                column[i] = -r[k][i];
            }
            column[known + k] = 1;
            for (int i = 0; i < k; i++) {
                DenseKernels.BEST.combine(1, column, -r[k][known + i], inverse[i], column, 0, known + i + 1);
            }
            DenseKernels.scale(1 / r[k][known + k], column, 0, known + k + 1);
        }
        return inverse;
    }
}
