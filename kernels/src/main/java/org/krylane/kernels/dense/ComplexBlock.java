package org.krylane.kernels.dense;

import org.krylane.kernels.scalar.Complex;

/** The arithmetic of a {@link DiagonalBlock} of complex numbers. */
final class ComplexBlock<V> extends DiagonalBlock<V> {
    private final ComplexStrips<V> kernels;
    private final double[] imaginary = new double[ORDER * ORDER];

    /** The factor on the imaginary part of an entry that crosses the diagonal of a symmetric block. */
    private final double crossing;

    private final Complex inverse = new Complex();
    private final Complex multiplier = new Complex();
    private final Complex zero = new Complex();

    ComplexBlock(ComplexStrips<V> kernels, Pivoting pivoting, Stability stability, double negligible) {
        super(pivoting, stability, negligible);
        this.kernels = kernels;
        crossing = kernels.isHermitian() ? -1 : 1;
    }

    @Override
    boolean isHermitian() {
        return kernels.isHermitian();
    }

    @Override
    void read(V array, int from, int to) {
        a[to] = kernels.get(array, from);
        imaginary[to] = kernels.imaginary(array, from);
    }

    @Override
    void writeRow(int side, int row, int known, int columns, V array, int at) {
        for (int j = 0, height = kernels.height(); j < columns; j++) {
            int place = placeOf(side, row, j);
            kernels.set(array, at + j * height, j < known ? a[place] : 0, j < known ? imaginary[place] : 0);
        }
    }

    /** On the diagonal of a Hermitian block, an imaginary part is rounding error. */
    @Override
    double size(int at) {
        return Complex.modulus(a[at], isHermitian() && at % (ORDER + 1) == 0 ? 0 : imaginary[at]);
    }

    @Override
    void swap(int p, int q) {
        super.swap(p, q);
        double value = imaginary[p];
        imaginary[p] = imaginary[q];
        imaginary[q] = value;
    }

    @Override
    void swapBoth(Front<?> front, int p, int q) {
        super.swapBoth(front, p, q);
        int low = Math.min(p, q);
        int high = Math.max(p, q);
        for (int i = low + 1; i <= high; i++) {
            imaginary[low * ORDER + i] *= crossing;
            imaginary[i * ORDER + high] *= i < high ? crossing : 1;
        }
    }

    private Complex entry(int at) {
        return new Complex(a[at], imaginary[at]);
    }

    private void set(int at, Complex value) {
        a[at] = value.re();
        imaginary[at] = value.im();
    }

    private Complex pivot(int k) {
        return new Complex(a[k * ORDER + k], isHermitian() ? 0 : imaginary[k * ORDER + k]);
    }

    /** Subtracts a multiple of one column from another, from a row on. */
    private void subtract(double re, double im, int source, int target, int row) {
        for (int i = row; i < order; i++) {
            double x = a[source * ORDER + i];
            double y = imaginary[source * ORDER + i];
            a[target * ORDER + i] -= re * x - im * y;
            imaginary[target * ORDER + i] -= re * y + im * x;
        }
    }

    @Override
    void eliminateOne(BlockDiagonal d, int k) {
        boolean symmetric = pivoting != Pivoting.ROWS;
        Complex pivot = pivot(k);
        ((ComplexDiagonal) d).set(first + k, pivot, zero);
        inverse.set(1, 0).divide(pivot);
        for (int j = k + 1; j < order; j++) {
            int below = k * ORDER + j;
            int beside = symmetric ? below : j * ORDER + k;
            multiplier.set(a[beside], crossing * imaginary[beside]).multiply(inverse);
            subtract(multiplier.re(), multiplier.im(), k, j, symmetric ? j : k + 1);
            set(j * ORDER + k, multiplier);
        }
        for (int at = k * ORDER + k + 1; at < k * ORDER + order; at++) {
            set(at, multiplier.set(a[at], imaginary[at]).multiply(inverse));
        }
    }

    @Override
    void eliminateTwo(BlockDiagonal d, int k) {
        ComplexDiagonal pivots = (ComplexDiagonal) d;
        pivots.set(first + k, pivot(k), entry(k * ORDER + k + 1));
        pivots.set(first + k + 1, pivot(k + 1), zero);
        ComplexDiagonal.PairInverse pair = pivots.invertPair(first + k, true);
        for (int j = k + 2; j < order; j++) {
            Complex left = entry(k * ORDER + j);
            Complex right = entry((k + 1) * ORDER + j);
            pair.apply(left, right);
            subtract(left.re(), crossing * left.im(), k, j, j);
            subtract(right.re(), crossing * right.im(), k + 1, j, j);
            set(k * ORDER + j, left);
            set((k + 1) * ORDER + j, right);
        }
        set(k * ORDER + k + 1, zero);
    }
}
