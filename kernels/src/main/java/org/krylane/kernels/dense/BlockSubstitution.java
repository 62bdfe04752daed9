package org.krylane.kernels.dense;

import static org.krylane.kernels.dense.StripKernels.TILE;

/**
 * The substitutions of {@link Substitution} for many vectors at once. The vectors lie across the lanes: a group of them
 * has one vector register's worth for each row of the front, and the groups follow each other. The front's entries are
 * read where they are, four rows at a time, and its padding is passed over.
 */
public final class BlockSubstitution<V> {
    private final RealStrips<V> kernels;
    private final int height;
    private final int width;

    public BlockSubstitution(RealStrips<V> kernels) {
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
        for (int first = 0; first < front.eliminated(); first += Panels.BLOCK) {
            int end = Math.min(front.eliminated(), first + Panels.BLOCK);
            for (int row = first; row < front.border() + others; row = nextTile(front, row)) {
                forwardTile(front.side(side), row, first, end, x, groups);
            }
        }
    }

    private static int nextTile(Front<?> front, int row) {
        return row + TILE < front.summed() ? row + TILE : Math.max(row + TILE, front.border());
    }

    /** Four rows of the columns {@code first..end}. L holds zeros on and above its diagonal. */
    private void forwardTile(Panels<V> l, int row, int first, int end, V x, int groups) {
        V array = l.array(first);
        int at = l.at(row, first);
        for (int group = 0, length = l.rows() * width; group != groups * length; group += length) {
            int own = group + row * width;
            for (int column = first, next; column < Math.min(end, row + TILE - 1); column = next) {
                next = column < row ? Math.min(row, end) : column + 1;
                kernels.forward(next - column, array, at + (column - first) * height, x, group + column * width, own);
            }
        }
    }

    /** X1 = L1^-T (X1 - L2' X2). */
    public void backward(Front<V> front, int side, int others, V x, int groups) {
        for (int first = Math.floorDiv(front.eliminated() - 1, Panels.BLOCK) * Panels.BLOCK;
                first >= 0;
                first -= Panels.BLOCK) {
            int end = Math.min(front.eliminated(), first + Panels.BLOCK);
            int last = (end - 1) & -TILE;
            for (int row = nextTile(front, last); row < front.border() + others; row = nextTile(front, row)) {
                backwardTile(front.side(side), row, first, end, x, groups);
            }
            for (int row = last; row >= first; row -= TILE) {
                backwardTile(front.side(side), row, first, end, x, groups);
            }
        }
    }

    private void backwardTile(Panels<V> l, int row, int first, int end, V x, int groups) {
        V array = l.array(first);
        int at = l.at(row, first);
        for (int group = 0, length = l.rows() * width; group != groups * length; group += length) {
            int own = group + row * width;
            for (int next = Math.min(end, row + TILE - 1), column; next > first; next = column) {
                column = next > row ? next - 1 : first;
                kernels.backward(next - column, array, at + (column - first) * height, x, group + column * width, own);
            }
        }
    }
}
