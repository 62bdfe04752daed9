package org.krylane.direct.column;

import java.util.Arrays;
import java.util.BitSet;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Team;
import org.krylane.ordering.DegreeLists;

/**
 * Sparse elimination that chooses its pivots as it goes (Markowitz (1957)). The next is an entry that is large in its
 * row, and has the least cost (r - 1)(c - 1), where r and c count the entries of its row and its column. So it orders,
 * pivots and factors in one go, and needs no symmetry of the pattern. It stops where dense fronts would be faster.
 *
 * <p>A symmetric matrix gets diagonal pivots, or two mirror images in turn, so that what is left stays symmetric.
 *
 * <p>Each update reads its whole row, so a very long row is set aside, and gets all its updates at the end.
 */
final class Markowitz {
    /** A pivot must be this share of the largest entry in its row. */
    static final double THRESHOLD = 0.1;

    /** A positive diagonal pivot is also stable if it changes no other weighted diagonal entry by more than this. */
    static final double GROWTH = 4;

    /** A row that has cancelled down to this share of what it was may be all rounding error. */
    private static final double NEGLIGIBLE = 1e-14;

    private static final int LONGEST_ROW = 128;

    /** Fronts do not repay their analysis on fewer rows than this. */
    private static final int FEWEST_FOR_FRONTS = 48;

    private static final byte WAITING = 0;
    private static final byte QUEUED = 1;
    private static final byte ASIDE = 2;
    private static final byte ELIMINATED = 3;

    private final ActiveMatrix active;
    private final Pivoting pivoting;
    private final Weights weights;
    private final Pivots pivots;
    private final Entries lower;
    private final DegreeLists queue;
    private final byte[] state;

    /** The cost under which each row is queued. Its best pivot may turn out to cost more. */
    private final int[] promised;

    /** The pivot's row by columns, and 0 elsewhere. */
    private final double[] pivotRow;

    /** For each column, the last update whose row had an entry there. */
    private final int[] seenBy;

    /** For each column, one more than the number of its pivot, or 0. */
    private final int[] pivotOf;

    private int updates;
    private int queued;
    private int limit;
    private double work;
    private boolean caughtUp;

    /** What the last look at a row has found. */
    private int bestColumn;

    private int bestCost;

    Markowitz(ActiveMatrix active, Pivoting pivoting, Weights weights, Pivots pivots, Entries lower) {
        this.active = active;
        this.pivoting = pivoting;
        this.weights = weights;
        this.pivots = pivots;
        this.lower = lower;
        int n = active.first.length;
        queue = new DegreeLists(n, 4f * LONGEST_ROW * LONGEST_ROW);
        state = new byte[n];
        promised = new int[n];
        pivotRow = new double[n];
        seenBy = new int[n];
        pivotOf = new int[n];
    }

    /** The multiply-adds so far. */
    double work() {
        return work;
    }

    boolean isEliminated(int row) {
        return state[row] == ELIMINATED;
    }

    boolean hasPivot(int column) {
        return pivotOf[column] > 0;
    }

    /** Puts L in the order of its columns, in which it is unless a row has caught up. */
    void sortLower() {
        if (caughtUp) {
            int[] pivotOfRow = pivots.ofRows();
            int[] keys = new int[lower.size];
            Arrays.setAll(keys, at -> pivotOfRow[lower.columns[at]]);
            Groups byPivot = Groups.of(keys, pivots.count);
            lower.rearrange(byPivot.members());
            System.arraycopy(byPivot.start(), 0, pivots.firstBelow, 0, pivots.count + 1);
        }
    }

    /**
     * Eliminates what costs no more than a limit among the rows {@code from..to} of a list. Returns how many are left.
     */
    int eliminate(Team team, int[] rows, int from, int to, int mostCost) {
        int end = pivots.count + to - from;
        int firstPivot = pivots.count;
        if (to - from > FEWEST_FOR_FRONTS) {
            run(team, rows, from, to, mostCost);
        }
        if (pivots.count < end && end - pivots.count <= FEWEST_FOR_FRONTS) {
            run(team, rows, from, to, 4 * LONGEST_ROW * LONGEST_ROW);
        }
        boolean any = false;
        for (int m = from; m < to && pivots.count < end; m++) {
            if (state[rows[m]] == ASIDE) {
                catchUp(rows[m], firstPivot);
                any = true;
            }
        }
        if (any && end - pivots.count <= FEWEST_FOR_FRONTS) {
            run(team, rows, from, to, 4 * LONGEST_ROW * LONGEST_ROW);
        }
        return end - pivots.count;
    }

    private void run(Team team, int[] rows, int from, int to, int mostCost) {
        limit = mostCost;
        for (int m = to - 1; m >= from; m--) {
            if (state[rows[m]] == WAITING) {
                offer(rows[m], leastCount(rows[m]));
            }
        }
        for (int step = 0; queued > 0; step++) {
            team.poll(step);
            int row = queue.first();
            withdraw(row);
            look(row);
            if (bestCost > promised[row]) {
                enqueue(row, bestCost);
            } else if (pivoting == Pivoting.ROWS || bestColumn == row) {
                pivot(row, bestColumn, -1);
            } else {
                int partner = bestColumn;
                pivots.paired.set(pivots.count);
                withdraw(partner);
                pivot(row, partner, partner);
                pivot(partner, row, -1);
            }
        }
    }

    private int leastCount(int row) {
        int least = active.length[row] == 0 ? 1 : Integer.MAX_VALUE;
        for (int k = active.first[row], end = k + active.length[row]; k < end && pivoting == Pivoting.ROWS; k++) {
            least = Math.min(least, active.count[active.index[k]]);
        }
        return least;
    }

    /** Queues a row by a cost that its best pivot is unlikely to beat, given the shortest of its columns. */
    private void offer(int row, int leastCount) {
        int others = active.length[row] - 1;
        if (others >= LONGEST_ROW) {
            state[row] = ASIDE;
        } else if (others >= 0) {
            enqueue(row, cost(others, pivoting == Pivoting.ROWS ? leastCount - 1 : others));
        }
    }

    private static int cost(int inRow, int inColumn) {
        return (int) Math.min((long) inRow * inColumn, Integer.MAX_VALUE / 2);
    }

    private void enqueue(int row, int cost) {
        if (cost <= limit) {
            promised[row] = cost;
            state[row] = QUEUED;
            queue.add(row, cost);
            queued++;
        }
    }

    private void withdraw(int row) {
        if (state[row] == QUEUED) {
            state[row] = WAITING;
            queue.remove(row);
            queued--;
        }
    }

    private double largest(int row) {
        return Magnitudes.largest(
                active.index,
                active.value,
                active.first[row],
                active.first[row] + active.length[row],
                weights.columns());
    }

    /** Finds a row's cheapest stable pivot, and among those that cost the same the largest. */
    private void look(int row) {
        bestCost = Integer.MAX_VALUE;
        double largest = largest(row);
        if (!(largest * weights.rows()[row] > NEGLIGIBLE)
                || (pivoting != Pivoting.ROWS && takesDiagonal(row, largest))) {
            return;
        }
        double[] weight = weights.columns();
        int others = active.length[row] - 1;
        double bestSize = 0;
        for (int k = active.first[row], end = k + others; k <= end && pivoting != Pivoting.NONE; k++) {
            int column = active.index[k];
            double size = Math.abs(active.value[k]) * weight[column];
            int cost = pivoting == Pivoting.ROWS
                    ? cost(others, active.count[column] - 1)
                    : 2 * cost(others, active.length[column] - 1);
            if (size >= THRESHOLD * largest
                    && (cost < bestCost || (cost == bestCost && size > bestSize))
                    && (pivoting == Pivoting.ROWS || makesAPair(row, column, active.value[k]))) {
                bestCost = cost;
                bestColumn = column;
                bestSize = size;
            }
        }
    }

    private boolean takesDiagonal(int row, double largest) {
        double pivot = entry(row, row);
        boolean definite = largest * largest <= GROWTH * pivot;
        if (definite
                || (pivoting != Pivoting.NONE && Math.abs(pivot) * weights.columns()[row] >= THRESHOLD * largest)) {
            bestColumn = row;
            bestCost = cost(active.length[row] - 1, active.length[row] - 1);
        }
        return bestCost < Integer.MAX_VALUE;
    }

    /** Whether the mirror image is large in its row too, and the pair has one eigenvalue of each sign. */
    private boolean makesAPair(int row, int other, double link) {
        return state[other] <= QUEUED
                && Math.abs(entry(other, row)) * weights.columns()[row] >= THRESHOLD * largest(other)
                && Math.abs(entry(row, row) / link * (entry(other, other) / link)) <= 0.5;
    }

    private double entry(int row, int column) {
        int at = active.find(row, column);
        return at < 0 ? 0 : active.value[at];
    }

    /** Eliminates one pivot. The row of its partner, if it has one, must follow at once. */
    private void pivot(int row, int column, int partner) {
        double pivot = active.remove(row, column);
        int others = active.length[row];
        int from = pivots.add(row, column, pivot, others);
        double inverse = 1 / pivot;
        state[row] = ELIMINATED;
        pivotOf[column] = pivots.count;
        for (int k = active.first[row], at = from; at < from + others; k++, at++) {
            int other = active.index[k];
            pivots.index[at] = other;
            pivots.value[at] = inverse * active.value[k];
            pivotRow[other] = pivots.value[at];
            active.count[other]--;
        }
        lower.reserve(active.listed[column]);
        for (int m = active.firstOfColumn[column], end = m + active.listed[column]; m < end; m++) {
            int below = active.members[m];
            if (state[below] <= QUEUED) {
                double entry = active.remove(below, column);
                lower.add(below, row, inverse * entry);
                withdraw(below);
                int leastCount = update(below, entry, from, from + others);
                if (below != partner) {
                    offer(below, leastCount);
                }
                work += others;
            }
        }
        for (int at = from; at < from + others; at++) {
            pivotRow[pivots.index[at]] = 0;
        }
        pivots.firstBelow[pivots.count] = lower.size;
    }

    /** Subtracts a multiple of the pivot's row, and returns the least count among the columns of the result. */
    private int update(int row, double factor, int from, int to) {
        int mark = ++updates;
        int[] index = active.index;
        double[] value = active.value;
        int[] count = active.count;
        int least = Integer.MAX_VALUE;
        for (int k = active.first[row], end = k + active.length[row]; k < end; k++) {
            int column = index[k];
            value[k] -= factor * pivotRow[column];
            seenBy[column] = mark;
            least = Math.min(least, count[column]);
        }
        for (int at = from; at < to; at++) {
            int column = pivots.index[at];
            if (seenBy[column] != mark) {
                active.add(row, column, -factor * pivots.value[at]);
                least = Math.min(least, count[column]);
            }
        }
        return least;
    }

    /** Gives a row that was set aside the updates that it has missed, in their order. */
    private void catchUp(int row, int firstPivot) {
        caughtUp = true;
        BitSet missed = new BitSet();
        int mark = ++updates;
        int kept = active.first[row];
        for (int k = kept, end = k + active.length[row]; k < end; k++) {
            int column = active.index[k];
            pivotRow[column] = active.value[k];
            seenBy[column] = mark;
            if (hasPivot(column)) {
                missed.set(pivotOf[column] - 1 - firstPivot);
            } else {
                active.index[kept++] = column;
            }
        }
        active.length[row] = kept - active.first[row];
        for (int bit = missed.nextSetBit(0); bit >= 0; bit = missed.nextSetBit(bit + 1)) {
            int k = firstPivot + bit;
            double entry = pivotRow[pivots.columns[k]];
            pivotRow[pivots.columns[k]] = 0;
            lower.reserve(1);
            lower.add(row, pivots.rows[k], pivots.inverses[k] * entry);
            work += pivots.start[k + 1] - pivots.start[k];
            for (int at = pivots.start[k], end = pivots.start[k + 1]; at < end; at++) {
                int column = pivots.index[at];
                pivotRow[column] -= entry * pivots.value[at];
                if (seenBy[column] != mark && hasPivot(column)) {
                    missed.set(pivotOf[column] - 1 - firstPivot);
                } else if (seenBy[column] != mark) {
                    active.add(row, column, 0);
                }
                seenBy[column] = mark;
            }
        }
        for (int k = active.first[row], end = k + active.length[row]; k < end; k++) {
            active.value[k] = pivotRow[active.index[k]];
            pivotRow[active.index[k]] = 0;
        }
        state[row] = WAITING;
    }
}
