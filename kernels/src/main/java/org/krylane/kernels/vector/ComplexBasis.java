package org.krylane.kernels.vector;

import java.util.Arrays;
import org.krylane.kernels.team.Blocks;

/**
 * A basis of complex vectors, as the real basis v_0, i v_0, v_1, i v_1 and so on. Only the v_k are stored, and the real
 * kernels pass over each block of them twice while it is in the cache:
 *
 * <pre>
 * (i v, w) = (v, -i w),    the sum of (a_k + i b_k) v_k = the sum of a_k v_k + i (the sum of b_k v_k)
 * </pre>
 */
final class ComplexBasis extends Basis {
    private final Basis stored;
    private final double[] turned;

    /** For each block, one part of the coordinates. */
    private final double[][] halves;

    ComplexBasis(Space space, Basis stored, int capacity) {
        super(space, 2 * capacity);
        this.stored = stored;
        turned = space.newVector();
        halves = new double[Blocks.count(space.size())][capacity + 3];
    }

    @Override
    public int parts() {
        return 2;
    }

    @Override
    public double[] vector(int k) {
        return stored.vector(k);
    }

    @Override
    public void keep(int k) {
        stored.keep(k);
    }

    @Override
    void dots(int count, double[] w, double[] dots, int from, int to) {
        double[] half = halves[from / Blocks.SIZE];
        Arrays.fill(turned, from, to, 0);
        ComplexSpace.add(0, -1, w, turned, from, to);
        for (int part = 0; part < 2; part++) {
            stored.dots(count / 2, part == 0 ? w : turned, half, from, to);
            for (int k = part; k < count; k += 2) {
                dots[k] = half[k / 2];
            }
        }
    }

    @Override
    void add(int count, double[] weights, double scale, double[] w, int from, int to) {
        double[] half = halves[from / Blocks.SIZE];
        Arrays.fill(turned, from, to, 0);
        for (int part = 0; part < 2; part++) {
            for (int k = part; k < count; k += 2) {
                half[k / 2] = weights[k];
            }
            stored.add(count / 2, half, part == 0 ? scale : 1, part == 0 ? w : turned, from, to);
        }
        ComplexSpace.add(0, 1, turned, w, from, to);
    }
}
