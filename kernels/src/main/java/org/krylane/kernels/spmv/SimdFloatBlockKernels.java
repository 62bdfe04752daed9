package org.krylane.kernels.spmv;

import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;
import org.krylane.kernels.vector.Multivector;

/** A block's columns are widened as they are loaded. Lanes beyond its height hold the next column, and are ignored. */
final class SimdFloatBlockKernels implements FloatBlockKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final VectorSpecies<Float> HALF = Species.WIDENED;
    private static final int L = S.length();
    private static final int WIDTH = Multivector.WIDTH;

    @Override
    public void multiply(FloatBlocks a, int node, double[] x, double[] sums) {
        for (int lane = 0; lane < a.height; lane += L) {
            switch (a.run) {
                case 3 -> three(a, node, lane, x, sums);
                case 2 -> two(a, node, lane, x, sums);
                default -> one(a, node, lane, x, sums);
            }
        }
    }

    private static void three(FloatBlocks a, int node, int lane, double[] x, double[] sums) {
        float[] value = a.value;
        int h = a.height;
        DoubleVector s0 = DoubleVector.zero(S);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        for (int k = a.start[node], at = 3 * h * k + lane, end = a.start[node + 1]; k != end; k++, at += 3 * h) {
            int j = a.column[k];
            s0 = ((DoubleVector) FloatVector.fromArray(HALF, value, at).convertShape(F2D, S, 0))
                    .mul(x[j])
                    .add(s0);
            s1 = ((DoubleVector) FloatVector.fromArray(HALF, value, at + h).convertShape(F2D, S, 0))
                    .mul(x[j + 1])
                    .add(s1);
            s2 = ((DoubleVector) FloatVector.fromArray(HALF, value, at + 2 * h).convertShape(F2D, S, 0))
                    .mul(x[j + 2])
                    .add(s2);
        }
        s0.add(s1).add(s2).intoArray(sums, lane);
    }

    private static void two(FloatBlocks a, int node, int lane, double[] x, double[] sums) {
        float[] value = a.value;
        int h = a.height;
        DoubleVector s0 = DoubleVector.zero(S);
        DoubleVector s1 = s0;
        for (int k = a.start[node], at = 2 * h * k + lane, end = a.start[node + 1]; k != end; k++, at += 2 * h) {
            int j = a.column[k];
            s0 = ((DoubleVector) FloatVector.fromArray(HALF, value, at).convertShape(F2D, S, 0))
                    .mul(x[j])
                    .add(s0);
            s1 = ((DoubleVector) FloatVector.fromArray(HALF, value, at + h).convertShape(F2D, S, 0))
                    .mul(x[j + 1])
                    .add(s1);
        }
        s0.add(s1).intoArray(sums, lane);
    }

    private static void one(FloatBlocks a, int node, int lane, double[] x, double[] sums) {
        DoubleVector sum = DoubleVector.zero(S);
        for (int k = a.start[node], at = a.height * k + lane, end = a.start[node + 1]; k != end; k++, at += a.height) {
            sum = ((DoubleVector) FloatVector.fromArray(HALF, a.value, at).convertShape(F2D, S, 0))
                    .mul(x[a.column[k]])
                    .add(sum);
        }
        sum.intoArray(sums, lane);
    }

    /** Three rows at a time. Those beyond the height read the next column, and are dropped. */
    @Override
    public void subtractEach(FloatBlocks a, int node, double factor, double[] x, double[] y, int at) {
        float[] value = a.value;
        int h = a.height;
        int run = a.run;
        for (int row = 0; row < h; row += 3) {
            for (int lane = 0; lane < WIDTH; lane += L) {
                DoubleVector s0 = DoubleVector.zero(S);
                DoubleVector s1 = s0;
                DoubleVector s2 = s0;
                for (int k = a.start[node], end = a.start[node + 1], entry = k * run * h + row; k != end; k++) {
                    for (int j = Multivector.at(a.column[k]) + lane, last = j + run * WIDTH;
                            j != last;
                            j += WIDTH, entry += h) {
                        DoubleVector each = DoubleVector.fromArray(S, x, j);
                        s0 = each.mul(value[entry]).add(s0);
                        s1 = each.mul(value[entry + 1]).add(s1);
                        s2 = each.mul(value[entry + 2]).add(s2);
                    }
                }
                int to = at + WIDTH * row + lane;
                DoubleVector.fromArray(S, y, to).sub(s0.mul(factor)).intoArray(y, to);
                if (row + 1 < h) {
                    DoubleVector.fromArray(S, y, to + WIDTH).sub(s1.mul(factor)).intoArray(y, to + WIDTH);
                }
                if (row + 2 < h) {
                    DoubleVector.fromArray(S, y, to + 2 * WIDTH)
                            .sub(s2.mul(factor))
                            .intoArray(y, to + 2 * WIDTH);
                }
            }
        }
    }
}
