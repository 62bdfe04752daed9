package org.krylane.direct;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.scalar.Complex;

/**
 * Estimates the condition number ||B||_1 ||B^-1||_1 of B = c A from the factors of A, where c keeps it in range. The
 * norm of the inverse is the largest ||B^-1 x||_1 with ||x||_1 = 1, which is taken at a unit vector, and Hager (1984)
 * climbs from one unit vector to the next along the gradient. The stopping rules and the last trial vector are those of
 * Higham (1988). The result is a lower bound, most often exact and seldom below a third, for four to eleven solves.
 */
final class ConditionEstimate {
    private static final int MOST_UNIT_VECTORS = 4;

    private final SparseFactors factors;

    /** The square root of c. */
    private final double root;

    private final double[] x;
    private final int parts;
    private final double[] signs;

    private ConditionEstimate(SparseFactors factors, Csr a) {
        this.factors = factors;
        root = Math.scalb(1.0, -Math.getExponent(Checks.largest(a.value())) / 2);
        x = new double[a.rows()];
        parts = factors.parts();
        signs = new double[a.rows()];
    }

    /** The estimate, which is infinite where it leaves the range of doubles. */
    static double of(Csr a, SparseFactors factors) {
        if (a.rows() == 0) {
            return 1;
        }
        ConditionEstimate estimate = new ConditionEstimate(factors, a);
        double condition = estimate.norm(
                        factors.parts() == 1 ? a : ComplexCsr.ofRealForm(a).moduli())
                * Math.max(estimate.climb(), estimate.tryAlternatingSigns());
        return Double.isNaN(condition) ? Double.POSITIVE_INFINITY : condition;
    }

    /** ||B||_1, the largest sum of a column's magnitudes. */
    private double norm(Csr a) {
        double[] sums = new double[x.length];
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                sums[a.index()[k]] += root * Math.abs(a.value()[k]) * root;
            }
        }
        return Checks.largest(sums);
    }

    private double climb() {
        Arrays.setAll(x, i -> i % parts == 0 ? (double) parts / x.length : 0);
        double best = solve(false);
        for (int step = 0, last = -1; step < MOST_UNIT_VECTORS; step++) {
            if (!takeSigns() && step > 0) {
                break;
            }
            solve(true); // the gradient B^-T sign(B^-1 x)
            int steepest = largestAt();
            if (last >= 0 && x[last] >= size(steepest)) {
                break;
            }
            Arrays.fill(x, 0);
            x[steepest] = 1;
            last = steepest;
            double norm = solve(false);
            if (norm <= best) {
                break;
            }
            best = norm;
        }
        return best;
    }

    /** A vector of growing entries with alternating signs, which catches the matrices that mislead the gradient. */
    private double tryAlternatingSigns() {
        int n = x.length / parts;
        Arrays.fill(x, 0);
        for (int i = 0; i < n; i++) {
            x[parts * i] = (i % 2 == 0 ? 1 : -1) * (1 + (double) i / Math.max(1, n - 1));
        }
        return solve(false) / (1.5 * n);
    }

    /** x = sign(x). Returns whether any sign differs from that of the last call. */
    private boolean takeSigns() {
        for (int i = 0; i < x.length; i += parts) {
            double size = size(i);
            for (int part = i; part < i + parts; part++) {
                x[part] = size > 0 ? x[part] / size : part == i ? 1 : 0;
            }
        }
        boolean changed = !Arrays.equals(x, signs);
        System.arraycopy(x, 0, signs, 0, x.length);
        return changed;
    }

    /** The magnitude of the entry of x that begins at a place. */
    private double size(int at) {
        return parts == 1 ? Math.abs(x[at]) : Complex.modulus(x[at], x[at + 1]);
    }

    /** x = B^-1 x, or the same for the transpose. Returns ||x||_1. */
    private double solve(boolean transposed) {
        factors.team().poll();
        Arrays.setAll(x, i -> x[i] / root);
        factors.solve(x, x, transposed);
        Arrays.setAll(x, i -> x[i] / root);
        return IntStream.range(0, x.length / parts)
                .mapToDouble(i -> size(parts * i))
                .sum();
    }

    private int largestAt() {
        int at = 0;
        for (int i = parts; i < x.length; i += parts) {
            at = size(i) > size(at) ? i : at;
        }
        return at;
    }
}
