package org.krylane.kernels.dense;

import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/**
 * Strips of doubles on the Vector API. A tile of two vectors by four columns has eight sums in flight, which fills two
 * multiply-add units of latency four. A wider one spills AVX2's sixteen registers. With AVX-512 it gains
 * 8%, but JDK 21 then often leaves some of its calls uncompiled.
 */
final class SimdDoubleStrips extends DoubleStrips implements RealStrips<double[]> {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final int H = 2 * L;
    private static final boolean FMA = Simd.FMA;

    /** A strip's height of zeros and then of ones, from which a load takes a mask. */
    private static final double[] STEP = new double[2 * H];

    static {
        Arrays.fill(STEP, H, 2 * H, 1);
    }

    SimdDoubleStrips() {
        super(H);
    }

    @Override
    public void multiply(int k, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        DoubleVector top0 = DoubleVector.zero(S);
        DoubleVector low0 = top0;
        DoubleVector top1 = top0;
        DoubleVector low1 = top0;
        DoubleVector top2 = top0;
        DoubleVector low2 = top0;
        DoubleVector top3 = top0;
        DoubleVector low3 = top0;
        for (int p = 0, end = k * H; p < end; p += H) {
            DoubleVector top = fromArray(S, a, aAt + p);
            DoubleVector low = fromArray(S, a, aAt + p + L);
            DoubleVector factor = DoubleVector.broadcast(S, b[bAt + p]);
            top0 = FMA ? top.fma(factor, top0) : top.mul(factor).add(top0);
            low0 = FMA ? low.fma(factor, low0) : low.mul(factor).add(low0);
            factor = DoubleVector.broadcast(S, b[bAt + p + 1]);
            top1 = FMA ? top.fma(factor, top1) : top.mul(factor).add(top1);
            low1 = FMA ? low.fma(factor, low1) : low.mul(factor).add(low1);
            factor = DoubleVector.broadcast(S, b[bAt + p + 2]);
            top2 = FMA ? top.fma(factor, top2) : top.mul(factor).add(top2);
            low2 = FMA ? low.fma(factor, low2) : low.mul(factor).add(low2);
            factor = DoubleVector.broadcast(S, b[bAt + p + 3]);
            top3 = FMA ? top.fma(factor, top3) : top.mul(factor).add(top3);
            low3 = FMA ? low.fma(factor, low3) : low.mul(factor).add(low3);
        }
        fromArray(S, c, cAt).sub(top0).intoArray(c, cAt);
        fromArray(S, c, cAt + L).sub(low0).intoArray(c, cAt + L);
        fromArray(S, c, cAt + 2 * L).sub(top1).intoArray(c, cAt + 2 * L);
        fromArray(S, c, cAt + 3 * L).sub(low1).intoArray(c, cAt + 3 * L);
        fromArray(S, c, cAt + 4 * L).sub(top2).intoArray(c, cAt + 4 * L);
        fromArray(S, c, cAt + 5 * L).sub(low2).intoArray(c, cAt + 5 * L);
        fromArray(S, c, cAt + 6 * L).sub(top3).intoArray(c, cAt + 6 * L);
        fromArray(S, c, cAt + 7 * L).sub(low3).intoArray(c, cAt + 7 * L);
    }

    @Override
    public void multiplyVector(int k, double[] a, int aAt, double[] x, int xAt, int step, double[] c, int cAt) {
        DoubleVector top = DoubleVector.zero(S);
        DoubleVector low = top;
        for (int p = 0, end = k * H, at = xAt; p < end; p += H, at += step) {
            DoubleVector factor = DoubleVector.broadcast(S, x[at]);
            top = fromArray(S, a, aAt + p).mul(factor).add(top);
            low = fromArray(S, a, aAt + p + L).mul(factor).add(low);
        }
        fromArray(S, c, cAt).sub(top).intoArray(c, cAt);
        fromArray(S, c, cAt + L).sub(low).intoArray(c, cAt + L);
    }

    @Override
    public void accumulate(int k, double[] a, int aAt, double[] x, int xAt, double[] sums, int sumsAt) {
        DoubleVector top = fromArray(S, x, xAt);
        DoubleVector low = fromArray(S, x, xAt + L);
        for (int p = 0, end = k * L; p < end; p += L) {
            DoubleVector upper = fromArray(S, a, aAt + 2 * p).mul(top);
            DoubleVector lower = fromArray(S, a, aAt + 2 * p + L).mul(low);
            fromArray(S, sums, sumsAt + p).add(upper.add(lower)).intoArray(sums, sumsAt + p);
        }
    }

    @Override
    public void forward(int k, double[] a, int aAt, double[] x, int firstAt, int secondAt) {
        DoubleVector s0 = DoubleVector.zero(S);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        for (int p = 0, end = k * L; p < end; p += L) {
            DoubleVector row = fromArray(S, x, firstAt + p);
            DoubleVector factor = DoubleVector.broadcast(S, a[aAt + 2 * p]);
            s0 = FMA ? row.fma(factor, s0) : row.mul(factor).add(s0);
            factor = DoubleVector.broadcast(S, a[aAt + 2 * p + 1]);
            s1 = FMA ? row.fma(factor, s1) : row.mul(factor).add(s1);
            factor = DoubleVector.broadcast(S, a[aAt + 2 * p + 2]);
            s2 = FMA ? row.fma(factor, s2) : row.mul(factor).add(s2);
            factor = DoubleVector.broadcast(S, a[aAt + 2 * p + 3]);
            s3 = FMA ? row.fma(factor, s3) : row.mul(factor).add(s3);
        }
        fromArray(S, x, secondAt).sub(s0).intoArray(x, secondAt);
        fromArray(S, x, secondAt + L).sub(s1).intoArray(x, secondAt + L);
        fromArray(S, x, secondAt + 2 * L).sub(s2).intoArray(x, secondAt + 2 * L);
        fromArray(S, x, secondAt + 3 * L).sub(s3).intoArray(x, secondAt + 3 * L);
    }

    @Override
    public void backward(int k, double[] a, int aAt, double[] x, int firstAt, int secondAt) {
        DoubleVector x0 = fromArray(S, x, secondAt);
        DoubleVector x1 = fromArray(S, x, secondAt + L);
        DoubleVector x2 = fromArray(S, x, secondAt + 2 * L);
        DoubleVector x3 = fromArray(S, x, secondAt + 3 * L);
        for (int p = 0, end = k * L; p < end; p += L) {
            DoubleVector sum = x0.mul(DoubleVector.broadcast(S, a[aAt + 2 * p]));
            DoubleVector factor = DoubleVector.broadcast(S, a[aAt + 2 * p + 1]);
            sum = FMA ? x1.fma(factor, sum) : x1.mul(factor).add(sum);
            factor = DoubleVector.broadcast(S, a[aAt + 2 * p + 2]);
            sum = FMA ? x2.fma(factor, sum) : x2.mul(factor).add(sum);
            factor = DoubleVector.broadcast(S, a[aAt + 2 * p + 3]);
            sum = FMA ? x3.fma(factor, sum) : x3.mul(factor).add(sum);
            fromArray(S, x, firstAt + p).sub(sum).intoArray(x, firstAt + p);
        }
    }

    @Override
    public void gather(
            int k, double[] from, int at, int stride, int[] ids, int first, double[] to, int toAt, int width) {
        if (width != L) {
            super.gather(k, from, at, stride, ids, first, to, toAt, width);
            return;
        }
        for (int i = 0; i < k; i++) {
            fromArray(S, from, at + stride * ids[first + i]).intoArray(to, toAt + i * L);
        }
    }

    @Override
    public void scatter(
            int k, double[] from, int at, int width, int[] ids, int first, double[] to, int toAt, int stride) {
        if (width != L) {
            super.scatter(k, from, at, width, ids, first, to, toAt, stride);
            return;
        }
        for (int i = 0; i < k; i++) {
            fromArray(S, from, at + i * L).intoArray(to, toAt + stride * ids[first + i]);
        }
    }

    @Override
    public void solve(double[] t, int tAt, double[] c, int cAt) {
        solveHalf(t, tAt, c, cAt);
        solveHalf(t, tAt, c, cAt + L);
    }

    private static void solveHalf(double[] t, int tAt, double[] c, int at) {
        DoubleVector x0 = fromArray(S, c, at);
        DoubleVector x1 = fromArray(S, c, at + H).sub(x0.mul(t[tAt + 1]));
        DoubleVector x2 = fromArray(S, c, at + 2 * H).sub(x0.mul(t[tAt + 2])).sub(x1.mul(t[tAt + H + 2]));
        DoubleVector x3 = fromArray(S, c, at + 3 * H).sub(x0.mul(t[tAt + 3])).sub(x1.mul(t[tAt + H + 3]));
        x1.intoArray(c, at + H);
        x2.intoArray(c, at + 2 * H);
        x3.sub(x2.mul(t[tAt + 2 * H + 3])).intoArray(c, at + 3 * H);
    }

    @Override
    public void scale(int k, double[] a, int aAt, double[] factors, int first, double[] out, int outAt) {
        DoubleVector flush = DoubleVector.broadcast(S, FLUSH);
        for (int p = 0; p < k; p++) {
            DoubleVector factor = DoubleVector.broadcast(S, factors[first + p]);
            fromArray(S, a, aAt + p * H).mul(factor).add(flush).sub(flush).intoArray(out, outAt + p * H);
            fromArray(S, a, aAt + p * H + L).mul(factor).add(flush).sub(flush).intoArray(out, outAt + p * H + L);
        }
    }

    @Override
    public boolean eliminate(
            int k, double[] a, int aAt, int stride, int strips, int lane, double[] x, double limit, double[] old) {
        DoubleVector flush = DoubleVector.broadcast(S, FLUSH);
        DoubleVector bound = DoubleVector.broadcast(S, limit);
        DoubleVector inverse = DoubleVector.broadcast(S, x[k]);
        DoubleVector excess = DoubleVector.zero(S);
        for (int strip = 0, at = aAt, step = H - 1 - lane; strip < strips; strip++, at += stride, step = H) {
            DoubleVector top = fromArray(S, a, at + k * H);
            DoubleVector low = fromArray(S, a, at + k * H + L);
            top.intoArray(old, strip * H);
            low.intoArray(old, strip * H + L);
            for (int p = 0; p < k; p++) {
                DoubleVector factor = DoubleVector.broadcast(S, -x[p]);
                top = fromArray(S, a, at + p * H).mul(factor).add(top);
                low = fromArray(S, a, at + p * H + L).mul(factor).add(low);
            }
            top = top.mul(fromArray(S, STEP, step)).mul(inverse).add(flush).sub(flush);
            low = low.mul(fromArray(S, STEP, step + L)).mul(inverse).add(flush).sub(flush);
            top.intoArray(a, at + k * H);
            low.intoArray(a, at + k * H + L);
            top = top.mul(top).sub(bound);
            low = low.mul(low).sub(bound);
            excess = top.add(top.abs()).add(low.add(low.abs())).add(excess); // twice the positive parts
        }
        boolean within = true;
        for (int i = 0; i < L; i += 2) {
            within &= excess.lane(i) + excess.lane(i + 1) == 0;
        }
        return within;
    }

    @Override
    public double largest(double[] a, int from, int to) {
        if (!Simd.MAXIMA) {
            return super.largest(a, from, to);
        }
        DoubleVector most = DoubleVector.zero(S);
        for (int i = from; i < to; i += H) {
            most = fromArray(S, a, i).abs().max(fromArray(S, a, i + L).abs()).max(most);
        }
        double largest = 0;
        for (int lane = 0; lane < L; lane += 2) {
            largest = Math.max(largest, Math.max(most.lane(lane), most.lane(lane + 1)));
        }
        return largest;
    }
}
