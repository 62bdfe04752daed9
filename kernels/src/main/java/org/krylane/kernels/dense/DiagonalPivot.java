package org.krylane.kernels.dense;

/**
 * Eliminates the next column of a front where it stands, if its diagonal entry is a stable pivot. That needs no search
 * and no copy of a block, which take most of the time in a small front.
 */
final class DiagonalPivot<V> {
    /** In a taller front, threads can share the rows of a panel, and the block costs little beside them. */
    static final int MOST_ROWS = 512;

    private final RealStrips<V> kernels;
    private final Pivoting pivoting;
    private final Stability stability;
    private final double negligible;

    /** For each side, the multiples of the earlier columns that are to be subtracted, and then 1 / pivot. */
    private final double[][] multiples = new double[2][StripKernels.TILE];

    private V oldLower;
    private V oldUpper;
    private int capacity;

    DiagonalPivot(RealStrips<V> kernels, Pivoting pivoting, Stability stability, double negligible) {
        this.kernels = kernels;
        this.pivoting = pivoting;
        this.stability = stability;
        this.negligible = negligible;
        oldLower = kernels.allocate(0);
        oldUpper = oldLower;
    }

    /**
     * Returns whether the pivot was stable. If not, the front is as it was.
     *
     * @param first the column has had the updates of all pivots before this one, which is in the same tile
     */
    boolean eliminate(Front<V> front, int first) {
        int k = front.eliminated() - first;
        Panels<V> lower = front.side(0);
        V l = lower.array(first);
        V m = front.side(1).array(first);
        int lAt = lower.at(first + k, first);
        int mAt = front.side(1).at(first + k, first);
        int height = lower.height();
        double pivot = kernels.get(l, lAt + k * height);
        for (int p = 0; p < k; p++) {
            double entry = kernels.get(l, lAt + p * height);
            multiples[0][p] = front.d().diagonal(first + p) * kernels.get(m, mAt + p * height);
            multiples[1][p] = front.d().diagonal(first + p) * entry;
            pivot -= entry * multiples[0][p];
        }
        if (!((pivoting == Pivoting.NONE ? pivot : Math.abs(pivot)) > negligible)) {
            return false;
        }
        multiples[0][k] = 1 / pivot;
        multiples[1][k] = multiples[0][k];
        int lane = (first + k) & (height - 1);
        int strips = (lower.rows() - first - k + lane) >> Integer.numberOfTrailingZeros(height);
        int stride = lower.stride(first);
        reserve(lower.rows());
        double limit = limit(multiples[0][k]);
        boolean stable = kernels.eliminate(k, l, lAt - lane, stride, strips, lane, multiples[0], limit, oldLower);
        if (pivoting == Pivoting.ROWS) {
            stable &= kernels.eliminate(k, m, mAt - lane, stride, strips, lane, multiples[1], limit, oldUpper)
                    || stability != Stability.ROOK;
        }
        if (stable) {
            front.d().set(first + k, pivot, 0);
            front.eliminate(1);
        } else {
            restore(front, strips);
        }
        return stable;
    }

    /** The largest square of an entry of L, by the rules of {@link DiagonalBlock}. */
    private double limit(double inverse) {
        double usual = 1 / (stability.threshold * stability.threshold);
        double definite = DiagonalBlock.GROWTH * inverse;
        return pivoting != Pivoting.ROWS && definite > usual ? definite : usual;
    }

    private void reserve(int rows) {
        if (capacity < rows) {
            capacity = 2 * rows;
            oldLower = kernels.allocate(capacity);
            oldUpper = kernels.allocate(capacity);
        }
    }

    private void restore(Front<V> front, int strips) {
        int column = front.eliminated();
        for (int side = 0; side < front.sides(); side++) {
            Panels<V> panels = front.side(side);
            int height = panels.height();
            for (int strip = 0; strip < strips; strip++) {
                int at = panels.at((column & -height) + strip * height, column);
                kernels.copy(side == 0 ? oldLower : oldUpper, strip * height, panels.array(column), at, height);
            }
        }
    }
}
