package org.krylane.kernels.spmv;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.team.Blocks;

/**
 * Whole diagonals, with no indices: 56 bytes a row for seven points, and 32 when the matrix is symmetric.
 *
 * <p>Where coefficients are constant, or repeat from line to line or plane to plane, a block reads an equal stretch of
 * the diagonal that stays in cache in place of its own. Such a product moves only x and y, and blocks that an obstacle
 * cuts simply keep their own coefficients.
 */
final class DiagonalLayout implements Layout {
    private final SpmvKernels kernels;
    private final Diagonals diagonals;
    private final int[] offsets;
    private final double[][] values;
    private final int[][] shifts;
    private final int[] periods;
    private double repeatedShare;

    DiagonalLayout(SpmvKernels kernels, Diagonals diagonals) {
        this.kernels = kernels;
        this.diagonals = diagonals;
        int count = diagonals.count();
        offsets = IntStream.range(0, count).map(diagonals::offset).toArray();
        values = IntStream.range(0, count).mapToObj(diagonals::values).toArray(double[][]::new);
        shifts = new int[Blocks.count(diagonals.size())][count];
        periods = Arrays.stream(offsets).filter(offset -> offset > 0).toArray();
        findRepeats();
    }

    /** Takes new values on the same pattern. Returns false if they lack the symmetry that the storage relies on. */
    boolean refill(Csr a) {
        boolean fits = diagonals.refill(a);
        findRepeats();
        return fits;
    }

    boolean isSymmetric() {
        return diagonals.isSymmetric();
    }

    private void findRepeats() {
        int count = offsets.length;
        long repeated = 0;
        for (int block = 0; block < shifts.length; block++) {
            for (int k = 0; k < count; k++) {
                int move = moveToEqualStretch(values[k], block * Blocks.SIZE + diagonals.shift(k), periods);
                shifts[block][k] = diagonals.shift(k) + move;
                repeated += move == 0 ? 0 : 1;
            }
        }
        repeatedShare = (double) repeated / shifts.length / count;
    }

    /** The distance from a block to an equal stretch near the diagonal's middle, in whole periods, or 0. */
    private static int moveToEqualStretch(double[] diagonal, int from, int[] periods) {
        if (from < 0 || from > diagonal.length - Blocks.SIZE || periods.length == 0) {
            return 0;
        }
        // A quarter of the way into the middle plane lies clear of every boundary.
        int longest = periods[periods.length - 1];
        int anchor = diagonal.length / 2 / longest * longest + longest / 4;
        for (int period : periods) {
            int other = anchor + Math.floorMod(from - anchor, period);
            if (other <= diagonal.length - Blocks.SIZE
                    && Arrays.equals(diagonal, from, from + Blocks.SIZE, diagonal, other, other + Blocks.SIZE)) {
                return other - from;
            }
        }
        return 0;
    }

    @Override
    public String description() {
        return "diagonals (" + offsets.length + (diagonals.isSymmetric() ? ", symmetric" : "")
                + (repeatedShare > 0.5 ? ", constant" : "") + ")"
                + (diagonals.strays().count() > 0 ? " and " + diagonals.strays().count() + " other entries" : "");
    }

    @Override
    public long bytes() {
        int stored = diagonals.isSymmetric() ? Math.ceilDiv(offsets.length, 2) : offsets.length;
        return Math.round(8.0 * stored * diagonals.size() * (1 - repeatedShare))
                + 16L * diagonals.strays().count();
    }

    @Override
    public void multiply(double[] x, double[] y, int from, int to) {
        int n = diagonals.size();
        int[] shift = shifts[from / Blocks.SIZE];
        // Near the first and last rows some diagonals run off the matrix: cut wherever one enters or leaves.
        for (int row = from; row < to; ) {
            int first = 0;
            int last = offsets.length;
            while (first < last && offsets[first] < -row) {
                first++;
            }
            while (last > first && offsets[last - 1] >= n - row) {
                last--;
            }
            int end = first > 0 ? Math.min(to, -offsets[first - 1]) : to;
            if (last > first && offsets[last - 1] > 0) {
                end = Math.min(end, n - offsets[last - 1]);
            }
            kernels.diagonals(values, shift, offsets, first, last, x, y, row, end);
            row = end;
        }
        diagonals.strays().addProduct(x, y, from, to);
    }

    @Override
    public boolean usesDiagonals() {
        return true;
    }
}
