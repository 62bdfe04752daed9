package org.krylane.accuracy;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.scalar.Complex;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.RowBlock;

/**
 * The small groups of rows that nearly cancel when they are added up, as those of two unknowns do that a stiff spring
 * ties. The spring's terms would hide all else in each of them, so their sum is tested as an equation of its own.
 */
final class TiedGroups {
    /** A sum of rows that keeps more than this share of their entries hides little. */
    private static final double CANCELLED = 1e-3;

    /** The first row of each group, and after each row the next of its group, or -1. */
    private int[] firsts = {};

    private int[] next = {};
    private int count;
    private double[] sum = {};
    private boolean[] failing = {};

    /** Keeps those that cancel among the groups that pass a test. They must lie on this rank. */
    void find(SystemMatrix a, int[] groupOf, int groups, IntPredicate small) {
        count = 0;
        boolean any = false;
        for (int group = 0; group < groups; group++) {
            any |= small.test(group);
        }
        if (!any) {
            return;
        }
        RowBlock block = a.rows();
        if (next.length != groupOf.length) {
            firsts = new int[groupOf.length];
            next = new int[groupOf.length];
            sum = new double[groupOf.length];
            failing = new boolean[groupOf.length];
        }
        Arrays.fill(failing, false);
        Arrays.fill(firsts, 0, groups, -1);
        for (int row = groupOf.length - 1; row >= 0; row--) {
            next[row] = firsts[groupOf[row]];
            firsts[groupOf[row]] = row;
        }
        for (int group = 0; group < groups; group++) {
            int first = firsts[group];
            if (small.test(group)
                    && termsOfSum(block, first, column -> 1)
                            < CANCELLED * block.own().absoluteSum(first)) {
                firsts[count++] = first;
            }
        }
    }

    /** The magnitudes of the terms in a group's sum, for unknowns of some sizes. */
    private double termsOfSum(RowBlock block, int first, IntToDoubleFunction size) {
        Csr a = block.own();
        for (int row = first; row >= 0; row = next[row]) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                sum[a.index()[k]] += a.value()[k];
            }
        }
        double terms = 0;
        for (int row = first; row >= 0; row = next[row]) {
            terms += block.remote().absoluteSum(row) * size.applyAsDouble(row);
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                terms += Math.abs(sum[a.index()[k]]) * size.applyAsDouble(a.index()[k]);
                sum[a.index()[k]] = 0;
            }
        }
        return terms;
    }

    /** Returns the worst residual of a sum as a multiple of what is allowed. */
    double test(SystemMatrix a, RowTerms terms, double[] b, double[] r, double bound) {
        double worst = 0;
        for (int group = 0; group < count; group++) {
            double rounding = 0;
            for (int row = firsts[group]; row >= 0; row = next[row]) {
                rounding += ToleranceTest.ROUNDING * terms.of(row).sum;
            }
            double scale = sizeOfSum(b, firsts[group]) + termsOfSum(a.rows(), firsts[group], terms.sizeOfUnknown);
            // A group may have so many rows, each of which is allowed the bound.
            double excess = sizeOfSum(r, firsts[group])
                    / Math.max(Math.min(Fields.FEWEST_ROWS * bound, Math.sqrt(bound)) * scale, rounding);
            for (int row = firsts[group]; row >= 0; row = next[row]) {
                failing[row] = Demand.SLACK * excess > 1;
            }
            worst = Math.max(worst, excess);
        }
        return worst;
    }

    /** The magnitude of the sum of a real or complex vector over a group. */
    private double sizeOfSum(double[] vector, int first) {
        int parts = vector.length / next.length;
        double re = 0;
        double im = 0;
        for (int row = first; row >= 0; row = next[row]) {
            re += vector[parts * row];
            im += parts == 1 ? 0 : vector[2 * row + 1];
        }
        return Complex.modulus(re, im);
    }

    /** Whether a row's group failed the last test, or came near that. */
    boolean needsWork(int row) {
        return count > 0 && failing[row];
    }
}
