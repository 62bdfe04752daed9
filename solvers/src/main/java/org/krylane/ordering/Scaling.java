package org.krylane.ordering;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/** Factors for the rows and the columns, and for each column the row that goes with it. */
public record Scaling(double[] rows, double[] columns, int[] rowOfColumn) {
    /** Each round halves the exponents that are left, so this many span the range of doubles. */
    private static final int MOST_ROUNDS = 12;

    /**
     * Brings the largest entry of every row and column near 1, after Ruiz (2001). Use it before a factorisation, so
     * that thresholds for pivoting and dropping mean the same in every row. A symmetric matrix stays symmetric. With B
     * = diag(r) A diag(c), each round is
     *
     * <pre>
     * r_i /= sqrt(max over j of |b_ij|),  c_j /= sqrt(max over i of |b_ij|)
     * </pre>
     */
    public static Scaling equilibrate(Team team, Csr a) {
        double[] ones = new double[a.rows()];
        Arrays.fill(ones, 1);
        return new Scaling(ones, ones.clone(), IntStream.range(0, ones.length).toArray()).evenOut(team, a);
    }

    /** The largest of some factors over the smallest. */
    public static double spread(double[] factors) {
        DoubleSummaryStatistics range = Arrays.stream(factors).summaryStatistics();
        return range.getMax() / range.getMin();
    }

    /** Goes on with those rounds from these factors, in place, until every largest entry is within a factor of 2. */
    public Scaling evenOut(Team team, Csr a) {
        long[] rowLargest = new long[rows.length];
        long[] columnLargest = new long[rows.length];
        int[] index = a.index();
        double[] value = a.value();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Arrays.fill(columnLargest, 0);
            for (int row = 0; row < rows.length; row++) {
                team.poll(row);
                long largest = 0; // magnitudes order as their bits do, which needs no branch
                for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
                    long size = Double.doubleToRawLongBits(rows[row] * Math.abs(value[k]) * columns[index[k]]);
                    largest = Math.max(largest, size);
                    columnLargest[index[k]] = Math.max(columnLargest[index[k]], size);
                }
                rowLargest[row] = largest;
            }
            boolean rowsWereEven = divideByRoots(rows, rowLargest);
            if (divideByRoots(columns, columnLargest) && rowsWereEven) {
                break;
            }
        }
        return this;
    }

    /** Returns whether all the sizes were near 1 already. */
    private static boolean divideByRoots(double[] factors, long[] sizes) {
        boolean even = true;
        for (int i = 0; i < factors.length; i++) {
            double size = Double.longBitsToDouble(sizes[i]);
            if (size > 0) {
                factors[i] /= Math.sqrt(size);
                even &= size >= 0.5 && size <= 2;
            }
        }
        return even;
    }
}
