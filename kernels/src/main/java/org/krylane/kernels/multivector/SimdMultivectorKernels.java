package org.krylane.kernels.multivector;

import static java.lang.Double.longBitsToDouble;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.krylane.kernels.vector.Multivector.FIRST;
import static org.krylane.kernels.vector.Multivector.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Species;

/** Sparse loops on multivectors, on the Vector API. A row takes one, two or four vectors. */
final class SimdMultivectorKernels implements MultivectorKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;

    @Override
    public void multiply(Csr a, boolean add, double[] x, double[] y, int from, int to) {
        int[] start = a.start();
        int[] index = a.index();
        double[] value = a.value();
        for (int row = from; row < to; row++) {
            for (int lane = FIRST; lane < FIRST + WIDTH; lane += S.length()) {
                DoubleVector sum = DoubleVector.zero(S);
                for (int k = start[row], end = start[row + 1]; k != end; k++) {
                    sum = fromArray(S, x, WIDTH * index[k] + lane).mul(value[k]).add(sum);
                }
                if (add) {
                    sum.add(fromArray(S, y, WIDTH * row + lane)).intoArray(y, WIDTH * row + lane);
                } else {
                    sum.intoArray(y, WIDTH * row + lane);
                }
            }
        }
    }

    @Override
    public void subtract(Interleaved t, double[] b, int bAt, double[] x, double[] scale, double[] out, int outAt) {
        long[] e = t.entry();
        char[] row = t.row();
        int[] start = t.start();
        int mask = t.mask();
        for (int p = 0; p != row.length; p += GROUP) {
            for (int lane = 0; lane < WIDTH; lane += S.length()) {
                int at = FIRST + lane;
                DoubleVector s0 = fromArray(S, b, bAt + WIDTH * row[p] + lane);
                DoubleVector s1 = fromArray(S, b, bAt + WIDTH * row[p + 1] + lane);
                DoubleVector s2 = fromArray(S, b, bAt + WIDTH * row[p + 2] + lane);
                DoubleVector s3 = fromArray(S, b, bAt + WIDTH * row[p + 3] + lane);
                for (int k = start[p / GROUP], end = start[p / GROUP + 1]; k != end; k += GROUP) {
                    s0 = fromArray(S, x, WIDTH * ((int) e[k] & mask) + at)
                            .mul(-longBitsToDouble(e[k]))
                            .add(s0);
                    s1 = fromArray(S, x, WIDTH * ((int) e[k + 1] & mask) + at)
                            .mul(-longBitsToDouble(e[k + 1]))
                            .add(s1);
                    s2 = fromArray(S, x, WIDTH * ((int) e[k + 2] & mask) + at)
                            .mul(-longBitsToDouble(e[k + 2]))
                            .add(s2);
                    s3 = fromArray(S, x, WIDTH * ((int) e[k + 3] & mask) + at)
                            .mul(-longBitsToDouble(e[k + 3]))
                            .add(s3);
                }
                s0.mul(scale[row[p]]).intoArray(out, outAt + WIDTH * row[p] + lane);
                s1.mul(scale[row[p + 1]]).intoArray(out, outAt + WIDTH * row[p + 1] + lane);
                s2.mul(scale[row[p + 2]]).intoArray(out, outAt + WIDTH * row[p + 2] + lane);
                s3.mul(scale[row[p + 3]]).intoArray(out, outAt + WIDTH * row[p + 3] + lane);
            }
        }
    }
}
