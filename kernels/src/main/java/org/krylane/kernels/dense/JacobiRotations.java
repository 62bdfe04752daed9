package org.krylane.kernels.dense;

import org.krylane.kernels.givens.GivensKernels;

/**
 * Jacobi's method, for a symmetric matrix that is nearly diagonal. Unlike {@link SymmetricEigen} it keeps the digits of
 * the small eigenvalues, and leaves alone the vectors that are good enough: Golub and Van Loan (2013), section 8.5.
 */
public final class JacobiRotations {
    /** Each sweep squares the entries that are left, so a few are enough. */
    private static final int SWEEPS = 30;

    private JacobiRotations() {}

    /**
     * Rotates a matrix, of which both triangles are given, until no entry off its diagonal exceeds what is negligible
     * for its row or for its column. Returns the columns of the product of the rotations.
     */
    public static double[][] diagonalise(double[][] a, double[] negligible) {
        double[][] vectors = new double[a.length][a.length];
        for (int p = 0; p < a.length; p++) {
            vectors[p][p] = 1;
        }
        boolean rotated = true;
        for (int sweep = 0; sweep < SWEEPS && rotated; sweep++) {
            rotated = false;
            for (int p = 0; p < a.length; p++) {
                for (int q = p + 1; q < a.length; q++) {
                    if (Math.abs(a[p][q]) > Math.min(negligible[p], negligible[q])) {
                        annihilate(a, vectors, p, q);
                        rotated = true;
                    }
                }
            }
        }
        return vectors;
    }

    private static void annihilate(double[][] a, double[][] vectors, int p, int q) {
        double cotangent = (a[p][p] - a[q][q]) / (2 * a[p][q]); // of twice the angle
        double t = Math.copySign(1, cotangent) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
        double c = 1 / Math.sqrt(1 + t * t);
        double first = a[p][p] + t * a[p][q];
        double second = a[q][q] - t * a[p][q];
        GivensKernels.BEST.rotate(c, t * c, a[p], a[q], 0, a.length);
        GivensKernels.BEST.rotate(c, t * c, vectors[p], vectors[q], 0, a.length);
        a[p][p] = first;
        a[q][q] = second;
        a[p][q] = 0;
        a[q][p] = 0;
        for (int i = 0; i < a.length; i++) {
            a[i][p] = a[p][i];
            a[i][q] = a[q][i];
        }
    }
}
