package org.krylane.ordering;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/**
 * The row order that maximises the product of the diagonal's magnitudes, after Duff and Koster (2001). Use it before
 * factorising a matrix with zero or small diagonal entries, since it leaves much less need for pivoting.
 *
 * <p>It is the matching of rows to columns with the least total cost, found by shortest augmenting paths. The search
 * keeps dual variables u for the rows and v for the columns:
 *
 * <pre>
 * cost_ij = -ln |a_ij|
 * cost_ij - u_i - v_j is never negative, and is 0 on the matching
 * </pre>
 *
 * <p>So the factors exp(u_i) and exp(v_j) scale the matched entries to magnitude 1, and all others to at most 1.
 */
public final class Matching {
    /** Dual variables beyond this would overflow as factors. */
    private static final double MAX_LOGARITHM = 650;

    /** Searches through a dense row can take quadratic time. After so many passes, a rough matching takes over. */
    private static final long MOST_PASSES = 30;

    /** The power of two between the sizes of a rough matching, which threshold pivoting does not tell apart. */
    private static final int STEP = 3;

    /** Its logarithm, rounded so that sums of it are exact. */
    private static final double STEP_COST = Math.rint(1024 * STEP * Math.log(2)) / 1024;

    private final Team team;
    private final Csr a;
    private final double[] cost;
    private final double[] rowDual;
    private final double[] columnDual;
    private final int[] rowOfColumn;
    private final int[] columnOfRow;

    private final double[] distance;
    private final int[] cameFrom;
    private final IndexHeap heap;
    private final int[] touched;
    private int touchedCount;
    private long scanned;

    private Matching(Team team, Csr a, Scaling start, boolean rough) {
        this.team = team;
        this.a = a;
        int n = a.rows();
        cost = new double[a.nonzeros()];
        for (int row = 0; row < n; row++) {
            team.poll(row);
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                double left = start.rows()[row];
                double right = start.columns()[a.index()[k]];
                double size = Math.abs(a.value()[k]);
                double scaled = left * size * right;
                if (!(scaled > Double.MIN_NORMAL)) {
                    cost[k] = -Math.log(left) - Math.log(size) - Math.log(right);
                } else {
                    int steps = -Math.getExponent(scaled) / STEP;
                    cost[k] = rough ? STEP_COST * steps : -Math.log(scaled);
                }
            }
        }
        rowDual = new double[n];
        columnDual = new double[n];
        rowOfColumn = new int[n];
        columnOfRow = new int[n];
        distance = new double[n];
        cameFrom = new int[n];
        touched = new int[n];
        heap = new IndexHeap(distance);
        Arrays.fill(rowOfColumn, -1);
        Arrays.fill(columnOfRow, -1);
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
    }

    /**
     * Whether a matching is worth its cost, as it is where the diagonal is weak and the pattern unsymmetric. It would
     * spoil a symmetric pattern, where pivoting finds each row's partner in the same front anyway.
     */
    public static boolean isNeeded(Csr a) {
        return mirroredShare(a) < 0.9
                && IntStream.range(0, a.rows()).anyMatch(row -> Math.abs(a.get(row, row)) < 0.1 * a.largest(row));
    }

    /** The share of the entries off the diagonal whose mirror image is stored too, in a sample of the rows. */
    public static double mirroredShare(Csr a) {
        int samples = Math.min(Math.ceilDiv(a.rows(), 8), 200);
        double sampled = Double.MIN_NORMAL;
        double mirrored = sampled;
        for (int i = 0; i < samples; i++) {
            int row = a.sampleRow(i, samples);
            for (int k = a.start()[row], step = 1 + a.length(row) / 8; k < a.start()[row + 1]; k += step) {
                sampled += a.index()[k] == row ? 0 : step;
                mirrored += a.index()[k] != row && a.find(a.index()[k], row) >= 0 ? step : 0;
            }
        }
        return mirrored / sampled;
    }

    /** Matches an equilibrated form of the matrix. Rows that nothing can be matched to take the columns left over. */
    public static Scaling of(Team team, Csr a) {
        return of(team, a, Scaling.equilibrate(team, a));
    }

    /** The same from a scaling that is already even, which is overwritten. Many scalings suit one matching. */
    public static Scaling of(Team team, Csr a, Scaling first) {
        return of(team, a, first, false);
    }

    /** The same with the magnitudes rounded to a few sizes. So many paths then tie that the searches are short. */
    public static Scaling roughly(Team team, Csr a, Scaling first) {
        return of(team, a, first, true);
    }

    private static Scaling of(Team team, Csr a, Scaling first, boolean rough) {
        Matching matching = new Matching(team, a, first, rough);
        matching.matchGreedily();
        for (int row = 0; row < a.rows(); row++) {
            if (matching.columnOfRow[row] < 0) {
                matching.augment(row);
            }
            if (!rough && matching.scanned > MOST_PASSES * a.nonzeros()) {
                return of(team, a, first, true);
            }
        }
        matching.fillGaps();
        Arrays.setAll(matching.rowDual, i -> matching.rowDual[i] + Math.log(first.rows()[i]));
        Arrays.setAll(matching.columnDual, j -> matching.columnDual[j] + Math.log(first.columns()[j]));
        if (Math.max(Checks.largest(matching.rowDual), Checks.largest(matching.columnDual)) < MAX_LOGARITHM) {
            Arrays.setAll(first.rows(), i -> Math.exp(matching.rowDual[i]));
            Arrays.setAll(first.columns(), j -> Math.exp(matching.columnDual[j]));
        }
        return new Scaling(first.rows(), first.columns(), matching.rowOfColumn);
    }

    private void matchGreedily() {
        for (int row = 0; row < a.rows(); row++) {
            team.poll(row);
            double least = Double.POSITIVE_INFINITY;
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                least = cost[k] < least ? cost[k] : least;
            }
            rowDual[row] = Double.isFinite(least) ? least : 0;
            int diagonal = a.find(row, row);
            if (diagonal >= 0 && cost[diagonal] == rowDual[row]) {
                match(row, row);
            }
        }
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; columnOfRow[row] < 0 && k < a.start()[row + 1]; k++) {
                if (cost[k] == rowDual[row] && rowOfColumn[a.index()[k]] < 0) {
                    match(row, a.index()[k]);
                }
            }
        }
    }

    private void match(int row, int column) {
        columnOfRow[row] = column;
        rowOfColumn[column] = row;
    }

    /** Dijkstra's search from a free row to the nearest free column, along alternating paths. */
    private void augment(int root) {
        int end = relax(root, 0, -1);
        while (!heap.isEmpty()) {
            int column = heap.poll();
            if (end >= 0 && distance[column] >= distance[end]) {
                break;
            }
            end = relax(rowOfColumn[column], distance[column], end);
        }
        if (end >= 0) {
            updateDuals(root, distance[end]);
            for (int column = end; column >= 0; ) {
                int freed = columnOfRow[cameFrom[column]];
                match(cameFrom[column], column);
                column = freed;
            }
        }
        heap.clear();
        // No later path can lead through the columns of a search that has failed, so they are closed for good.
        while (touchedCount > 0) {
            distance[touched[--touchedCount]] = end >= 0 ? Double.POSITIVE_INFINITY : -1;
        }
    }

    /** Extends the paths through a row, and returns the nearest free column so far. */
    private int relax(int row, double reached, int nearest) {
        team.poll(row);
        scanned += a.length(row);
        int end = nearest;
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            int column = a.index()[k];
            double length = reached + Math.max(0, cost[k] - rowDual[row] - columnDual[column]);
            if (length < distance[column] && (end < 0 || length < distance[end])) {
                if (distance[column] == Double.POSITIVE_INFINITY) {
                    touched[touchedCount++] = column;
                }
                distance[column] = length;
                cameFrom[column] = row;
                if (rowOfColumn[column] < 0) {
                    end = column;
                } else {
                    heap.offer(column);
                }
            }
        }
        return end;
    }

    private void updateDuals(int root, double length) {
        rowDual[root] += length;
        for (int t = 0; t < touchedCount; t++) {
            int column = touched[t];
            if (distance[column] < length && rowOfColumn[column] >= 0) {
                columnDual[column] -= length - distance[column];
                rowDual[rowOfColumn[column]] += length - distance[column];
            }
        }
    }

    private void fillGaps() {
        int column = 0;
        for (int row = 0; row < columnOfRow.length; row++) {
            while (columnOfRow[row] < 0 && rowOfColumn[column] >= 0) {
                column++;
            }
            if (columnOfRow[row] < 0) {
                match(row, column);
            }
        }
    }
}
