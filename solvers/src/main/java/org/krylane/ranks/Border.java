package org.krylane.ranks;

import org.krylane.kernels.matrix.Csr;

/** The part of a product that comes from other ranks. It visits only the rows that have ghosts. */
public final class Border {
    private final Csr remote;
    private final int[] rows;
    private final Halo.Channel channel;
    private final double[] ghosts;

    public Border(RowBlock block) {
        remote = block.remote();
        rows = block.border();
        channel = block.halo().channel(1, Double.BYTES);
        ghosts = new double[remote.columns()];
    }

    /** Starts to send x's share of the other ranks' ghosts. */
    public void start(double[] x) {
        channel.start(x);
    }

    /** Waits for the ghosts, and adds {@code sign} times their part of A x to y. Returns what that adds to (x, y). */
    public double finish(double sign, double[] x, double[] y) {
        channel.finish(ghosts, 0);
        double dot = 0;
        for (int row : rows) {
            double term = sign * remote.dot(row, ghosts);
            y[row] += term;
            dot += term * x[row];
        }
        return dot;
    }
}
