package org.krylane.operator;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;

/**
 * The connected parts of a matrix whose columns add up to zero, as in a pure Neumann problem, and its empty rows. The
 * mean of a right-hand side over such a part is out of the matrix's reach.
 */
public final class ConstantNullSpace {
    /** A sum that is below this share of its terms' magnitudes is rounding error. */
    public static final double ROUNDING = 8 * Math.ulp(1.0);

    /** For each row, its singular part or -1. */
    private final int[] part;

    private final int[] sizes;
    private final double[] means;

    private ConstantNullSpace(int[] part, int count) {
        this.part = part;
        sizes = new int[count];
        means = new double[count];
        Arrays.stream(part).filter(p -> p >= 0).forEach(p -> sizes[p]++);
    }

    /** Returns the singular parts of a problem, or null when it has none that can be seen. */
    public static @Nullable ConstantNullSpace find(Problem problem) {
        if (!problem.hasMatrix()) {
            return null;
        }
        Csr a = problem.matrix("the null space");
        IntPredicate unbalanced = problem.isSymmetric() ? row -> hasRowSum(a, row) : columnsWithSums(a);
        if (isAnchored(a, unbalanced)) {
            return null;
        }
        int[] root = connect(a);
        boolean[] regular = new boolean[a.rows()];
        for (int row = 0; row < a.rows(); row++) {
            regular[root[row]] = regular[root[row]] || unbalanced.test(row);
        }
        int[] part = new int[a.rows()];
        int count = 0;
        for (int row = 0; row < a.rows(); row++) {
            if (regular[root[row]]) {
                part[row] = a.absoluteSum(row) == 0 ? count++ : -1;
            } else {
                part[row] = root[row] == row ? count++ : part[root[row]];
            }
        }
        return count == 0 ? null : new ConstantNullSpace(part, count);
    }

    private static boolean hasRowSum(Csr a, int row) {
        double sum = 0;
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            sum += a.value()[k];
        }
        return Math.abs(sum) > ROUNDING * a.absoluteSum(row);
    }

    private static IntPredicate columnsWithSums(Csr a) {
        double[] sums = new double[2 * a.rows()];
        for (int k = 0; k < a.nonzeros(); k++) {
            sums[2 * a.index()[k]] += a.value()[k];
            sums[2 * a.index()[k] + 1] += Math.abs(a.value()[k]);
        }
        return column -> Math.abs(sums[2 * column]) > ROUNDING * sums[2 * column + 1];
    }

    /** The usual case, seen without a search: every row has a sum, or is tied to an earlier row. */
    private static boolean isAnchored(Csr a, IntPredicate unbalanced) {
        for (int row = 0; row < a.rows(); row++) {
            int k = a.start()[row];
            boolean tied = a.length(row) > 0 && a.index()[k] < row && a.value()[k] != 0;
            if (!tied && (a.absoluteSum(row) == 0 || !unbalanced.test(row))) {
                return false;
            }
        }
        return true;
    }

    /** For each row, the first row of its connected part. */
    private static int[] connect(Csr a) {
        DisjointSets sets = new DisjointSets(a.rows());
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                if (a.value()[k] != 0) {
                    sets.join(row, a.index()[k]);
                }
            }
        }
        return sets.roots();
    }

    public int dimension() {
        return sizes.length;
    }

    /** Writes b less its mean over each singular part, and returns the norm of what was taken away. */
    public double project(double[] b, double[] reachable) {
        Arrays.fill(means, 0);
        for (int row = 0; row < part.length; row++) {
            if (part[row] >= 0) {
                means[part[row]] += b[row];
            }
        }
        double square = 0;
        for (int p = 0; p < means.length; p++) {
            means[p] /= sizes[p];
            square += sizes[p] * means[p] * means[p];
        }
        for (int row = 0; row < part.length; row++) {
            reachable[row] = part[row] < 0 ? b[row] : b[row] - means[part[row]];
        }
        return Math.sqrt(square);
    }
}
