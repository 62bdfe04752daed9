package org.krylane.kernels.dense;

import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.DenseKernels;

/**
 * The dense kernels of the direct solver on whole matrices of doubles. The solver equilibrates first and drops what is
 * tiny, but these take entries of any size. A matrix has its columns padded to whole tiles.
 */
public final class DenseAlgebra {
    private static final StripKernels<double[]> K = Strips.DOUBLES;
    private static final int HEIGHT = K.height();

    private final Team team;
    private final MatrixProduct<double[]> product;
    private final Panels<double[]> triangle = zeros(Panels.BLOCK, Panels.BLOCK);
    private final Front<double[]> front = new Front<>(K, Pivoting.NONE);
    private final PartialFactorisation<double[]> factorisation;
    private final Arena<double[]> arena = new Arena<>(K, 0);
    private final MatrixProduct.Packing<double[]> packing = this::pack;
    private final Team.Task solveShare = this::solveShare;
    private double factor;
    private double[] left = {};
    private double[] right = {};
    private double[] corners = {};
    private Panels<double[]> unknowns = triangle;
    private int firstColumn;
    private int width;

    public DenseAlgebra(Team team) {
        this.team = team;
        product = new MatrixProduct<>(K, team);
        factorisation = new PartialFactorisation<>(K, team, Pivoting.NONE);
    }

    public static Panels<double[]> zeros(int rows, int columns) {
        return Panels.of(K, false, rows, Panels.pad(columns, StripKernels.TILE));
    }

    public static void placeZeros(Panels<double[]> a, Arena<double[]> memory, int rows, int columns) {
        a.place(memory, rows, Panels.pad(columns, StripKernels.TILE));
        for (int first = 0; first < columns; first += Panels.BLOCK) {
            a.zeroBlock(first);
        }
    }

    /** Writes the transpose of a matrix of the given shape, a square of one strip's height at a time. */
    public static void transpose(Panels<double[]> a, int rows, int columns, Panels<double[]> out) {
        for (int row = 0; row < rows; row += HEIGHT) {
            double[] to = out.array(row);
            int height = Math.min(HEIGHT, rows - row);
            for (int column = 0; column < columns; column += HEIGHT) {
                double[] from = a.array(column);
                int source = a.at(row, column);
                int target = out.at(column, row);
                for (int j = Math.min(HEIGHT, columns - column) - 1; j >= 0; j--) {
                    for (int i = 0; i < height; i++) {
                        to[target + i * HEIGHT + j] = from[source + j * HEIGHT + i];
                    }
                }
            }
        }
    }

    public static void reverseColumns(Panels<double[]> a, int columns) {
        for (int row = 0; row < a.rows(); row += HEIGHT) {
            for (int low = 0, high = columns - 1; low < high; low++, high--) {
                double[] lows = a.array(low);
                double[] highs = a.array(high);
                for (int i = 0, p = a.at(row, low), q = a.at(row, high); i < HEIGHT; i++) {
                    double value = lows[p + i];
                    lows[p + i] = highs[q + i];
                    highs[q + i] = value;
                }
            }
        }
    }

    /** C = alpha A B' + beta C, where C has so many columns, and A and B have {@code depth}. */
    public void multiply(
            double alpha,
            Panels<double[]> a,
            Panels<double[]> b,
            double beta,
            Panels<double[]> c,
            int columns,
            int depth) {
        for (int first = 0; first < columns; first += Panels.BLOCK) {
            scale(beta, c.array(first), c.at(0, first), c.at(c.rows(), first));
        }
        factor = -alpha;
        product.of(c, a, packing, b, false).subtract(0, columns, 0, alpha == 0 ? 0 : depth);
    }

    private static void scale(double beta, double[] values, int from, int to) {
        if (beta == 0) {
            K.zero(values, from, to);
        } else if (beta != 1) {
            DenseKernels.scale(beta, values, from, to);
        }
    }

    private void pack(Panels<double[]> b, int row, int from, int to, double[] out, int at) {
        System.arraycopy(b.array(from), b.at(row, from), out, at, (to - from) * HEIGHT);
        scale(factor, out, at, at + (to - from) * HEIGHT);
    }

    /**
     * The same for the lower triangle, with B = A. A product writes whole squares on the diagonal, so those are mended.
     */
    public void updateLower(double alpha, Panels<double[]> a, double beta, Panels<double[]> c, int order, int depth) {
        moveCorners(c, order, false);
        for (int row = 0; row < order; row += HEIGHT) {
            for (int first = 0, end = Math.min(order, row + HEIGHT); first < end; first += Panels.BLOCK) {
                int at = c.at(row, first);
                scale(beta, c.array(first), at, at + Math.min(Panels.BLOCK, end - first) * HEIGHT);
            }
        }
        factor = -alpha;
        product.of(c, a, packing, a, true).subtract(0, order, 0, alpha == 0 ? 0 : depth);
        moveCorners(c, order, true);
    }

    /** Saves the entries above the diagonal within its strips, or puts them back. */
    private void moveCorners(Panels<double[]> c, int order, boolean back) {
        corners = corners.length < order * HEIGHT ? new double[order * HEIGHT] : corners;
        for (int column = 0; column < order; column++) {
            int at = c.at(column & -HEIGHT, column);
            if (back) {
                System.arraycopy(corners, column * HEIGHT, c.array(column), at, column % HEIGHT);
            } else {
                System.arraycopy(c.array(column), at, corners, column * HEIGHT, column % HEIGHT);
            }
        }
    }

    /** X = X L^-T, a block of columns at a time. Within a block, L is its diagonal times a unit triangle. */
    public void solveTransposed(Panels<double[]> l, boolean unit, Panels<double[]> x, int order) {
        reserve(Panels.BLOCK);
        unknowns = x;
        factor = 1;
        for (firstColumn = 0; firstColumn < order; firstColumn += Panels.BLOCK) {
            width = Math.min(Panels.BLOCK, order - firstColumn);
            product.of(x, x, packing, l, false).subtract(firstColumn, firstColumn + width, 0, firstColumn);
            triangle.zeroBlock(0);
            for (int i = 0; i < width; i++) {
                right[i] = unit ? 1 : 1 / l.get(firstColumn + i, firstColumn + i);
                double[] from = l.array(firstColumn);
                double[] to = triangle.array(0);
                for (int j = 0, source = l.at(firstColumn + i, firstColumn), at = triangle.at(i, 0); j < i; j++) {
                    to[at + j * HEIGHT] = right[i] * from[source + j * HEIGHT];
                }
            }
            team.run(team.partsFor((long) x.rows() * width, x.rows() / HEIGHT), solveShare);
        }
    }

    private void solveShare(int part, int parts) {
        int strips = unknowns.rows() / HEIGHT;
        double[] x = unknowns.array(firstColumn);
        for (int strip = Team.share(strips, part, parts); strip < Team.share(strips, part + 1, parts); strip++) {
            int at = unknowns.at(strip * HEIGHT, firstColumn);
            for (int j = 0; j < width; j++) {
                scale(right[j], x, at + j * HEIGHT, at + (j + 1) * HEIGHT);
            }
            TriangularSolve.strip(triangle, Panels.pad(width, StripKernels.TILE), x, at);
        }
    }

    private void reserve(int length) {
        if (left.length < length) {
            left = new double[length];
            right = new double[length];
        }
    }

    /** Factors S A S = L D L' in a front, where S is powers of two that bring the diagonal near 1. */
    public boolean cholesky(Panels<double[]> a, int order) {
        reserve(a.rows());
        for (int k = 0; k < a.rows(); k++) {
            double diagonal = k < order ? a.get(k, k) : 1;
            if (!(diagonal > 0 && Double.isFinite(diagonal))) {
                return false;
            }
            left[k] = k < order ? Math.scalb(1.0, -Math.getExponent(diagonal) / 2) : 0;
        }
        arena.release(0);
        front.place(arena, order, 0);
        Panels<double[]> lower = front.side(0);
        for (int first = 0; first < order; first += Panels.BLOCK) {
            lower.zeroBlock(first);
        }
        copyLower(a, left, left, lower, order);
        factorisation.factor(front);
        if (front.eliminated() < order) {
            return false;
        }
        for (int k = 0; k < order; k++) {
            left[k] = 1 / left[k];
            right[k] = Math.sqrt(front.d().diagonal(k));
            lower.set(k, k, 1);
        }
        copyLower(lower, left, right, a, order);
        return true;
    }

    /** Copies a lower triangle, with a factor on each row and on each column. */
    private static void copyLower(
            Panels<double[]> a, double[] ofRows, double[] ofColumns, Panels<double[]> out, int order) {
        for (int row = 0; row < order; row += HEIGHT) {
            int height = Math.min(HEIGHT, order - row);
            for (int first = 0; first < row + height; first += Panels.BLOCK) {
                double[] from = a.array(first);
                double[] to = out.array(first);
                int source = a.at(row, first);
                int target = out.at(row, first);
                for (int column = first; column < Math.min(first + Panels.BLOCK, row + height); column++) {
                    int at = (column - first) * HEIGHT;
                    for (int i = Math.max(0, column - row); i != height; i++) {
                        to[target + at + i] = ofRows[row + i] * from[source + at + i] * ofColumns[column];
                    }
                }
            }
        }
    }
}
