package org.krylane.kernels.sweep;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.krylane.kernels.team.Team;

/** Gauss-Seidel with a {@link SlicedMatrix}, on vectors of its own. The threads do not change a bit. */
public final class SliceSmoother {
    final SlicedMatrix a;
    final float[] r;
    private final SliceVectors vectors;
    private final IntConsumer forward = this::forward;
    private final IntConsumer residual = this::residual;
    private final IntConsumer backward = this::backward;

    public SliceSmoother(Team team, SlicedMatrix a, boolean multivectors) {
        this.a = a;
        vectors = new SliceVectors(team, a.place, a.inversePivot.length, multivectors);
        r = new float[vectors.b.length];
    }

    public SliceVectors vectors() {
        return vectors;
    }

    /** x = (L + D)^-1 b, and the residual -U x. Each reads half of the matrix. */
    public void descend() {
        a.subdomains.sweep(forward, true);
        a.subdomains.forEach(residual);
    }

    /** x = (D + U)^-1 (b - L x). */
    public void ascend() {
        a.subdomains.sweep(backward, false);
    }

    private void forward(int s) {
        vectors.run(a.lower[s], 0, a.lower[s].count(), vectors.b, vectors.x, a.inversePivot, vectors.x);
    }

    private void residual(int s) {
        int first = a.lower[s].first();
        Arrays.fill(r, vectors.vectors * first, vectors.vectors * (first + Slices.WIDTH * a.lower[s].count()), 0);
        vectors.run(a.upper[s], 0, a.upper[s].count(), r, vectors.x, null, r);
    }

    private void backward(int s) {
        vectors.run(a.lower[s], 0, a.lower[s].count(), vectors.b, vectors.x, null, r);
        vectors.run(a.upper[s], 0, a.upper[s].count(), r, vectors.x, a.inversePivot, vectors.x);
    }
}
