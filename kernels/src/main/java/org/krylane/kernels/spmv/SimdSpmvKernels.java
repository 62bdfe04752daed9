package org.krylane.kernels.spmv;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;

/** Sparse products on the Vector API. Every load is contiguous or a broadcast, because gathers do not pay. */
final class SimdSpmvKernels implements SpmvKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final ScalarSpmvKernels TAIL = new ScalarSpmvKernels();

    /**
     * G1 gives an array this long a region of its own, where its data starts {@link #HEADER} doubles into a cache line.
     * Skipping to the next line keeps most loads within one, which measures a tenth faster.
     */
    private static final int HUMONGOUS = 1 << 20;

    private static final int HEADER = 2;

    @Override
    public void diagonals(
            double[][] c, int[] shift, int[] offset, int first, int last, double[] x, double[] y, int from, int to) {
        int start = x.length < HUMONGOUS ? from : Math.min(to, from + Math.floorMod(-HEADER - from, L));
        int end = start + S.loopBound(to - start);
        if (from < start) {
            TAIL.diagonals(c, shift, offset, first, last, x, y, from, start);
        }
        switch (last - first) {
            case 5 -> five(c, shift, offset, first, x, y, start, end);
            case 7 -> seven(c, shift, offset, first, x, y, start, end);
            default -> any(c, shift, offset, first, last, x, y, start, end);
        }
        if (end < to) {
            TAIL.diagonals(c, shift, offset, first, last, x, y, end, to);
        }
    }

    private static void five(double[][] c, int[] s, int[] o, int k, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i += L) {
            fromArray(S, c[k], i + s[k])
                    .mul(fromArray(S, x, i + o[k]))
                    .add(fromArray(S, c[k + 1], i + s[k + 1]).mul(fromArray(S, x, i + o[k + 1])))
                    .add(fromArray(S, c[k + 2], i + s[k + 2]).mul(fromArray(S, x, i + o[k + 2])))
                    .add(fromArray(S, c[k + 3], i + s[k + 3]).mul(fromArray(S, x, i + o[k + 3])))
                    .add(fromArray(S, c[k + 4], i + s[k + 4]).mul(fromArray(S, x, i + o[k + 4])))
                    .intoArray(y, i);
        }
    }

    private static void seven(double[][] c, int[] s, int[] o, int k, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i += L) {
            fromArray(S, c[k], i + s[k])
                    .mul(fromArray(S, x, i + o[k]))
                    .add(fromArray(S, c[k + 1], i + s[k + 1]).mul(fromArray(S, x, i + o[k + 1])))
                    .add(fromArray(S, c[k + 2], i + s[k + 2]).mul(fromArray(S, x, i + o[k + 2])))
                    .add(fromArray(S, c[k + 3], i + s[k + 3]).mul(fromArray(S, x, i + o[k + 3])))
                    .add(fromArray(S, c[k + 4], i + s[k + 4]).mul(fromArray(S, x, i + o[k + 4])))
                    .add(fromArray(S, c[k + 5], i + s[k + 5]).mul(fromArray(S, x, i + o[k + 5])))
                    .add(fromArray(S, c[k + 6], i + s[k + 6]).mul(fromArray(S, x, i + o[k + 6])))
                    .intoArray(y, i);
        }
    }

    /** Takes four vectors at a time, which share the lookups of each diagonal. */
    private static void any(
            double[][] c, int[] s, int[] o, int first, int last, double[] x, double[] y, int from, int to) {
        int i = from;
        for (; i <= to - 4 * L; i += 4 * L) {
            DoubleVector s0 = DoubleVector.zero(S);
            DoubleVector s1 = s0;
            DoubleVector s2 = s0;
            DoubleVector s3 = s0;
            for (int k = first; k < last; k++) {
                s0 = fromArray(S, c[k], i + s[k]).mul(fromArray(S, x, i + o[k])).add(s0);
                s1 = fromArray(S, c[k], i + L + s[k])
                        .mul(fromArray(S, x, i + L + o[k]))
                        .add(s1);
                s2 = fromArray(S, c[k], i + 2 * L + s[k])
                        .mul(fromArray(S, x, i + 2 * L + o[k]))
                        .add(s2);
                s3 = fromArray(S, c[k], i + 3 * L + s[k])
                        .mul(fromArray(S, x, i + 3 * L + o[k]))
                        .add(s3);
            }
            s0.intoArray(y, i);
            s1.intoArray(y, i + L);
            s2.intoArray(y, i + 2 * L);
            s3.intoArray(y, i + 3 * L);
        }
        for (; i < to; i += L) {
            DoubleVector sum = DoubleVector.zero(S);
            for (int k = first; k < last; k++) {
                sum = fromArray(S, c[k], i + s[k])
                        .mul(fromArray(S, x, i + o[k]))
                        .add(sum);
            }
            sum.intoArray(y, i);
        }
    }

    @Override
    public void slices(int[] start, int[] column, double[] value, double[] x, double[] y, int from, int to) {
        int k = 0;
        for (int slice = 0; slice < (to - from) / L; slice++) {
            DoubleVector sum = DoubleVector.zero(S);
            for (int end = start[slice + 1]; k != end; k++) {
                sum = fromArray(S, value, k * L).mul(fromArray(S, x, column[k])).add(sum);
            }
            sum.intoArray(y, from + slice * L);
        }
    }

    @Override
    public void blocks(int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        int lastWhole = row[row.length - 1] - L;
        int at = 0;
        int k = 0;
        int g = 0;
        for (; row[g] <= lastWhole; g++) {
            int height = row[g + 1] - row[g];
            DoubleVector sum = DoubleVector.zero(S);
            for (int end = start[g + 1]; k != end; k++, at += height) {
                sum = fromArray(S, value, at).mul(x[column[k]]).add(sum);
            }
            sum.intoArray(y, row[g]); // lanes past the height hold rubbish, which the next group overwrites
        }
        TAIL.blocksFrom(g, at, row, start, column, value, x, y);
    }
}
