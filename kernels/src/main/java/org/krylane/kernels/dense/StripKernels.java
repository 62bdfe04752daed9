package org.krylane.kernels.dense;

/**
 * The loops of dense linear algebra, on strips. A strip is {@link #height} consecutive rows of a matrix, stored column
 * after column, so that each column fills two vectors. Every operand is an array and the place of a strip's first entry
 * in it. Everything above these loops is written once, for both precisions and for complex entries.
 *
 * @param <V> an array of doubles or of floats
 */
public interface StripKernels<V> {
    /** The columns of a tile, which is the part of a strip that a product keeps in registers. */
    int TILE = 4;

    /** The rows of a strip: a power of two, from 4 to 32. */
    int height();

    /** The bytes of one entry. */
    int bytes();

    /** The distance from 1 to the next number that an entry can hold. */
    double epsilon();

    /** The numbers in an entry: one, or two if it is complex. */
    default int parts() {
        return 1;
    }

    /** The entries to skip in a long array, whose first begins 16 bytes into a page, to put strips on cache lines. */
    default int skew() {
        return 48 / bytes();
    }

    V allocate(int length);

    /** An entry, or its real part. */
    double get(V a, int at);

    void set(V a, int at, double value);

    default double magnitude(V a, int at) {
        return Math.abs(get(a, at));
    }

    /** Adds one entry to another. */
    default void add(V a, int from, int to) {
        set(a, to, get(a, to) + get(a, from));
    }

    default void swap(V a, int aAt, V b, int bAt) {
        double value = get(a, aAt);
        set(a, aAt, get(b, bAt));
        set(b, bAt, value);
    }

    /** Turns entries into their images across the diagonal, which differ from them only in a Hermitian matrix. */
    default void mirror(V a, int from, int to) {}

    void zero(V a, int from, int to);

    /** Copies entries, which must be whole columns if they are complex. */
    void copy(V from, int at, V to, int toAt, int length);

    /** The tile C -= A B', where A has k columns, and B is four rows of a strip with as many. */
    default void multiply(int k, V a, int aAt, V b, int bAt, V c, int cAt) {
        for (int column = 0; column < TILE; column++) {
            multiplyVector(k, a, aAt, b, bAt + column, height(), c, cAt + column * height());
        }
    }

    /** The column c -= A x, where A has k columns, and the entries of x are {@code step} apart. */
    void multiplyVector(int k, V a, int aAt, V x, int xAt, int step, V c, int cAt);

    /**
     * Adds to each of k partial sums the product of a column of A with the column x. A partial sum is {@link
     * #sumLength} long, and {@link #takeSum} finishes it.
     */
    void accumulate(int k, V a, int aAt, V x, int xAt, V sums, int sumsAt);

    default int sumLength() {
        return height() / 2;
    }

    /** Subtracts the total of a partial sum from an entry of x, and clears the sum. */
    void takeSum(V sums, int at, V x, int xAt);

    /** The tile C = C T^-T, for four rows of a strip that hold a unit lower triangle T. */
    default void solve(V t, int tAt, V c, int cAt) {
        for (int column = 1; column < TILE; column++) {
            multiplyVector(column, c, cAt, t, tAt + column, height(), c, cAt + column * height());
        }
    }

    /**
     * Multiplies k columns by a factor each, which has as many parts as an entry. Results too small to matter become
     * zero, since products of them would be subnormal, and a hundred times slower on some processors.
     */
    void scale(int k, V a, int aAt, double[] factors, int first, V out, int outAt);

    /** The largest magnitude in a range of whole columns, or NaN if there is one. */
    double largest(V a, int from, int to);

    /**
     * Copies k runs of {@code width} entries to follow each other. Run i comes from {@code at + stride * ids[first +
     * i]}.
     */
    void gather(int k, V from, int at, int stride, int[] ids, int first, V to, int toAt, int width);

    /** The reverse of {@link #gather}. */
    void scatter(int k, V from, int at, int width, int[] ids, int first, V to, int toAt, int stride);

    /** Adds k entries of a row of A to a row of C, in the columns that {@code columns} lists from {@code first} on. */
    void scatterRow(int k, V a, int aAt, int[] columns, int first, V c, int cAt);
}
