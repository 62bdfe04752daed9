package org.krylane.kernels.dense;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/** Products with separate vectors on the Vector API. Eight sums, or eight coefficients, stay in registers. */
final class SimdColumnKernels implements ColumnKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final boolean FMA = Simd.FMA;
    private static final ScalarColumnKernels TAIL = new ScalarColumnKernels();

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
        double[] v0 = v[first];
        double[] v1 = v[first + 1];
        double[] v2 = v[first + 2];
        double[] v3 = v[first + 3];
        int end = from + S.loopBound(to - from);
        DoubleVector left0 = DoubleVector.zero(S);
        DoubleVector left1 = left0;
        DoubleVector left2 = left0;
        DoubleVector left3 = left0;
        DoubleVector right0 = left0;
        DoubleVector right1 = left0;
        DoubleVector right2 = left0;
        DoubleVector right3 = left0;
        for (int row = from, shift = at - from; row < end; row += L) {
            DoubleVector left = fromArray(S, packed, shift + row);
            DoubleVector right = fromArray(S, packed, shift + ROWS + row);
            DoubleVector x = fromArray(S, v0, row);
            left0 = FMA ? x.fma(left, left0) : x.mul(left).add(left0);
            right0 = FMA ? x.fma(right, right0) : x.mul(right).add(right0);
            x = fromArray(S, v1, row);
            left1 = FMA ? x.fma(left, left1) : x.mul(left).add(left1);
            right1 = FMA ? x.fma(right, right1) : x.mul(right).add(right1);
            x = fromArray(S, v2, row);
            left2 = FMA ? x.fma(left, left2) : x.mul(left).add(left2);
            right2 = FMA ? x.fma(right, right2) : x.mul(right).add(right2);
            x = fromArray(S, v3, row);
            left3 = FMA ? x.fma(left, left3) : x.mul(left).add(left3);
            right3 = FMA ? x.fma(right, right3) : x.mul(right).add(right3);
        }
        left0.intoArray(lanes, 0);
        left1.intoArray(lanes, L);
        left2.intoArray(lanes, 2 * L);
        left3.intoArray(lanes, 3 * L);
        right0.intoArray(lanes, 4 * L);
        right1.intoArray(lanes, 5 * L);
        right2.intoArray(lanes, 6 * L);
        right3.intoArray(lanes, 7 * L);
        addLanes(lanes, sums, sumsAt);
        if (end < to) {
            TAIL.dots(v, first, end, to, packed, at + end - from, sums, sumsAt, lanes);
        }
    }

    private static void addLanes(double[] lanes, double[] sums, int at) {
        for (int k = 0; k < 8; k++) {
            double sum = 0;
            for (int lane = 0; lane < L; lane++) {
                sum += lanes[k * L + lane];
            }
            sums[at + k] += sum;
        }
    }

    @Override
    public void accumulate(double[][] v, int first, int from, int to, double[] packed, int at, double[] c, int cAt) {
        double[] v0 = v[first];
        double[] v1 = v[first + 1];
        double[] v2 = v[first + 2];
        double[] v3 = v[first + 3];
        DoubleVector left0 = broadcast(S, c[cAt]);
        DoubleVector left1 = broadcast(S, c[cAt + 1]);
        DoubleVector left2 = broadcast(S, c[cAt + 2]);
        DoubleVector left3 = broadcast(S, c[cAt + 3]);
        DoubleVector right0 = broadcast(S, c[cAt + 4]);
        DoubleVector right1 = broadcast(S, c[cAt + 5]);
        DoubleVector right2 = broadcast(S, c[cAt + 6]);
        DoubleVector right3 = broadcast(S, c[cAt + 7]);
        int end = from + S.loopBound(to - from);
        for (int row = from, shift = at - from; row < end; row += L) {
            DoubleVector left = fromArray(S, packed, shift + row);
            DoubleVector right = fromArray(S, packed, shift + ROWS + row);
            DoubleVector x = fromArray(S, v0, row);
            left = FMA ? x.fma(left0, left) : x.mul(left0).add(left);
            right = FMA ? x.fma(right0, right) : x.mul(right0).add(right);
            x = fromArray(S, v1, row);
            left = FMA ? x.fma(left1, left) : x.mul(left1).add(left);
            right = FMA ? x.fma(right1, right) : x.mul(right1).add(right);
            x = fromArray(S, v2, row);
            left = FMA ? x.fma(left2, left) : x.mul(left2).add(left);
            right = FMA ? x.fma(right2, right) : x.mul(right2).add(right);
            x = fromArray(S, v3, row);
            left = FMA ? x.fma(left3, left) : x.mul(left3).add(left);
            right = FMA ? x.fma(right3, right) : x.mul(right3).add(right);
            left.intoArray(packed, shift + row);
            right.intoArray(packed, shift + ROWS + row);
        }
        if (end < to) {
            TAIL.accumulate(v, first, end, to, packed, at + end - from, c, cAt);
        }
    }
}
