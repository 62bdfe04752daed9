package org.krylane.kernels.dense;

import org.krylane.kernels.scalar.Complex;
import org.krylane.kernels.simd.Simd;

/**
 * Strips of complex numbers, in plain loops. A column of a strip holds its real parts, and then its imaginary parts, so
 * no vector ever has to be shuffled. It is half as high as a real one, and so has the same bytes and half the padding.
 * Callers count in entries, as they do in real strips.
 */
public class ComplexStrips<V> implements StripKernels<V> {
    private final RealStrips<V> real;

    /** Real strips of twice the height, which lie in memory as these do. */
    private final RealStrips<V> tall;

    private final boolean hermitian;
    private final int height;
    private final int skew;
    private final double flush;

    ComplexStrips(RealStrips<V> real, ScalarStrips<V> tall, boolean hermitian) {
        this.real = real;
        this.tall = tall;
        this.hermitian = hermitian;
        height = tall.height() / 2;
        skew = real.skew();
        flush = tall.flush();
    }

    /** The fastest strips of doubles, for a matrix that is Hermitian or not. */
    public static StripKernels<double[]> doubles(boolean hermitian) {
        if (Simd.ENABLED) {
            return new SimdComplexDoubleStrips(hermitian);
        }
        return new ComplexStrips<>(Strips.DOUBLES, new DoubleStrips(2 * heightFor(Strips.DOUBLES)), hermitian);
    }

    /** The same of floats. */
    public static StripKernels<float[]> floats(boolean hermitian) {
        if (Simd.ENABLED) {
            return new SimdComplexFloatStrips(hermitian);
        }
        return new ComplexStrips<>(Strips.FLOATS, new FloatStrips(2 * heightFor(Strips.FLOATS)), hermitian);
    }

    /** One vector's lanes, but no less than a tile. */
    static int heightFor(RealStrips<?> real) {
        return Math.max(TILE, real.height() / 2);
    }

    public final boolean isHermitian() {
        return hermitian;
    }

    /** Where an entry's real part is in its array. The imaginary part is one height further on. */
    final int place(int at) {
        return skew + at + (at & -height);
    }

    @Override
    public final int height() {
        return height;
    }

    @Override
    public final int bytes() {
        return 2 * real.bytes();
    }

    @Override
    public final double epsilon() {
        return real.epsilon();
    }

    @Override
    public final int parts() {
        return 2;
    }

    /** Columns must begin at multiples of the height, so {@link #place} does the skipping. */
    @Override
    public final int skew() {
        return 0;
    }

    @Override
    public final V allocate(int length) {
        return real.allocate(Math.addExact(skew, Math.multiplyExact(2, Panels.pad(length, height))));
    }

    @Override
    public final double get(V a, int at) {
        return real.get(a, place(at));
    }

    public final double imaginary(V a, int at) {
        return real.get(a, place(at) + height);
    }

    final Complex entry(V a, int at) {
        return new Complex(get(a, at), imaginary(a, at));
    }

    @Override
    public final void set(V a, int at, double value) {
        set(a, at, value, 0);
    }

    public final void set(V a, int at, double re, double im) {
        real.set(a, place(at), re);
        real.set(a, place(at) + height, im);
    }

    public final void add(V a, int at, double re, double im) {
        set(a, at, get(a, at) + re, imaginary(a, at) + im);
    }

    @Override
    public final void add(V a, int from, int to) {
        add(a, to, get(a, from), imaginary(a, from));
    }

    @Override
    public final double magnitude(V a, int at) {
        return Complex.modulus(get(a, at), imaginary(a, at));
    }

    @Override
    public final void swap(V a, int aAt, V b, int bAt) {
        real.swap(a, place(aAt), b, place(bAt));
        real.swap(a, place(aAt) + height, b, place(bAt) + height);
    }

    @Override
    public final void mirror(V a, int from, int to) {
        for (int at = from; hermitian && at < to; at++) {
            real.set(a, place(at) + height, -imaginary(a, at));
        }
    }

    @Override
    public final void zero(V a, int from, int to) {
        int first = Math.min(to, Panels.pad(from, height));
        int last = Math.max(first, to & -height);
        for (int at = from; at < first; at++) {
            set(a, at, 0);
        }
        real.zero(a, place(first), place(first) + 2 * (last - first));
        for (int at = last; at < to; at++) {
            set(a, at, 0);
        }
    }

    @Override
    public final void copy(V from, int at, V to, int toAt, int length) {
        real.copy(from, place(at), to, place(toAt), 2 * length);
    }

    @Override
    public void multiplyVector(int k, V a, int aAt, V x, int xAt, int step, V c, int cAt) {
        for (int row = 0; row < height; row++) {
            double re = 0;
            double im = 0;
            for (int p = 0, at = aAt + row, factor = xAt; p < k; p++, at += height, factor += step) {
                re += get(a, at) * get(x, factor) - imaginary(a, at) * imaginary(x, factor);
                im += get(a, at) * imaginary(x, factor) + imaginary(a, at) * get(x, factor);
            }
            add(c, cAt + row, -re, -im);
        }
    }

    @Override
    public void accumulate(int k, V a, int aAt, V x, int xAt, V sums, int sumsAt) {
        for (int i = 0; i < k * height; i++) {
            int row = xAt + (i & (height - 1));
            add(
                    sums,
                    sumsAt + i,
                    get(a, aAt + i) * get(x, row) - imaginary(a, aAt + i) * imaginary(x, row),
                    get(a, aAt + i) * imaginary(x, row) + imaginary(a, aAt + i) * get(x, row));
        }
    }

    @Override
    public final int sumLength() {
        return height;
    }

    @Override
    public final void takeSum(V sums, int at, V x, int xAt) {
        tall.takeSum(sums, place(at), x, place(xAt));
        tall.takeSum(sums, place(at) + height, x, place(xAt) + height);
    }

    @Override
    public void scale(int k, V a, int aAt, double[] factors, int first, V out, int outAt) {
        for (int i = 0; i < k * height; i++) {
            double re = factors[2 * (first + i / height)];
            double im = factors[2 * (first + i / height) + 1];
            double u = get(a, aAt + i);
            double v = imaginary(a, aAt + i);
            set(out, outAt + i, re * u - im * v + flush, re * v + im * u + flush);
            add(out, outAt + i, -flush, -flush);
        }
    }

    /** The largest part, which is at least the largest modulus over the root of 2. */
    @Override
    public final double largest(V a, int from, int to) {
        return real.largest(a, place(from), place(to));
    }

    @Override
    public final void gather(int k, V from, int at, int stride, int[] ids, int first, V to, int toAt, int width) {
        for (int i = 0; i < k; i++) {
            move(from, at + stride * ids[first + i], to, toAt + i * width, width);
        }
    }

    @Override
    public final void scatter(int k, V from, int at, int width, int[] ids, int first, V to, int toAt, int stride) {
        for (int i = 0; i < k; i++) {
            move(from, at + i * width, to, toAt + stride * ids[first + i], width);
        }
    }

    private void move(V from, int at, V to, int toAt, int length) {
        for (int i = 0; i != length; i++) {
            set(to, toAt + i, get(from, at + i), imaginary(from, at + i));
        }
    }

    @Override
    public final void scatterRow(int k, V a, int aAt, int[] columns, int first, V c, int cAt) {
        tall.scatterRow(k, a, place(aAt), columns, first, c, place(cAt));
        tall.scatterRow(k, a, place(aAt) + height, columns, first, c, place(cAt) + height);
    }
}
