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

    /** A diagonal pivot may be smaller, since one off the diagonal spoils the symmetry of the pattern. */
    private static final double DIAGONAL_THRESHOLD = 0.01;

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
    private final Sparsity sparsity;
    private final Weights weights;
    private final Pivots pivots;
    private final Entries lower;
    private final DegreeLists queue;
    private final byte[] state;

    /** The cost under which each row is queued. Its best pivot may turn out to cost more. */
    private final int[] promised;

    private final RankOneUpdate update;

    /** A row that is catching up, by columns, and for each column the last turn that had an entry there. */
    private double[] wholeRow = {};

    private int[] seenBy = {};

    /** For each column, one more than the number of its pivot, or 0. */
    private final int[] pivotOf;

    private int catchUps;
    private int queued;
    private int limit;
    private double work;

    /** What the last look at a row has found. */
    private int bestColumn;

    private int bestCost;

    Markowitz(
            ActiveMatrix active, Pivoting pivoting, Sparsity sparsity, Weights weights, Pivots pivots, Entries lower) {
        this.active = active;
        this.pivoting = pivoting;
        this.sparsity = sparsity;
        this.weights = weights;
        this.pivots = pivots;
        this.lower = lower;
        int n = active.first.length;
        queue = new DegreeLists(n, 4f * LONGEST_ROW * LONGEST_ROW);
        state = new byte[n];
        promised = new int[n];
        update = new RankOneUpdate(active, pivots);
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
        if (catchUps > 0) {
            int[] pivotOfRow = pivots.ofRows();
            int[] keys = new int[lower.size];
            Arrays.setAll(keys, at -> pivotOfRow[lower.columns[at]]);
            Groups byPivot = Groups.of(keys, pivots.count);
            lower.rearrange(byPivot.members());
            System.arraycopy(byPivot.start(), 0, pivots.firstBelow, 0, pivots.count + 1);
        }
    }

    /**
     * Eliminates what costs no more than a limit among the first rows of a list. Returns how many are left.
     */
    int eliminate(Team team, int[] rows, int size) {
        int end = pivots.count + size;
        int firstPivot = pivots.count;
        if (size > FEWEST_FOR_FRONTS) {
            run(team, rows, size, sparsity.mostCost());
        }
        if (pivots.count < end && end - pivots.count <= FEWEST_FOR_FRONTS) {
            run(team, rows, size, 4 * LONGEST_ROW * LONGEST_ROW);
        }
        boolean any = false;
        for (int m = 0; m < size && pivots.count < end; m++) {
            if (state[rows[m]] == ASIDE) {
                catchUp(rows[m], firstPivot);
                any = true;
            }
        }
        if (any && end - pivots.count <= FEWEST_FOR_FRONTS) {
            run(team, rows, size, 4 * LONGEST_ROW * LONGEST_ROW);
        }
        return end - pivots.count;
    }

    private void run(Team team, int[] rows, int size, int mostCost) {
        limit = mostCost;
        for (int m = size - 1; m >= 0; m--) {
            if (state[rows[m]] == WAITING) {
                offer(rows[m], leastCount(rows[m]));
            }
        }
        int end = pivots.count + size;
        long fewest = active.entries;
        for (int step = 0; queued > 0; step++) {
            team.poll(step);
            fewest = Math.min(fewest, active.entries);
            limit = sparsity.isSpent(end - pivots.count, active.entries, fewest) ? -1 : limit;
            int row = queue.first();
            withdraw(row);
            if (limit < 0) {
                continue;
            }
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
        if (!(largest * weights.rows()[row] > NEGLIGIBLE) || (sparsity.diagonal() && takesDiagonal(row, largest))) {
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
        boolean definite = pivoting != Pivoting.ROWS && pivot > 0 && largest <= GROWTH * pivot / largest;
        if (definite
                || (pivoting != Pivoting.NONE
                        && Math.abs(pivot) * weights.columns()[row] >= DIAGONAL_THRESHOLD * largest)) {
            bestColumn = row;
            bestCost = cost(active.length[row] - 1, active.count[row] - 1);
        }
        return bestCost < Integer.MAX_VALUE;
    }

    /** Whether the mirror image is large in its row too, and the pair has one eigenvalue of each sign. */
    private boolean makesAPair(int row, int other, double link) {
        return state[other] <= QUEUED
                && entry(other, row) != 0
                && Math.abs(entry(other, row)) * weights.columns()[row] >= THRESHOLD * largest(other)
                && Math.abs(entry(row, row) / link * (entry(other, other) / link)) <= 0.5;
    }

    private double entry(int row, int column) {
        int at = active.find(row, column);
        return at < 0 ? 0 : active.value[at];
    }

    /** Eliminates one pivot. The row of its partner, if it has one, must follow at once. */
    private void pivot(int row, int column, int partner) {
        double pivot = active.remove(row, active.find(row, column));
        int others = active.length[row];
        int from = pivots.add(row, column, pivot, others);
        double inverse = 1 / pivot;
        state[row] = ELIMINATED;
        active.entries -= others;
        pivotOf[column] = pivots.count;
        for (int k = active.first[row], at = from; at < from + others; k++, at++) {
            pivots.index[at] = active.index[k];
            pivots.value[at] = inverse * active.value[k];
        }
        int first = lower.size;
        lower.reserve(active.listed[column] + 1);
        int end = first;
        for (int m = active.firstOfColumn[column], last = m + active.listed[column]; m < last; m++) {
            lower.rows[end] = active.members[m];
            end += (state[active.members[m]] - ASIDE) >>> 31;
        }
        update.begin();
        for (int at = first; at < end; at++) {
            int below = lower.rows[at];
            withdraw(below);
            promised[below] = update.subtractFrom(below); // the least count, until the row is offered again
            lower.add(below, row, inverse * update.entry);
        }
        int leastCount = update.end();
        for (int at = first; at < end; at++) {
            if (lower.rows[at] != partner) {
                offer(lower.rows[at], Math.min(leastCount, promised[lower.rows[at]]));
            }
        }
        work += (double) others * (end - first);
        pivots.firstBelow[pivots.count] = end;
    }

    /** Gives a row that was set aside the updates that it has missed, in their order. */
    private void catchUp(int row, int firstPivot) {
        if (catchUps == 0) {
            wholeRow = new double[state.length];
            seenBy = new int[state.length];
        }
        BitSet missed = new BitSet();
        int mark = ++catchUps;
        int kept = active.first[row];
        for (int k = kept, end = k + active.length[row]; k < end; k++) {
            int column = active.index[k];
            wholeRow[column] = active.value[k];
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
            double entry = wholeRow[pivots.columns[k]];
            wholeRow[pivots.columns[k]] = 0;
            lower.reserve(1);
            lower.add(row, pivots.rows[k], pivots.inverses[k] * entry);
            work += pivots.start[k + 1] - pivots.start[k];
            for (int at = pivots.start[k], end = pivots.start[k + 1]; at < end; at++) {
                int column = pivots.index[at];
                wholeRow[column] -= entry * pivots.value[at];
                if (seenBy[column] != mark && hasPivot(column)) {
                    missed.set(pivotOf[column] - 1 - firstPivot);
                } else if (seenBy[column] != mark) {
                    active.add(row, column, 0);
                }
                seenBy[column] = mark;
            }
        }
        for (int k = active.first[row], end = k + active.length[row]; k < end; k++) {
            active.value[k] = wholeRow[active.index[k]];
            wholeRow[active.index[k]] = 0;
        }
        state[row] = WAITING;
    }
}
