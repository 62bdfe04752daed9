package org.krylane.kernels.vector;

import org.krylane.kernels.scalar.Complex;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/**
 * The operations of a {@link Space} whose coefficients may be complex, so that a method is written once for both kinds.
 * A complex vector holds each real part and then its imaginary part, and (x, y) conjugates x. On real vectors these are
 * the space's own fused operations.
 */
public final class ComplexSpace {
    private final Space space;
    private final boolean complex;
    private final Blocks blocks;
    private double re;
    private double im;
    private double[] x = {};
    private double[] y = {};
    private final Team.RangeTask add = (from, to) -> add(re, im, x, y, from, to);
    private final Team.RangeTask scaleAndAdd = this::scaleAndAdd;
    private final Blocks.Sum imaginaryDot = this::imaginaryDot;

    public ComplexSpace(Space space, boolean complex) {
        this.space = space;
        this.complex = complex;
        blocks = Blocks.uniform(space.team(), space.size(), 2);
    }

    /** Writes the conjugate of a complex vector, perhaps over itself, and returns it. */
    public static double[] conjugate(double[] x, double[] out) {
        for (int i = 0; i < x.length; i += 2) {
            out[i] = x[i];
            out[i + 1] = 0 - x[i + 1];
        }
        return out;
    }

    /** y += (re + i im) x in a range. */
    static void add(double re, double im, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i += 2) {
            y[i] += re * x[i] - im * x[i + 1];
            y[i + 1] += re * x[i + 1] + im * x[i];
        }
    }

    private void scaleAndAdd(int from, int to) {
        for (int i = from; i < to; i += 2) {
            double old = y[i];
            y[i] = x[i] + re * old - im * y[i + 1];
            y[i + 1] = x[i + 1] + re * y[i + 1] + im * old;
        }
    }

    private double imaginaryDot(int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i += 2) {
            sum += x[i] * y[i + 1] - x[i + 1] * y[i];
        }
        return sum;
    }

    private double imaginaryDot(double[] left, double[] right) {
        x = left;
        y = right;
        return complex ? blocks.sum(imaginaryDot) : 0;
    }

    /** Returns {@code out} = (x, y). */
    public Complex dot(double[] x, double[] y, Complex out) {
        return out.set(space.dot(x, y), imaginaryDot(x, y));
    }

    /** Returns {@code out} = (x, y) / (x, x). */
    public Complex projection(double[] x, double[] y, Complex out) {
        double real = space.dots(x, y, x);
        return out.set(real / space.secondDot(), complex ? imaginaryDot(x, y) / space.secondDot() : 0);
    }

    /** y += sign a x. */
    public void axpy(double sign, Complex a, double[] x, double[] y) {
        if (complex) {
            run(add, sign, a, x, y);
        } else {
            space.axpy(sign * a.re(), x, y);
        }
    }

    /** x += alpha p, then r -= alpha q. Returns the norm of r. */
    public double step(Complex alpha, double[] p, double[] q, double[] x, double[] r) {
        if (!complex) {
            return space.step(alpha.re(), p, q, x, r);
        }
        axpy(1, alpha, p, x);
        axpy(-1, alpha, q, r);
        return space.norm(r);
    }

    /** p = r + beta (p - omega v). */
    public void turn(double[] r, Complex beta, double[] p, Complex omega, double[] v) {
        if (complex) {
            axpy(-1, omega, v, p);
            run(scaleAndAdd, 1, beta, r, p);
        } else {
            space.combine(beta.re(), p, -beta.re() * omega.re(), v, 1, r, p);
        }
    }

    private void run(Team.RangeTask task, double sign, Complex a, double[] from, double[] to) {
        re = sign * a.re();
        im = sign * a.im();
        x = from;
        y = to;
        blocks.run(task);
    }
}
