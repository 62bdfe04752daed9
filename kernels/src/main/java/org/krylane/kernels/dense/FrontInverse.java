package org.krylane.kernels.dense;

import java.util.List;
import org.krylane.kernels.team.Team;

/**
 * A front's share of a selected inversion (Takahashi, Fagan and Chin (1973)). For A = L D M',
 * the transposed inverse is G = L^-T D^-1 M^-1. On and below the diagonal, L^-T D^-1 equals D^-1, so there
 *
 * <pre>
 * G_ij = (D^-1)_ij - sum over k > j of G_ik M_kj
 * </pre>
 *
 * and the same holds for G' with L. So the pivots' rows and columns of G follow from the rest of the front. Side 0
 * holds G and side 1 its transpose, both in full. The pivots come first, and the rest begins on a new strip.
 */
public final class FrontInverse {
    private static final StripKernels<double[]> KERNELS = Strips.DOUBLES;
    private static final int HEIGHT = KERNELS.height();

    private final MatrixProduct<double[]> product;
    private final MatrixProduct.Packing<double[]> packing = this::packTransposed;
    private Front<double[]> front = new Front<>(KERNELS, Pivoting.NONE);
    private List<Panels<double[]>> g = List.of();
    private int pivots;

    public FrontInverse(Team team) {
        product = new MatrixProduct<>(KERNELS, team);
    }

    /** The row of G at which a front's delayed rows begin. Its other rows follow them. */
    public static int firstOfRest(Front<?> front) {
        return Panels.pad(front.eliminated(), HEIGHT);
    }

    /**
     * Fills in the pivots' rows and columns, which must hold zeros, as all padding must.
     *
     * @param order the rows of G without its last padding
     * @return the least |d_k G_kk| among the pivots of one row, or 1
     */
    public double invert(Front<double[]> factored, List<Panels<double[]>> sides, int order) {
        front = factored;
        g = sides;
        pivots = front.eliminated();
        int rest = firstOfRest(front);
        if (pivots > 0) {
            startWithD();
            border(0, rest, order);
            invert(0, rest);
        }
        double least = 1;
        for (int k = 0; k < pivots; k += front.d().coupling(k) == 0 ? 1 : 2) {
            if (front.d().coupling(k) == 0) {
                least = Math.min(
                        least, Math.abs(front.d().diagonal(k) * g.getFirst().get(k, k)));
            }
        }
        return least;
    }

    private void startWithD() {
        BlockDiagonal d = front.d();
        for (int k = 0; k < pivots; k++) {
            if (d.coupling(k) == 0) {
                for (int side = 0; side < g.size(); side++) {
                    g.get(side).set(k, k, 1 / d.diagonal(k));
                }
            } else {
                double inverse = 1 / d.determinant(k);
                g.getFirst().set(k, k, inverse * d.diagonal(k + 1));
                g.getFirst().set(k + 1, k, -inverse * d.coupling(k));
                g.getFirst().set(k + 1, k + 1, inverse * d.diagonal(k));
                k++;
            }
        }
    }

    /** Finishes a diagonal block, whose lower triangles hold all terms from beyond it. */
    private void invert(int from, int to) {
        if (to - from == HEIGHT) {
            invertStrip(from);
            return;
        }
        int middle = middle(from, to);
        invert(middle, to);
        border(from, middle, to);
        invert(from, middle);
    }

    private static int middle(int from, int to) {
        return from + Panels.pad((to - from) / 2, HEIGHT);
    }

    /** Given the block from the middle on, finds those beside it, and takes their terms off the block before it. */
    private void border(int from, int middle, int to) {
        int bottom = Panels.pad(to, HEIGHT);
        for (int side = 0; side < g.size() && middle < to; side++) {
            subtract(side, false, middle, bottom, from, middle, to);
            substitute(side, middle, bottom, from, middle);
        }
        for (int side = 0; side < g.size() && middle < to; side++) {
            mirror(g.get(side), g.get(g.size() - 1 - side), from, middle, to);
        }
        for (int side = 0; side < g.size() && middle < to; side++) {
            subtract(side, true, from, middle, from, middle, to);
        }
    }

    /** In some rows, takes the terms for k from the middle on off the columns before the middle. */
    private void subtract(int side, boolean lower, int top, int bottom, int from, int middle, int to) {
        product.of(g.get(side), g.get(side), packing, front.side(1 - side), lower)
                .inRows(top, bottom)
                .subtract(from, Math.min(middle, Panels.pad(pivots, StripKernels.TILE)), middle, to);
    }

    /** In some rows below a range of columns, takes off the terms from within that range. */
    private void substitute(int side, int top, int bottom, int from, int to) {
        if (to - from > HEIGHT) {
            int middle = middle(from, to);
            substitute(side, top, bottom, middle, to);
            subtract(side, false, top, bottom, from, middle, Math.min(to, pivots));
            substitute(side, top, bottom, from, middle);
            return;
        }
        Panels<double[]> factor = front.side(1 - side);
        double[] triangle = factor.array(from);
        int corner = factor.at(from, from);
        double[] x = g.get(side).array(from);
        int count = Math.min(to, pivots) - from;
        int stride = g.get(side).stride(from);
        for (int j = count - 2; j >= 0; j--) {
            int below = corner + j * HEIGHT + j + 1;
            for (int row = top, at = g.get(side).at(top, from + j); row < bottom; row += HEIGHT, at += stride) {
                KERNELS.multiplyVector(count - j - 1, x, at + HEIGHT, triangle, below, 1, x, at);
            }
        }
    }

    /** Writes a strip of the transposed factor, whose columns are numbered as those of G. */
    private void packTransposed(Panels<double[]> factor, int pivot, int from, int to, double[] out, int at) {
        double[] source = factor.array(pivot);
        int count = Math.min(HEIGHT, pivots - pivot);
        int origin = factor.at(0, pivot);
        int step = factor.stride(pivot) / HEIGHT;
        int rest = firstOfRest(front);
        int others = rest + front.summed() - pivots;
        for (int k = from, target = at; k < to; k++, target += HEIGHT) {
            int row = k < rest ? k : k < others ? k - rest + pivots : k - others + front.border();
            int first = origin + (row & -HEIGHT) * step + (row & (HEIGHT - 1));
            int known = k < rest && k >= pivots ? 0 : count;
            for (int i = 0; i < HEIGHT; i++) {
                out[target + i] = i < known ? source[first + i * HEIGHT] : 0;
            }
        }
    }

    /** Copies the rows from the middle on of the columns before it to their mirror images. */
    private void mirror(Panels<double[]> source, Panels<double[]> target, int from, int middle, int to) {
        for (int column = from; column < middle; column += HEIGHT) {
            double[] in = source.array(column);
            for (int row = middle; row < to; row += HEIGHT) {
                double[] out = target.array(row);
                int inAt = source.at(row, column);
                int outAt = target.at(column, row);
                for (int i = 0; i < HEIGHT * HEIGHT; i++) {
                    out[outAt + i] = in[inAt + i % HEIGHT * HEIGHT + i / HEIGHT];
                }
            }
        }
    }

    private void invertStrip(int first) {
        int count = Math.min(HEIGHT, pivots - first);
        for (int j = count - 1; j >= 0; j--) {
            for (int side = 0; side < g.size(); side++) {
                finishColumn(side, first, j, j + 1, count, count);
            }
            for (int side = 0; side < g.size(); side++) {
                finishColumn(side, first, j, j, j + 1, count);
            }
        }
    }

    /** Finishes some rows of one column of a diagonal strip, and their mirror images above the diagonal. */
    private void finishColumn(int side, int first, int j, int top, int bottom, int count) {
        double[] x = g.get(side).array(first);
        int corner = g.get(side).at(first, first);
        Panels<double[]> other = g.get(g.size() - 1 - side);
        double[] image = other.array(first);
        int imageCorner = other.at(first, first);
        double[] factor = front.side(1 - side).array(first);
        int column = front.side(1 - side).at(first, first + j);
        for (int i = top; i < bottom; i++) {
            double sum = x[corner + j * HEIGHT + i];
            for (int k = j + 1; k < count; k++) {
                sum -= x[corner + k * HEIGHT + i] * factor[column + k];
            }
            x[corner + j * HEIGHT + i] = sum;
            if (i > j) {
                image[imageCorner + i * HEIGHT + j] = sum;
            }
        }
    }
}
