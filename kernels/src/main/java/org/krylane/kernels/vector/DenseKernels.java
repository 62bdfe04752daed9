package org.krylane.kernels.vector;

import org.krylane.kernels.simd.Simd;

/** Loops over the range {@code from..to} of dense vectors. An output may be one of the inputs. */
public interface DenseKernels {
    DenseKernels BEST = Simd.ENABLED ? new TieredDenseKernels() : new ScalarDenseKernels();

    /** Returns (x, y). 16 bytes a row. */
    double dot(double[] x, double[] y, int from, int to);

    /** Returns (x, y), and leaves (x, z) in {@code second[at]}. 24 bytes a row. */
    double dots(double[] x, double[] y, double[] z, double[] second, int at, int from, int to);

    /** x += alpha p, then r -= alpha q. Returns (r, r). 48 bytes a row. */
    double step(double alpha, double[] p, double[] q, double[] x, double[] r, int from, int to);

    /** out = a x + b y. 24 bytes a row. */
    void combine(double a, double[] x, double b, double[] y, double[] out, int from, int to);

    /** x = a x. 16 bytes a row. The JIT vectorises this loop by itself. */
    static void scale(double a, double[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            x[i] *= a;
        }
    }

    /** out = x * y, element by element. 24 bytes a row. */
    void multiply(double[] x, double[] y, double[] out, int from, int to);

    /** sums[at + k] = (v[first + k], w) for k in 0..4. 40 bytes a row. */
    void dot4(double[][] v, int first, double[] w, double[] sums, int at, int from, int to);

    /** w = scale w + the sum of c[k] v[k] for the four k from {@code first}. 48 bytes a row. */
    void axpy4(double[] c, double[][] v, int first, double scale, double[] w, int from, int to);

    /**
     * Writes four numbers from {@code out[at]} on: the sums of (r / s)^2 and of (b / s)^2, the largest |r / s|, and the
     * largest |x|. 32 bytes a row.
     */
    void scaledNorms(double[] r, double[] b, double[] x, double[] s, double[] out, int at, int from, int to);

    /** The largest magnitude, or NaN if there is one. */
    double largest(double[] x, int from, int to);
}
