package org.krylane.kernels.givens;

import java.util.Arrays;
import org.krylane.kernels.scalar.Complex;

/**
 * A {@link Hessenberg} matrix of complex numbers. The entry h below a diagonal entry d is a norm. So with the radius of
 * the two, c = d / radius and the real s = h / radius, the rotation
 *
 * <pre>
 * [conj(c)  s]
 * [  -s     c]
 * </pre>
 *
 * leaves the triangle a real diagonal, and the last entry of the right-hand side real.
 */
public final class ComplexHessenberg implements ProjectedProblem {
    private final double[] cos;
    private final double[] sin;
    private final double[] rhs;
    private final double[][] triangle;
    private final Complex c = new Complex();
    private final Complex upper = new Complex();
    private final Complex lower = new Complex();
    private final Complex sum = new Complex();
    private double last;
    private int columns;

    public ComplexHessenberg(int capacity) {
        cos = new double[2 * capacity];
        sin = new double[capacity];
        rhs = new double[2 * capacity];
        triangle = new double[capacity][0];
    }

    @Override
    public void reset(double residualNorm) {
        columns = 0;
        last = residualNorm;
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public double residualNorm() {
        return Math.abs(last);
    }

    @Override
    public boolean append(double[] h) {
        int j = columns;
        double largest = 0;
        for (int i = 0; i < j; i++) {
            upper.read(h, i);
            lower.read(h, i + 1);
            sum.read(cos, i).conjugate().multiply(upper).add(sin[i], lower).write(h, i);
            largest = Math.max(largest, sum.modulus());
            sum.read(cos, i).multiply(lower).add(-sin[i], upper).write(h, i + 1);
        }
        double radius = Math.hypot(c.read(h, j).modulus(), h[2 * j + 2]);
        if (!Double.isFinite(radius) || radius <= DEPENDENT * largest) {
            return false;
        }
        c.set(c.re() / radius, c.im() / radius).write(cos, j);
        sin[j] = h[2 * j + 2] / radius;
        h[2 * j] = radius;
        triangle[j] = triangle[j].length == 0 ? Arrays.copyOf(h, 2 * j + 1) : triangle[j];
        System.arraycopy(h, 0, triangle[j], 0, 2 * j + 1);
        c.conjugate().multiply(last).write(rhs, j);
        last *= -sin[j];
        columns++;
        return true;
    }

    @Override
    public void solve(double[] y) {
        System.arraycopy(rhs, 0, y, 0, 2 * columns);
        for (int j = columns - 1; j >= 0; j--) {
            lower.read(y, j).multiply(1 / triangle[j][2 * j]).write(y, j);
            for (int i = 0; i < j; i++) {
                sum.read(y, i)
                        .subtractProduct(upper.read(triangle[j], i), lower)
                        .write(y, i);
            }
        }
    }
}
