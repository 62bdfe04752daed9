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
    public void blocks(int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        blocksFrom(0, 0, row, start, column, value, x, y);
    }

    void blocksFrom(
            int firstGroup,
            int firstValue,
            int[] row,
            int[] start,
            int[] column,
            double[] value,
            double[] x,
            double[] y) {
        int at = firstValue;
        for (int g = firstGroup; g < row.length - 1; g++) {
            Arrays.fill(y, row[g], row[g + 1], 0);
            for (int k = start[g]; k < start[g + 1]; k++) {
                for (int i = row[g]; i < row[g + 1]; i++) {
                    y[i] += value[at++] * x[column[k]];
                }
            }
        }
    }
}
