package org.krylane.kernels.dense;

import java.util.Arrays;
import java.util.Comparator;
import org.krylane.kernels.givens.GivensKernels;
import org.krylane.kernels.vector.DenseKernels;

/**
 * All eigenpairs of a small dense symmetric matrix, by Householder's reduction to tridiagonal form and the implicit QR
 * algorithm with Wilkinson's shift: Golub and Van Loan (2013), section 8.3. The errors are those of rounding the
 * largest entry.
 *
 * @param values in ascending order
 * @param vectors orthonormal, one for each value
 */
public record SymmetricEigen(double[] values, double[][] vectors) {
    private static final DenseKernels K = DenseKernels.BEST;
    private static final double EPSILON = Math.ulp(1.0);

    /** An entry this far below the largest cannot change a digit, and its square might underflow. */
    private static final double NEGLIGIBLE = EPSILON * EPSILON;

    /** Solves for the leading part of a finite matrix, of which only the {@code columns[j][i]} with i >= j are read. */
    public static SymmetricEigen of(double[][] columns, int order) {
        double largest = 0;
        for (int j = 0; j < order; j++) {
            for (int i = j; i < order; i++) {
                largest = Math.max(largest, Math.abs(columns[j][i]));
            }
        }
        int exponent = Math.getExponent(largest);
        double[][] a = new double[order][order];
        for (int j = 0; j < order; j++) {
            for (int i = j; i < order; i++) {
                a[j][i] = Math.scalb(columns[j][i], -exponent);
                a[i][j] = a[j][i];
            }
        }
        double[] diagonal = new double[order];
        double[] below = new double[order];
        reduce(a, diagonal, below);
        double[][] vectors = accumulate(a);
        diagonalise(diagonal, below, vectors);
        Arrays.setAll(diagonal, i -> Math.scalb(diagonal[i], exponent));
        return sorted(diagonal, vectors);
    }

    private static SymmetricEigen sorted(double[] values, double[][] vectors) {
        Integer[] order = new Integer[values.length];
        Arrays.setAll(order, i -> i);
        Arrays.sort(order, Comparator.comparingDouble(i -> values[i]));
        SymmetricEigen sorted = new SymmetricEigen(new double[values.length], new double[values.length][]);
        for (int k = 0; k < order.length; k++) {
            sorted.values[k] = values[order[k]];
            sorted.vectors[k] = vectors[order[k]];
        }
        return sorted;
    }

    /** Leaves below the diagonal of each column the v of its reflection I - v v'. */
    private static void reduce(double[][] a, double[] diagonal, double[] below) {
        int n = a.length;
        double[] w = new double[n];
        for (int k = 0; k < n; k++) {
            double[] v = a[k];
            diagonal[k] = v[k];
            double norm = Math.sqrt(K.dot(v, v, k + 1, n));
            if (norm <= NEGLIGIBLE) {
                Arrays.fill(v, 0);
                continue;
            }
            below[k] = -Math.copySign(norm, v[k + 1]);
            v[k + 1] -= below[k];
            DenseKernels.scale(1 / Math.sqrt(norm * Math.abs(v[k + 1])), v, k + 1, n);
            for (int j = k + 1; j < n; j++) {
                w[j] = K.dot(a[j], v, k + 1, n); // w = A v
            }
            K.combine(1, w, -K.dot(v, w, k + 1, n) / 2, v, w, k + 1, n); // w -= (v, w) v / 2
            for (int j = k + 1; j < n; j++) { // A -= v w' + w v'
                K.combine(1, a[j], -w[j], v, a[j], k + 1, n);
                K.combine(1, a[j], -v[j], w, a[j], k + 1, n);
            }
        }
    }

    /** The columns of the product of the reflections. */
    private static double[][] accumulate(double[][] reflections) {
        int n = reflections.length;
        double[][] q = new double[n][n];
        for (int j = 0; j < n; j++) {
            q[j][j] = 1;
            for (int k = j - 1; k >= 0; k--) {
                K.combine(1, q[j], -K.dot(reflections[k], q[j], k + 1, n), reflections[k], q[j], k + 1, n);
            }
        }
        return q;
    }

    private static void diagonalise(double[] diagonal, double[] below, double[][] vectors) {
        for (int last = diagonal.length - 1; last > 0; ) {
            int first = last;
            while (first > 0
                    && Math.abs(below[first - 1])
                            > NEGLIGIBLE + EPSILON / 2 * (Math.abs(diagonal[first - 1]) + Math.abs(diagonal[first]))) {
                first--;
            }
            if (first == last) {
                last--;
            } else {
                chase(diagonal, below, vectors, first, last);
            }
        }
    }

    /** One QR step on an unreduced block: a rotation makes a bulge, and the others chase it down. */
    private static void chase(double[] d, double[] e, double[][] vectors, int first, int last) {
        double half = (d[last - 1] - d[last]) / 2;
        double square = e[last - 1] * e[last - 1];
        double shift = d[last] - square / (half + Math.copySign(Math.sqrt(half * half + square), half));
        double x = d[first] - shift;
        double bulge = e[first];
        for (int k = first; k < last; k++) {
            double radius = Math.sqrt(x * x + bulge * bulge);
            double c = radius == 0 ? 1 : x / radius;
            double s = radius == 0 ? 0 : bulge / radius;
            if (k > first) {
                e[k - 1] = radius;
            }
            double t = s * (d[k + 1] - d[k]) + 2 * c * e[k];
            d[k] += s * t;
            d[k + 1] -= s * t;
            e[k] = c * t - e[k];
            x = e[k];
            if (k + 1 < last) {
                bulge = s * e[k + 1];
                e[k + 1] *= c;
            }
            GivensKernels.BEST.rotate(c, s, vectors[k], vectors[k + 1], 0, d.length);
        }
    }
}
