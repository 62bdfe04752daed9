package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/** A sweep through the triangle's own rows, one after another. It needs no set-up, and takes no copy. */
final class RowSweep implements Sweep {
    private final boolean forward;
    private Csr triangle;
    private double @Nullable [] scale;

    RowSweep(Csr triangle, double @Nullable [] scale, boolean forward) {
        this.triangle = triangle;
        this.scale = scale;
        this.forward = forward;
    }

    /** This, or the same in groups of rows if they are independent enough. */
    Sweep fastest(Team team) {
        return GeneralSweep.suits(triangle, forward) ? new GeneralSweep(team, triangle, scale, forward) : this;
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
            for (int end = start[row + 1]; k != end; k++) {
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
            for (int first = start[row]; k != first; ) {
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
