package org.krylane.kernels.spmv;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/** Sparse products on the Vector API. */
final class SimdSpmvKernels implements SpmvKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final ScalarSpmvKernels TAIL = new ScalarSpmvKernels();
    private static final VectorMask<Double> ODD = VectorMask.fromLong(S, 0b10101010);
    private static final VectorMask<Double> ODD_PAIRS = VectorMask.fromLong(S, 0b11001100);
    private static final VectorMask<Double> FIRST_FOUR = VectorMask.fromLong(S, 0b00001111);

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
        for (int i = Simd.start(from); i < to; i += L) {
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
        for (int i = Simd.start(from); i < to; i += L) {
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

    /** Adds the diagonals to y four at a time, which is as many as the registers can address. */
    private static void any(
            double[][] c, int[] s, int[] o, int first, int last, double[] x, double[] y, int from, int to) {
        Arrays.fill(y, from, to, 0);
        int k = first;
        for (; k + 4 <= last; k += 4) {
            addFour(c, s, o, k, x, y, from, to);
        }
        for (; k < last; k++) {
            addOne(c, s, o, k, x, y, from, to);
        }
    }

    private static void addFour(double[][] c, int[] s, int[] o, int k, double[] x, double[] y, int from, int to) {
        for (int i = Simd.start(from); i < to; i += L) {
            fromArray(S, y, i)
                    .add(fromArray(S, c[k], i + s[k]).mul(fromArray(S, x, i + o[k])))
                    .add(fromArray(S, c[k + 1], i + s[k + 1]).mul(fromArray(S, x, i + o[k + 1])))
                    .add(fromArray(S, c[k + 2], i + s[k + 2]).mul(fromArray(S, x, i + o[k + 2])))
                    .add(fromArray(S, c[k + 3], i + s[k + 3]).mul(fromArray(S, x, i + o[k + 3])))
                    .intoArray(y, i);
        }
    }

    private static void addOne(double[][] c, int[] s, int[] o, int k, double[] x, double[] y, int from, int to) {
        for (int i = Simd.start(from); i < to; i += L) {
            fromArray(S, y, i)
                    .add(fromArray(S, c[k], i + s[k]).mul(fromArray(S, x, i + o[k])))
                    .intoArray(y, i);
        }
    }

    @Override
    public void slices(int[] start, int[] column, double[] value, double[] x, double[] y, int from, int to) {
        int k = 0;
        for (int slice = 0; slice < (to - from) / L; slice++) {
            DoubleVector sum = DoubleVector.zero(S);
            for (int end = start[slice + 1]; k < end; k++) {
                sum = fromArray(S, value, k * L).mul(fromArray(S, x, column[k])).add(sum);
            }
            sum.intoArray(y, from + slice * L);
        }
    }

    @Override
    public void blocks(int width, int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        int whole = row.length - 1; // the groups after which a vector's rows are left
        while (whole > 0 && row[whole - 1] + L > row[row.length - 1]) {
            whole--;
        }
        int at = width == 3
                ? triples(whole, row, start, column, value, x, y)
                : pairs(width == 2, whole, row, start, column, value, x, y);
        TAIL.blocksFrom(whole, at, width, row, start, column, value, x, y);
    }

    /** Returns where the values go on. Lanes past a group's height hold rubbish, which the next one overwrites. */
    private static int triples(
            int groups, int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        int at = 0;
        for (int g = 0; g < groups; g++) {
            int height = row[g + 1] - row[g];
            DoubleVector sum = DoubleVector.zero(S);
            if (height == 3) { // with a constant stride, the JIT takes the checks of the values out of the loop
                for (int k = start[g], end = start[g + 1]; k < end; k++, at += 9) {
                    int j = column[k];
                    sum = fromArray(S, value, at)
                            .mul(x[j])
                            .add(fromArray(S, value, at + 3).mul(x[j + 1]))
                            .add(fromArray(S, value, at + 6).mul(x[j + 2]))
                            .add(sum);
                }
            } else {
                for (int k = start[g], end = start[g + 1]; k != end; k++, at += 3 * height) {
                    int j = column[k];
                    sum = fromArray(S, value, at)
                            .mul(x[j])
                            .add(fromArray(S, value, at + height).mul(x[j + 1]))
                            .add(fromArray(S, value, at + 2 * height).mul(x[j + 2]))
                            .add(sum);
                }
            }
            sum.intoArray(y, row[g]);
        }
        return at;
    }

    /** The same for runs of two columns, or of one. */
    private static int pairs(
            boolean two, int groups, int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        int at = 0;
        for (int g = 0, k = 0; g < groups; g++) {
            int height = row[g + 1] - row[g];
            DoubleVector sum = DoubleVector.zero(S);
            for (int end = start[g + 1]; k != end; k++, at += height) {
                DoubleVector run = fromArray(S, value, at).mul(x[column[k]]);
                if (two) {
                    at += height;
                    run = fromArray(S, value, at).mul(x[column[k] + 1]).add(run);
                }
                sum = run.add(sum);
            }
            sum.intoArray(y, row[g]);
        }
        return at;
    }

    /** Broadcasts and blends fill a vector from the cache in two thirds of a gather's time. */
    @Override
    public void grouped(int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        if (!Simd.DOUBLE_MASKS || L > GROUP) {
            TAIL.grouped(row, start, column, value, x, y);
            return;
        }
        for (int g = 0, k = 0; g < start.length - 1; g++) {
            DoubleVector low = DoubleVector.zero(S);
            DoubleVector high = low;
            for (int end = start[g + 1]; k < end; k += GROUP) {
                DoubleVector first = broadcast(S, x[column[k]])
                        .blend(broadcast(S, x[column[k + 1]]), ODD)
                        .blend(broadcast(S, x[column[k + 2]]).blend(broadcast(S, x[column[k + 3]]), ODD), ODD_PAIRS);
                DoubleVector second = broadcast(S, x[column[k + 4]])
                        .blend(broadcast(S, x[column[k + 5]]), ODD)
                        .blend(broadcast(S, x[column[k + 6]]).blend(broadcast(S, x[column[k + 7]]), ODD), ODD_PAIRS);
                if (L == GROUP) {
                    low = second.blend(first, FIRST_FOUR)
                            .mul(fromArray(S, value, k))
                            .add(low);
                } else {
                    low = first.mul(fromArray(S, value, k)).add(low);
                    high = second.mul(fromArray(S, value, k + L)).add(high);
                }
            }
            high = L == GROUP ? low : high;
            int at = g * GROUP;
            y[row[at]] = low.lane(0);
            y[row[at + 1]] = low.lane(1);
            y[row[at + 2]] = low.lane(2);
            y[row[at + 3]] = low.lane(3);
            y[row[at + 4]] = high.lane(4 % L);
            y[row[at + 5]] = high.lane(5 % L);
            y[row[at + 6]] = high.lane(6 % L);
            y[row[at + 7]] = high.lane(7 % L);
        }
    }
}
