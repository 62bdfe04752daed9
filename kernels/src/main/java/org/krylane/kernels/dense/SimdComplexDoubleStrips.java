package org.krylane.kernels.dense;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/**
 * Complex strips of doubles on the Vector API. A product takes one vector of rows by two columns at a
 * time. Its four products of parts have a sum each, so the loop is the real one's, with eight sums and no negation.
 */
final class SimdComplexDoubleStrips extends ComplexStrips<double[]> implements StripKernels<double[]> {
    private static final VectorSpecies<Double> S = Species.DOUBLES;
    private static final int L = S.length();
    private static final int H = heightFor(Strips.DOUBLES);
    private static final boolean FMA = Simd.FMA;

    SimdComplexDoubleStrips(boolean hermitian) {
        super(Strips.DOUBLES, new DoubleStrips(2 * H), hermitian);
    }

    @Override
    public void multiply(int k, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        for (int row = 0; row < H; row += L) {
            multiplyTwo(k, a, place(aAt) + row, b, place(bAt), c, place(cAt) + row);
            multiplyTwo(k, a, place(aAt) + row, b, place(bAt) + 2, c, place(cAt) + 4 * H + row);
        }
    }

    private static void multiplyTwo(int k, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        DoubleVector reRe0 = DoubleVector.zero(S);
        DoubleVector imRe0 = reRe0;
        DoubleVector reIm0 = reRe0;
        DoubleVector imIm0 = reRe0;
        DoubleVector reRe1 = reRe0;
        DoubleVector imRe1 = reRe0;
        DoubleVector reIm1 = reRe0;
        DoubleVector imIm1 = reRe0;
        for (int p = 0, end = 2 * k * H; p < end; p += 2 * H) {
            DoubleVector re = fromArray(S, a, aAt + p);
            DoubleVector im = fromArray(S, a, aAt + p + H);
            DoubleVector part = DoubleVector.broadcast(S, b[bAt + p]);
            reRe0 = FMA ? re.fma(part, reRe0) : re.mul(part).add(reRe0);
            imRe0 = FMA ? im.fma(part, imRe0) : im.mul(part).add(imRe0);
            part = DoubleVector.broadcast(S, b[bAt + p + H]);
            reIm0 = FMA ? re.fma(part, reIm0) : re.mul(part).add(reIm0);
            imIm0 = FMA ? im.fma(part, imIm0) : im.mul(part).add(imIm0);
            part = DoubleVector.broadcast(S, b[bAt + p + 1]);
            reRe1 = FMA ? re.fma(part, reRe1) : re.mul(part).add(reRe1);
            imRe1 = FMA ? im.fma(part, imRe1) : im.mul(part).add(imRe1);
            part = DoubleVector.broadcast(S, b[bAt + p + H + 1]);
            reIm1 = FMA ? re.fma(part, reIm1) : re.mul(part).add(reIm1);
            imIm1 = FMA ? im.fma(part, imIm1) : im.mul(part).add(imIm1);
        }
        fromArray(S, c, cAt).sub(reRe0.sub(imIm0)).intoArray(c, cAt);
        fromArray(S, c, cAt + H).sub(reIm0.add(imRe0)).intoArray(c, cAt + H);
        fromArray(S, c, cAt + 2 * H).sub(reRe1.sub(imIm1)).intoArray(c, cAt + 2 * H);
        fromArray(S, c, cAt + 3 * H).sub(reIm1.add(imRe1)).intoArray(c, cAt + 3 * H);
    }

    @Override
    public void multiplyVector(int k, double[] a, int aAt, double[] x, int xAt, int step, double[] c, int cAt) {
        for (int row = 0; row < H; row += L) {
            multiplyLanes(k, a, place(aAt) + row, x, xAt, step, c, place(cAt) + row);
        }
    }

    private void multiplyLanes(int k, double[] a, int aAt, double[] x, int xAt, int step, double[] c, int cAt) {
        DoubleVector sumRe = DoubleVector.zero(S);
        DoubleVector sumIm = sumRe;
        for (int p = 0, end = 2 * k * H, at = xAt; p < end; p += 2 * H, at += step) {
            DoubleVector u = DoubleVector.broadcast(S, x[place(at)]);
            DoubleVector v = DoubleVector.broadcast(S, x[place(at) + H]);
            DoubleVector re = fromArray(S, a, aAt + p);
            DoubleVector im = fromArray(S, a, aAt + p + H);
            sumRe = re.mul(u).sub(im.mul(v)).add(sumRe);
            sumIm = re.mul(v).add(im.mul(u)).add(sumIm);
        }
        fromArray(S, c, cAt).sub(sumRe).intoArray(c, cAt);
        fromArray(S, c, cAt + H).sub(sumIm).intoArray(c, cAt + H);
    }

    @Override
    public void accumulate(int k, double[] a, int aAt, double[] x, int xAt, double[] sums, int sumsAt) {
        for (int row = 0; row < H; row += L) {
            accumulateLanes(k, a, place(aAt) + row, x, place(xAt) + row, sums, place(sumsAt) + row);
        }
    }

    private void accumulateLanes(int k, double[] a, int aAt, double[] x, int xAt, double[] sums, int sumsAt) {
        DoubleVector u = fromArray(S, x, xAt);
        DoubleVector v = fromArray(S, x, xAt + H);
        for (int p = 0; p < k; p++) {
            DoubleVector re = fromArray(S, a, aAt + 2 * H * p);
            DoubleVector im = fromArray(S, a, aAt + 2 * H * p + H);
            int at = sumsAt + 2 * H * p;
            re.mul(u).sub(im.mul(v)).add(fromArray(S, sums, at)).intoArray(sums, at);
            re.mul(v).add(im.mul(u)).add(fromArray(S, sums, at + H)).intoArray(sums, at + H);
        }
    }

    @Override
    public void scale(int k, double[] a, int aAt, double[] factors, int first, double[] out, int outAt) {
        DoubleVector flush = DoubleVector.broadcast(S, DoubleStrips.FLUSH);
        for (int i = 0, from = place(aAt), to = place(outAt); i < k * H; i += L) {
            int at = i + (i & -H);
            DoubleVector u = DoubleVector.broadcast(S, factors[2 * (first + i / H)]);
            DoubleVector v = DoubleVector.broadcast(S, factors[2 * (first + i / H) + 1]);
            DoubleVector re = fromArray(S, a, from + at);
            DoubleVector im = fromArray(S, a, from + at + H);
            re.mul(u).sub(im.mul(v)).add(flush).sub(flush).intoArray(out, to + at);
            re.mul(v).add(im.mul(u)).add(flush).sub(flush).intoArray(out, to + at + H);
        }
    }
}
