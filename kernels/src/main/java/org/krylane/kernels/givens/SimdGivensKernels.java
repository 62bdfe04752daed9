package org.krylane.kernels.givens;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/** Givens rotations on the Vector API. */
final class SimdGivensKernels implements GivensKernels {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final ScalarGivensKernels TAIL = new ScalarGivensKernels();

    @Override
    public void rotate(double c, double s, double[] x, double[] y, int from, int to) {
        int end = to - (to - from) % (4 * L);
        // Stores that run on in one array are merged, so four vectors at a time are half as fast again.
        for (int i = from; i < end; i += 4 * L) {
            DoubleVector x0 = fromArray(S, x, i);
            DoubleVector x1 = fromArray(S, x, i + L);
            DoubleVector x2 = fromArray(S, x, i + 2 * L);
            DoubleVector x3 = fromArray(S, x, i + 3 * L);
            DoubleVector y0 = fromArray(S, y, i);
            DoubleVector y1 = fromArray(S, y, i + L);
            DoubleVector y2 = fromArray(S, y, i + 2 * L);
            DoubleVector y3 = fromArray(S, y, i + 3 * L);
            x0.mul(c).add(y0.mul(s)).intoArray(x, i);
            x1.mul(c).add(y1.mul(s)).intoArray(x, i + L);
            x2.mul(c).add(y2.mul(s)).intoArray(x, i + 2 * L);
            x3.mul(c).add(y3.mul(s)).intoArray(x, i + 3 * L);
            y0.mul(c).sub(x0.mul(s)).intoArray(y, i);
            y1.mul(c).sub(x1.mul(s)).intoArray(y, i + L);
            y2.mul(c).sub(x2.mul(s)).intoArray(y, i + 2 * L);
            y3.mul(c).sub(x3.mul(s)).intoArray(y, i + 3 * L);
        }
        TAIL.rotate(c, s, x, y, end, to);
    }

    @Override
    public void eliminate(double[] x, double[] y, int column, int batch) {
        int end = Simd.DOUBLE_MASKS ? S.loopBound(batch) : 0;
        for (int problem = 0; problem < end; problem += L) {
            eliminateLanes(x, y, column * batch + problem, batch);
        }
        TAIL.eliminateFrom(end, x, y, column, batch);
    }

    private static void eliminateLanes(double[] x, double[] y, int pivot, int batch) {
        DoubleVector a = fromArray(S, x, pivot);
        DoubleVector b = fromArray(S, y, pivot);
        DoubleVector radius = a.mul(a).add(b.mul(b)).sqrt();
        VectorMask<Double> nothingToDo = radius.eq(0);
        DoubleVector c = a.div(radius).blend(1, nothingToDo);
        DoubleVector s = b.div(radius).blend(0, nothingToDo);
        for (int i = pivot; i < x.length; i += batch) {
            DoubleVector upper = fromArray(S, x, i);
            DoubleVector lower = fromArray(S, y, i);
            upper.mul(c).add(lower.mul(s)).intoArray(x, i);
            lower.mul(c).sub(upper.mul(s)).intoArray(y, i);
        }
    }
}
