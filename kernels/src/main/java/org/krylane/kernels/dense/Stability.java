package org.krylane.kernels.dense;

/** How much a factorisation asks of its pivots. */
public enum Stability {
    /** Threshold pivoting, which keeps most pivots where the ordering put them. Entries can grow exponentially. */
    THRESHOLD(0.1, 100, 45),

    /**
     * Threshold rook pivoting: a pivot must be nearly the largest entry of both its row and its column, which bounds
     * the growth (Foster (1997)). No pivot is taken for zero because it is small.
     */
    ROOK(0.5, 4, 0x1p-200);

    /** Within a small block, the diagonal stays the pivot while it is at least this share of the largest entry. */
    final double threshold;

    /** The largest entry of L that is allowed. */
    final double largestMultiplier;

    /** A row and column within this many rounding units of zero are a null pivot. */
    final double negligible;

    Stability(double threshold, double largestMultiplier, double negligible) {
        this.threshold = threshold;
        this.largestMultiplier = largestMultiplier;
        this.negligible = negligible;
    }
}
