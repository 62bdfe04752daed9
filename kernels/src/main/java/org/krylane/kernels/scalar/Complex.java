package org.krylane.kernels.scalar;

/**
 * A complex number that is changed in place, so that a loop allocates nothing. On real values, each operation gives the
 * bits of real arithmetic.
 */
public final class Complex {
    /** A sum of squares within this factor of 1 has lost nothing to underflow or overflow. */
    private static final double SAFE = 1e290;

    private double re;
    private double im;

    /** Zero. */
    public Complex() {}

    public Complex(double re, double im) {
        this.re = re;
        this.im = im;
    }

    /** As {@link Math#hypot}, but as fast as a square root on all but extreme values. */
    public static double modulus(double re, double im) {
        double square = re * re + im * im;
        if (square > 1 / SAFE && square < SAFE) {
            return Math.sqrt(square);
        }
        return re == 0 || im == 0 ? Math.abs(re + im) : Math.hypot(re, im);
    }

    public double re() {
        return re;
    }

    public double im() {
        return im;
    }

    public double modulus() {
        return modulus(re, im);
    }

    /** The angle from the positive real axis, from -pi to pi. */
    public double argument() {
        return Math.atan2(im, re);
    }

    public Complex copy() {
        return new Complex(re, im);
    }

    public Complex set(double newRe, double newIm) {
        re = newRe;
        im = newIm;
        return this;
    }

    public Complex set(Complex z) {
        return set(z.re, z.im);
    }

    /** Takes entry k of a vector that holds each real part and then its imaginary part. */
    public Complex read(double[] vector, int k) {
        return set(vector[2 * k], vector[2 * k + 1]);
    }

    public void write(double[] vector, int k) {
        vector[2 * k] = re;
        vector[2 * k + 1] = im;
    }

    public Complex conjugate() {
        return set(re, -im);
    }

    public Complex multiply(double factor) {
        return set(factor * re, factor * im);
    }

    public Complex multiply(Complex z) {
        return set(re * z.re - im * z.im, re * z.im + im * z.re);
    }

    /** Adds a multiple of z. */
    public Complex add(double factor, Complex z) {
        return set(re + factor * z.re, im + factor * z.im);
    }

    public Complex addProduct(Complex u, Complex v) {
        return set(re + (u.re * v.re - u.im * v.im), im + (u.re * v.im + u.im * v.re));
    }

    public Complex subtractProduct(Complex u, Complex v) {
        return set(re - (u.re * v.re - u.im * v.im), im - (u.re * v.im + u.im * v.re));
    }

    /** Divides by way of z's modulus, whose square might be no double. */
    public Complex divide(Complex z) {
        if (z.im == 0) {
            return set(re / z.re, im / z.re);
        }
        double size = z.modulus();
        double cos = z.re / size;
        double sin = z.im / size;
        return set((re * cos + im * sin) / size, (im * cos - re * sin) / size);
    }
}
