package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/** A sweep through the triangle's own rows, one after another. It needs no set-up, and takes no copy. */
final class RowSweep implements Sweep {
    private final boolean forward;
    private final boolean suitsGroups;

    /**
     * Rounds a row's length down to the entries that are summed in fours, which shortens the chain of additions. It is
     * 0 if a {@link GeneralSweep} may take over, since that must give the same bits.
     */
    private final int fours;

    private Csr triangle;
    private double @Nullable [] scale;

    RowSweep(Csr triangle, double @Nullable [] scale, boolean forward) {
        this.triangle = triangle;
        this.scale = scale;
        this.forward = forward;
        suitsGroups = GeneralSweep.suits(triangle, forward);
        fours = suitsGroups ? 0 : -4;
    }

    /** This, or the same in groups of rows if they are short and independent enough. */
    Sweep fastest(Team team) {
        return suitsGroups ? new GeneralSweep(team, triangle, scale, forward) : this;
    }

    @Override
    public void refill(Csr next, double @Nullable [] nextScale) {
        triangle = next;
        scale = nextScale;
    }

    @Override
    public void solve(double[] b, double[] x) {
        for (int done = 0, n = triangle.rows(); done < n; done += Blocks.SIZE) {
            int count = Math.min(Blocks.SIZE, n - done);
            if (forward) {
                descend(b, x, done, done + count);
            } else {
                ascend(b, x, n - done - count, n - done);
            }
        }
    }

    private void descend(double[] b, double[] x, int from, int to) {
        int[] start = triangle.start();
        int[] index = triangle.index();
        double[] value = triangle.value();
        for (int row = from, k = start[from]; row < to; row++) {
            double sum = b[row];
            int end = start[row + 1];
            for (int stop = k + ((end - k) & fours); k != stop; k += 4) {
                sum -= (value[k] * x[index[k]] + value[k + 1] * x[index[k + 1]])
                        + (value[k + 2] * x[index[k + 2]] + value[k + 3] * x[index[k + 3]]);
            }
            for (; k != end; k++) {
                sum -= value[k] * x[index[k]];
            }
            x[row] = scale == null ? sum : scale[row] * sum;
        }
    }

    /** The nearest column was computed last, so it comes last. */
    private void ascend(double[] b, double[] x, int from, int to) {
        int[] start = triangle.start();
        int[] index = triangle.index();
        double[] value = triangle.value();
        for (int row = to - 1, k = start[to]; row >= from; row--) {
            double sum = b[row];
            int first = start[row];
            for (int stop = k - ((k - first) & fours); k != stop; ) {
                k -= 4;
                sum -= (value[k + 3] * x[index[k + 3]] + value[k + 2] * x[index[k + 2]])
                        + (value[k + 1] * x[index[k + 1]] + value[k] * x[index[k]]);
            }
            while (k != first) {
                k--;
                sum -= value[k] * x[index[k]];
            }
            x[row] = scale == null ? sum : scale[row] * sum;
        }
    }

    @Override
    public String description() {
        return "rows";
    }

    @Override
    public long bytes() {
        return 12L * triangle.nonzeros() + 12L * triangle.rows();
    }
}
