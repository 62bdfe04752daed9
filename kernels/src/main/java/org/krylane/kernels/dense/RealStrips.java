package org.krylane.kernels.dense;

/** Strips of real numbers, which also have the loops of two shortcuts: for blocks of vectors, and for small fronts. */
public interface RealStrips<V> extends StripKernels<V> {
    /**
     * X2 -= A X1, where A is four rows of a strip with k columns. A row of X is half a strip's height long, and X1 and
     * X2 are k rows and four rows of one array.
     */
    void forward(int k, V a, int aAt, V x, int firstAt, int secondAt);

    /** X1 -= A' X2, for the same operands. */
    void backward(int k, V a, int aAt, V x, int firstAt, int secondAt);

    /**
     * Makes a column of L out of column k of some strips: c = x_k (c - A x), where A is the k columns before it. The
     * rows up to a lane of the first strip become zero, and so do results that are too small to matter.
     *
     * @param old gets the column as it was, strip after strip
     * @return whether the square of every result is within the limit
     */
    boolean eliminate(int k, V a, int aAt, int stride, int strips, int lane, double[] x, double limit, V old);
}
