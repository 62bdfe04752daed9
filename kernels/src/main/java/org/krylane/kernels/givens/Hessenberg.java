package org.krylane.kernels.givens;

import java.util.Arrays;

/**
 * The small least-squares problem of GMRES: to minimise || ||r|| e_0 - H y || for an upper Hessenberg matrix H.
 * Givens rotations bring each column to triangular form as it arrives, and it is stored packed. The last entry of the
 * rotated right-hand side is the residual norm, which is thus known after every iteration without solving for y. See
 * Saad and Schultz (1986), and algorithm (13) of Marchevsky and Puzikova.
 */
public final class Hessenberg implements ProjectedProblem {
    private final double[] cos;
    private final double[] sin;
    private final double[] rhs;
    private double[] packed = {};
    private int columns;

    public Hessenberg(int capacity) {
        cos = new double[capacity];
        sin = new double[capacity];
        rhs = new double[capacity + 1];
    }

    @Override
    public void reset(double residualNorm) {
        columns = 0;
        rhs[0] = residualNorm;
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public double residualNorm() {
        return Math.abs(rhs[columns]);
    }

    public double cosine(int column) {
        return cos[column];
    }

    public double sine(int column) {
        return sin[column];
    }

    @Override
    public boolean append(double[] h) {
        int j = columns;
        double largest = 0;
        for (int i = 0; i < j; i++) {
            double upper = h[i];
            h[i] = cos[i] * upper + sin[i] * h[i + 1];
            h[i + 1] = cos[i] * h[i + 1] - sin[i] * upper;
            largest = Math.max(largest, Math.abs(h[i]));
        }
        double radius = Math.hypot(h[j], h[j + 1]);
        if (!Double.isFinite(radius) || radius <= DEPENDENT * largest) {
            return false;
        }
        cos[j] = h[j] / radius;
        sin[j] = h[j + 1] / radius;
        h[j] = radius;
        if (packed.length < start(j + 1)) {
            packed = Arrays.copyOf(packed, start(Math.min(cos.length, 2 * j + 32)));
        }
        System.arraycopy(h, 0, packed, start(j), j + 1);
        rhs[j + 1] = -sin[j] * rhs[j];
        rhs[j] *= cos[j];
        columns++;
        return true;
    }

    @Override
    public void solve(double[] y) {
        System.arraycopy(rhs, 0, y, 0, columns);
        for (int j = columns - 1; j >= 0; j--) {
            y[j] /= packed[start(j) + j];
            for (int i = 0; i < j; i++) {
                y[i] -= packed[start(j) + i] * y[j];
            }
        }
    }

    private static int start(int column) {
        return column * (column + 1) / 2;
    }
}
