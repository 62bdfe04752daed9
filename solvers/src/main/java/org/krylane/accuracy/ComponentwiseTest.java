package org.krylane.accuracy;

import java.util.stream.IntStream;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Blocks;
import org.krylane.operator.SystemMatrix;

/**
 * What is asked of an answer from a complete factorisation: |r| <= c eps (|A| |x| + |b|) in every row (Oettli and
 * Prager (1964)), where c is what computing r may itself lose. The two parts of a complex equation share their terms.
 * The matrix must be on one rank.
 */
final class ComponentwiseTest {
    /** A longer row is summed in twice the precision, so that c need not grow with it. */
    private static final int LONGEST_ROW = 256;

    /** A residual below this share of what is allowed is left out of a correction, to which it would only add noise. */
    private static final double WORTH_CORRECTING = 0.25;

    /** A row that misses by this much has hardly a correct digit, which is the mark of unknowns near 0. */
    static final double GROSS = 1e11;

    /** What is smaller than another term by this factor, about half the digits, counts as hidden behind it. */
    private static final double HIDDEN = 1e8;

    private static final double[] PER_ROUNDING = IntStream.rangeClosed(0, LONGEST_ROW)
            .mapToDouble(length -> 1 / rounding(length))
            .toArray();

    private final SystemMatrix a;
    private final Blocks blocks;
    private final Blocks.Sum testBlock = this::testBlock;
    private final double[] worstOfBlock;
    private double[] b = {};
    private double[] x = {};
    private double[] r = {};
    private double worst;
    private boolean losesB;
    private final int longestRow;

    ComponentwiseTest(SystemMatrix a) {
        this.a = a;
        longestRow = IntStream.range(0, a.size()).map(a.csr()::length).max().orElse(0);
        blocks = Blocks.balanced(a.team(), a.csr().start());
        worstOfBlock = new double[Blocks.count(a.size()) + 1];
    }

    /** Returns how many rows fail, and writes the residual of those that are worth correcting. */
    int run(double[] b, double[] x, double[] r) {
        this.b = b;
        this.x = x;
        this.r = r;
        losesB = false;
        int failing = (int) blocks.sum(testBlock);
        worst = Checks.largest(worstOfBlock);
        return failing;
    }

    /** The largest residual of the last run, as a multiple of what is allowed. It is infinite after an overflow. */
    double worst() {
        return worst;
    }

    /** No row of the last run has a larger residual than this share of its terms. */
    double backwardError() {
        return worst * rounding(longestRow);
    }

    private double testBlock(int from, int to) {
        Csr rows = a.csr();
        int[] start = rows.start();
        int[] index = rows.index();
        double[] value = rows.value();
        int failing = 0;
        double most = 0;
        boolean lost = false;
        boolean complex = a.isComplex();
        for (int row = from; row < to; row++) {
            double left = b[row];
            double sum = Math.abs(left);
            double entries = 1;
            for (int k = start[row], end = start[row + 1]; k < end; k++) {
                double term = value[k] * x[index[k]];
                left -= term;
                sum += Math.abs(term);
                entries += Math.abs(value[k]);
            }
            double otherB = complex ? Math.abs(b[row ^ 1]) : 0;
            sum += complex ? otherB + rows.absoluteDot(row ^ 1, x) : 0;
            lost |= sum > HIDDEN * (Math.abs(b[row]) + otherB);
            left = rows.length(row) > LONGEST_ROW ? ExactResidual.ofRow(rows, row, b[row], x) : left;
            double excess = excess(rows.length(row), left, sum + RowTerms.TINY * entries);
            // Which rows pass cannot be predicted, so the signs of differences stand in for branches.
            long worth = Double.doubleToRawLongBits(WORTH_CORRECTING - excess) >> (Long.SIZE - 1);
            r[row] = Double.longBitsToDouble(Double.doubleToRawLongBits(left) & worth);
            failing += (int) (Double.doubleToRawLongBits(1 - excess) >>> (Long.SIZE - 1));
            most = excess > most ? excess : most;
        }
        worstOfBlock[from / Blocks.SIZE] = most;
        if (lost) {
            losesB = true;
        }
        return failing;
    }

    private static double excess(int length, double residual, double sum) {
        double excess = Math.abs(residual)
                / (sum < Double.MAX_VALUE ? sum : Double.MAX_VALUE)
                * PER_ROUNDING[Math.min(length, LONGEST_ROW)];
        return Double.isNaN(excess) ? Double.POSITIVE_INFINITY : excess;
    }

    private static double rounding(int length) {
        return Math.ulp(1.0) * (8 + Math.min(length, LONGEST_ROW) / 4.0);
    }

    /**
     * Whether the last answer could be a huge null vector, whose rounding errors cover a b that is out of reach. Then b
     * is lost beside the terms of some row, and the rows are so uneven that the plain test does not see them all. Or b
     * is so uneven that an entry of it is lost in rounding.
     */
    boolean mayHideImbalance() {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int row = 0; row < x.length && losesB; row++) {
            double sum = a.csr().absoluteDot(row, x);
            if (b[row] != 0 && Math.abs(b[row]) < Math.ulp(sum)) {
                return true;
            }
            least = sum > 0 ? Math.min(least, sum) : least;
            most = Math.max(most, sum);
        }
        return most > HIDDEN * least;
    }
}
