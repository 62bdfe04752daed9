package org.krylane.kernels.spmv;

import java.util.Arrays;
import org.krylane.kernels.simd.Simd;

/** The plain twin of {@link SimdSpmvKernels}, with the same bits. */
final class ScalarSpmvKernels implements SpmvKernels {
    @Override
    public void diagonals(
            double[][] c, int[] shift, int[] offset, int first, int last, double[] x, double[] y, int from, int to) {
        // The unrolled loops start with their first product, and only a negative zero leaves that as it is.
        Arrays.fill(y, from, to, last - first == 5 || last - first == 7 ? -0.0 : 0.0);
        for (int k = first; k < last; k++) {
            double[] diagonal = c[k];
            int at = shift[k];
            int column = offset[k];
            for (int i = from; i < to; i++) {
                y[i] += diagonal[i + at] * x[i + column];
            }
        }
    }

    @Override
    public void slices(int[] start, int[] column, double[] value, double[] x, double[] y, int from, int to) {
        for (int slice = 0; slice < (to - from) / Simd.LANES; slice++) {
            slice(start[slice], start[slice + 1], column, value, x, y, from + slice * Simd.LANES);
        }
    }

    private static void slice(int first, int last, int[] column, double[] value, double[] x, double[] y, int row) {
        for (int lane = 0; lane < Simd.LANES; lane += 2) {
            double upper = 0;
            double lower = 0;
            for (int k = first; k < last; k++) {
                upper += value[k * Simd.LANES + lane] * x[column[k] + lane];
                lower += value[k * Simd.LANES + lane + 1] * x[column[k] + lane + 1];
            }
            y[row + lane] = upper;
            y[row + lane + 1] = lower;
        }
    }

    @Override
    public void blocks(int width, int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        blocksFrom(0, 0, width, row, start, column, value, x, y);
    }

    void blocksFrom(
            int firstGroup,
            int firstValue,
            int width,
            int[] row,
            int[] start,
            int[] column,
            double[] value,
            double[] x,
            double[] y) {
        for (int g = firstGroup, at = firstValue; g < row.length - 1; g++) {
            int height = row[g + 1] - row[g];
            for (int lane = 0; lane != height; lane++) {
                y[row[g] + lane] = rowOfBlocks(width, height, column, start[g], start[g + 1], value, at + lane, x);
            }
            at += width * height * (start[g + 1] - start[g]);
        }
    }

    /** One row of a group, whose runs are {@code from..to} and whose first value is at {@code first}. */
    private static double rowOfBlocks(
            int width, int height, int[] column, int from, int to, double[] value, int first, double[] x) {
        double sum = 0;
        for (int k = from, at = first; k != to; k++, at += width * height) {
            double run = value[at] * x[column[k]];
            if (width > 1) {
                run += value[at + height] * x[column[k] + 1];
            }
            if (width > 2) {
                run += value[at + 2 * height] * x[column[k] + 2];
            }
            sum += run;
        }
        return sum;
    }

    @Override
    public void grouped(int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        for (int g = 0, k = 0; g < start.length - 1; g++) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            double s4 = 0;
            double s5 = 0;
            double s6 = 0;
            double s7 = 0;
            for (int end = start[g + 1]; k != end; k += GROUP) {
                s0 += value[k] * x[column[k]];
                s1 += value[k + 1] * x[column[k + 1]];
                s2 += value[k + 2] * x[column[k + 2]];
                s3 += value[k + 3] * x[column[k + 3]];
                s4 += value[k + 4] * x[column[k + 4]];
                s5 += value[k + 5] * x[column[k + 5]];
                s6 += value[k + 6] * x[column[k + 6]];
                s7 += value[k + 7] * x[column[k + 7]];
            }
            int at = g * GROUP;
            y[row[at]] = s0;
            y[row[at + 1]] = s1;
            y[row[at + 2]] = s2;
            y[row[at + 3]] = s3;
            y[row[at + 4]] = s4;
            y[row[at + 5]] = s5;
            y[row[at + 6]] = s6;
            y[row[at + 7]] = s7;
        }
    }
}
