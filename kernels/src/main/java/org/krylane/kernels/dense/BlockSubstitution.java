package org.krylane.kernels.dense;

import static org.krylane.kernels.dense.StripKernels.TILE;

/**
 * The substitutions of {@link Substitution} for many vectors at once. The vectors lie across the lanes: a group of them
 * has one vector register's worth for each row of the front, and the groups follow each other. The front's entries are
 * read where they are, four rows at a time, and its padding is passed over.
 */
public final class BlockSubstitution<V> {
    private final StripKernels<V> kernels;
    private final int height;
    private final int width;

    public BlockSubstitution(StripKernels<V> kernels) {
        this.kernels = kernels;
        height = kernels.height();
        width = width(kernels);
    }

    /** The vectors of a group. */
    public static int width(StripKernels<?> kernels) {
        return kernels.height() / 2;
    }

    /** X1 = L1^-1 X1, and then X2 = X2 - L2 X1, where L is one side of a front with so many other rows. */
    public void forward(Front<V> front, int side, int others, V x, int groups) {
        Panels<V> l = front.side(side);
        int length = l.rows() * width;
        for (int first = 0; first < front.eliminated(); first += Panels.BLOCK) {
            int end = Math.min(front.eliminated(), first + Panels.BLOCK);
            V array = l.array(first);
            for (int row = first; row < front.border() + others; row = nextTile(front, row)) {
                int at = l.at(row, first);
                for (int group = 0; group < groups * length; group += length) {
                    int own = group + row * width;
                    kernels.forward(Math.min(row, end) - first, array, at, x, group + first * width, own);
                    for (int column = row; column < Math.min(end, row + TILE - 1); column++) {
                        kernels.forward(1, array, at + (column - first) * height, x, group + column * width, own);
                    }
                }
            }
        }
    }

    private static int nextTile(Front<?> front, int row) {
        return row + TILE < front.summed() ? row + TILE : Math.max(row + TILE, front.border());
    }

    /** X1 = L1^-T (X1 - L2' X2). */
    public void backward(Front<V> front, int side, int others, V x, int groups) {
        Panels<V> l = front.side(side);
        int length = l.rows() * width;
        for (int first = Math.floorDiv(front.eliminated() - 1, Panels.BLOCK) * Panels.BLOCK;
                first >= 0;
                first -= Panels.BLOCK) {
            int end = Math.min(front.eliminated(), first + Panels.BLOCK);
            V array = l.array(first);
            int last = (end - 1) & -TILE;
            for (int row = nextTile(front, last); row < front.border() + others; row = nextTile(front, row)) {
                int at = l.at(row, first);
                for (int group = 0; group < groups * length; group += length) {
                    kernels.backward(end - first, array, at, x, group + first * width, group + row * width);
                }
            }
            for (int row = last; row >= first; row -= TILE) {
                int at = l.at(row, first);
                for (int group = 0; group < groups * length; group += length) {
                    int own = group + row * width;
                    for (int column = Math.min(end, row + TILE - 1) - 1; column >= row; column--) {
                        kernels.backward(1, array, at + (column - first) * height, x, group + column * width, own);
                    }
                    kernels.backward(row - first, array, at, x, group + first * width, own);
                }
            }
        }
    }
}
