package org.krylane.kernels.dense;

/** The scalar twin of {@link SimdColumnKernels}. */
final class ScalarColumnKernels implements ColumnKernels {
    @Override
    public void dots(
            double[][] v,
            int first,
            int from,
            int to,
            double[] packed,
            int at,
            double[] sums,
            int sumsAt,
            double[] lanes) {
        for (int i = 0; i < 4; i++) {
            double[] vector = v[first + i];
            double left = 0;
            double right = 0;
            for (int row = from, shift = at - from; row < to; row++) {
                left += vector[row] * packed[shift + row];
                right += vector[row] * packed[shift + ROWS + row];
            }
            sums[sumsAt + i] += left;
            sums[sumsAt + 4 + i] += right;
        }
    }

    @Override
    public void accumulate(double[][] v, int first, int from, int to, double[] packed, int at, double[] c, int cAt) {
        double[] v0 = v[first];
        double[] v1 = v[first + 1];
        double[] v2 = v[first + 2];
        double[] v3 = v[first + 3];
        for (int j = 0; j < 2; j++) {
            double c0 = c[cAt + 4 * j];
            double c1 = c[cAt + 4 * j + 1];
            double c2 = c[cAt + 4 * j + 2];
            double c3 = c[cAt + 4 * j + 3];
            for (int row = from, shift = at + j * ROWS - from; row < to; row++) {
                packed[shift + row] += c0 * v0[row] + c1 * v1[row] + c2 * v2[row] + c3 * v3[row];
            }
        }
    }
}
