package org.krylane.kernels.dense;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.team.Team;

/**
 * Eliminates the summed columns of a front that have stable pivots, and forms the Schur complement of the rest:
 *
 * <pre>
 * [A11 A12]   [L1  ] [D  ] [M1' M2']
 * [A21 A22] = [L2 I] [  S] [     I ],    S = A22 - L2 D M2'
 * </pre>
 *
 * Narrow panels update the columns of their own block at once. The other columns wait for the whole block, or until a
 * pivot is needed from among them. Columns with no stable pivot are moved to the end, where the parent front takes them
 * over (Duff and Reid (1983)). The matrix must be equilibrated, so that its large entries are near 1.
 */
public final class PartialFactorisation<V> {

    private final Pivoting pivoting;
    private final Stability stability;
    private final double negligible;
    private final PanelFactorisation<V> panel;
    private final @Nullable DiagonalPivot<V> diagonal;
    private final MatrixProduct<V> product;
    private Front<V> front;

    /** The columns from {@code current} on have not yet been updated by the pivots from {@code pending} on. */
    private int current;

    private int pending;

    public PartialFactorisation(StripKernels<V> kernels, Team team, Pivoting pivoting) {
        this(kernels, team, pivoting, Stability.THRESHOLD);
    }

    public PartialFactorisation(StripKernels<V> kernels, Team team, Pivoting pivoting, Stability stability) {
        this.stability = stability;
        this.pivoting = pivoting;
        negligible = stability.negligible * kernels.epsilon();
        panel = new PanelFactorisation<>(kernels, team, pivoting, stability, negligible);
        diagonal = kernels instanceof RealStrips<V> real
                ? new DiagonalPivot<>(real, pivoting, stability, negligible)
                : null;
        product = new MatrixProduct<>(kernels, team);
        front = new Front<>(kernels, pivoting);
    }

    /**
     * Eliminates what it can. Without pivoting, it stops at the first pivot that is not positive. A front with no other
     * rows delays nothing, and what is left of it becomes null pivots.
     */
    public void factor(Front<V> next) {
        front = next;
        pending = 0;
        current = front.side(0).blockEnd(0);
        for (int before = -1; before < front.eliminated() && front.eliminated() < front.summed(); ) {
            before = front.eliminated();
            if (!tryEachColumn()) {
                return;
            }
        }
        catchUp();
        while (front.side(0).rows() == front.border() && front.eliminated() < front.summed()) {
            eliminateNull();
        }
    }

    /** Subtracts L2 D M2' from the lower triangle of A22, which is side 0, or its transpose from side 1. */
    public void subtractFrom(Front<V> factored, int side, Panels<V> complement) {
        product.of(complement, factored.side(side), factored.d(), factored.side(1 - side), factored.border())
                .subtract(0, complement.columns(), 0, factored.eliminated());
    }

    private boolean tryEachColumn() {
        int size = DiagonalBlock.ORDER;
        for (int end = front.summed(); front.eliminated() < end; ) {
            if (diagonal != null
                    && front.side(0).rows() - front.eliminated() <= DiagonalPivot.MOST_ROWS
                    && eliminateInOrder(diagonal, Math.min(current, end))) {
                continue;
            }
            int first = front.eliminated();
            int tried = Math.min(size - first % StripKernels.TILE, Math.min(current, end) - first);
            int count = eliminate(tried);
            // After a failure, less is at stake in the next panel.
            size = Math.clamp(count < tried ? size / 2 : 2L * size, 2 * StripKernels.TILE, DiagonalBlock.ORDER);
            if (count == 0 && pivoting == Pivoting.NONE) {
                return false;
            }
            if (count == 0 && !eliminateWithSearch()) {
                front.swapBoth(first, --end);
            }
        }
        return true;
    }

    /**
     * Takes the diagonal entries as they come, and returns whether all were stable. Each tile of columns gets its
     * updates just before its turn.
     */
    private boolean eliminateInOrder(DiagonalPivot<V> pivots, int end) {
        int first = front.eliminated();
        for (int tile = first, next; tile < end; tile = next) {
            next = Math.min(end, Panels.pad(tile + 1, StripKernels.TILE));
            update(tile, next, first);
            while (front.eliminated() < next) {
                if (!pivots.eliminate(front, tile)) {
                    update(front.eliminated(), next, tile);
                    update(next, current, first);
                    return false;
                }
            }
        }
        afterPivots(first);
        return true;
    }

    private int eliminate(int size) {
        int first = front.eliminated();
        int count = panel.eliminate(front, size);
        afterPivots(first);
        return count;
    }

    private void afterPivots(int first) {
        update(front.eliminated(), current, first);
        if (front.eliminated() >= current) {
            catchUp();
        }
    }

    /** Brings all summed columns up to date. */
    private void catchUp() {
        update(Math.max(current, front.eliminated()), front.summed(), pending);
        pending = front.eliminated();
        current = front.side(0).blockEnd(pending);
    }

    private void update(int from, int to, int firstPivot) {
        for (int side = 0; side < front.sides() && from < to && firstPivot < front.eliminated(); side++) {
            product.of(front.side(side), front.side(side), front.d(), front.side(1 - side), 0)
                    .subtract(from, to, firstPivot, front.eliminated());
        }
    }

    /** Looks among all summed rows for a pivot for the next column, and returns whether it found one. */
    private boolean eliminateWithSearch() {
        catchUp();
        int k = front.eliminated();
        double largest = largest(0, k);
        if (largest <= 2 * negligible && largest(1, k) <= 2 * negligible) {
            eliminateNull();
            return true;
        }
        if (pivoting == Pivoting.ROWS && stability == Stability.ROOK) {
            return eliminateRook(k);
        }
        int partner = partnerOf(k);
        double best = Math.max(front.size(k, k), front.size(partner, k));
        if (partner == k || best * stability.largestMultiplier < largest) {
            return false;
        }
        if (pivoting == Pivoting.ROWS) {
            front.swapRows(k, best > front.size(k, k) ? partner : k);
            return eliminate(1) > 0;
        }
        int column = k;
        for (int next = partnerOf(partner);
                front.size(next, partner) > front.size(partner, column);
                next = partnerOf(partner)) {
            column = partner;
            partner = next;
        }
        front.swapBoth(k, Math.min(column, partner));
        front.swapBoth(k + 1, Math.max(column, partner));
        return eliminate(2) > 0;
    }

    /** Walks from column k to a summed entry that is the largest in both its row and its column, and tries that. */
    private boolean eliminateRook(int k) {
        int row = k;
        int column = k;
        for (double reached = -1; front.size(row, column) > reached; ) {
            reached = front.size(row, column);
            for (int i = k; i < front.summed(); i++) {
                row = front.size(i, column) > front.size(row, column) ? i : row;
            }
            for (int j = k; j < front.summed(); j++) {
                column = front.size(row, j) > front.size(row, column) ? j : column;
            }
        }
        front.swapBoth(k, column);
        front.swapRows(k, row == column ? k : row == k ? column : row);
        return eliminate(1) > 0;
    }

    /** The largest magnitude in what is left of a column, on side 0, or of a row. */
    private double largest(int side, int k) {
        double largest = 0;
        for (int i = k; i < front.side(0).rows(); i++) {
            largest = Math.max(largest, side == 0 ? front.size(i, k) : front.size(k, i));
        }
        return largest;
    }

    /** The other summed row with the largest entry in a column, or the column itself if all are zero. */
    private int partnerOf(int column) {
        int partner = column;
        double largest = 0;
        for (int i = front.eliminated(); i < front.summed(); i++) {
            if (i != column && front.size(i, column) > largest) {
                largest = front.size(i, column);
                partner = i;
            }
        }
        return partner;
    }

    private void eliminateNull() {
        int k = front.eliminated();
        for (int side = 0; side < front.sides(); side++) {
            Panels<V> panels = front.side(side);
            for (int row = k & -panels.height(); row < panels.rows(); row++) {
                panels.set(row, k, 0);
            }
        }
        front.d().setNull(k);
        front.eliminate(1);
        afterPivots(front.eliminated());
    }
}
