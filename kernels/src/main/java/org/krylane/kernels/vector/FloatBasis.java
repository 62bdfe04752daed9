package org.krylane.kernels.vector;

import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/** A basis that is stored in floats and computed with in doubles. Every vector is written in the same array. */
final class FloatBasis extends Basis {
    private static final MixedKernels K = MixedKernels.BEST;

    private final Blocks blocks;
    private final float[][] vectors;
    private final double[] work;
    private float[] target = {};
    private final Team.RangeTask round = this::round;

    FloatBasis(Space space, int capacity) {
        super(space, capacity);
        blocks = Blocks.uniform(space.team(), space.size(), 2);
        vectors = new float[capacity][];
        work = space.newVector();
    }

    @Override
    public double[] vector(int k) {
        return work;
    }

    @Override
    public void keep(int k) {
        if (vectors[k] == null) {
            vectors[k] = new float[work.length];
        }
        target = vectors[k];
        blocks.run(round);
    }

    private void round(int from, int to) {
        float[] rounded = target;
        for (int i = from; i < to; i++) {
            rounded[i] = (float) work[i];
        }
    }

    @Override
    void dots(int count, double[] w, double[] dots, int from, int to) {
        for (int k = 0; k < count; k += 4) {
            K.dot4(vectors, k, count, w, dots, from, to);
        }
    }

    @Override
    void add(int count, double[] weights, double scale, double[] w, int from, int to) {
        for (int k = 0; k < count; k += 4) {
            K.axpy4(weights, vectors, k, count, k == 0 ? scale : 1, w, from, to);
        }
    }
}
