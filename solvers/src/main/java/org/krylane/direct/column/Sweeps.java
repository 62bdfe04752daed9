package org.krylane.direct.column;

/**
 * The substitutions with {@link ColumnFactors}. Each stage takes a forward sweep, a solve with its remainder if it has
 * one, and a backward sweep. The transposed system takes the stages from the last to the first.
 */
abstract class Sweeps {
    final ColumnFactors factors;
    final Pivots pivots;

    /** The vectors that are solved for together. The entries of one row or column follow each other. */
    final int width;

    /** What is left of the right-hand sides, and the answers. */
    final double[] y;

    final double[] x;
    boolean transposed;

    Sweeps(ColumnFactors factors, int width) {
        this.factors = factors;
        this.width = width;
        pivots = factors.pivots;
        y = new double[Math.multiplyExact(factors.size(), width)];
        x = new double[y.length];
    }

    abstract void forward(int stage);

    abstract void backward(int stage);

    /** Takes as many right-hand sides as fit, from one on. */
    void load(double[][] b, int first) {
        System.arraycopy(b[first], 0, y, 0, y.length);
    }

    void store(double[][] answers, int first) {
        System.arraycopy(x, 0, answers[first], 0, x.length);
    }

    /** Makes some of the sweeps, which are numbered as they follow each other. */
    final void run(int from, int to) {
        for (int sweep = from; sweep < to; sweep++) {
            int stage = transposed ? factors.stages() - 1 - sweep / 2 : sweep / 2;
            if (sweep % 2 == 0) {
                forward(stage);
            } else {
                backward(stage);
            }
        }
    }

    /** Writes the right-hand sides of a remainder. */
    final void gather(Remainder left, double[][] vectors, int first) {
        int[] ids = transposed ? left.columns() : left.rows();
        for (int lane = 0; lane < width && first + lane < vectors.length; lane++) {
            double[] vector = vectors[first + lane];
            for (int i = 0; i < ids.length; i++) {
                vector[i] = y[ids[i] * width + lane];
            }
        }
    }

    /** Takes its answers. */
    void scatter(Remainder left, double[][] vectors, int first) {
        int[] ids = transposed ? left.rows() : left.columns();
        for (int lane = 0; lane < width && first + lane < vectors.length; lane++) {
            double[] vector = vectors[first + lane];
            for (int i = 0; i < ids.length; i++) {
                x[ids[i] * width + lane] = vector[i];
            }
        }
    }
}
