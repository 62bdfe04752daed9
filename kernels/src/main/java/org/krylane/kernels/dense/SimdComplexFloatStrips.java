package org.krylane.kernels.dense;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/** The same loops as {@link SimdComplexDoubleStrips}, on twice as many lanes. */
final class SimdComplexFloatStrips extends ComplexStrips<float[]> implements StripKernels<float[]> {
    private static final VectorSpecies<Float> S = Species.FLOATS;
    private static final int L = S.length();
    private static final int H = heightFor(Strips.FLOATS);
    private static final boolean FMA = Simd.FMA;

    SimdComplexFloatStrips(boolean hermitian) {
        super(Strips.FLOATS, new FloatStrips(2 * H), hermitian);
    }

    @Override
    public void multiply(int k, float[] a, int aAt, float[] b, int bAt, float[] c, int cAt) {
        for (int row = 0; row < H; row += L) {
            multiplyTwo(k, a, place(aAt) + row, b, place(bAt), c, place(cAt) + row);
            multiplyTwo(k, a, place(aAt) + row, b, place(bAt) + 2, c, place(cAt) + 4 * H + row);
        }
    }

    private static void multiplyTwo(int k, float[] a, int aAt, float[] b, int bAt, float[] c, int cAt) {
        FloatVector reRe0 = FloatVector.zero(S);
        FloatVector imRe0 = reRe0;
        FloatVector reIm0 = reRe0;
        FloatVector imIm0 = reRe0;
        FloatVector reRe1 = reRe0;
        FloatVector imRe1 = reRe0;
        FloatVector reIm1 = reRe0;
        FloatVector imIm1 = reRe0;
        for (int p = 0, end = 2 * k * H; p < end; p += 2 * H) {
            FloatVector re = fromArray(S, a, aAt + p);
            FloatVector im = fromArray(S, a, aAt + p + H);
            FloatVector part = FloatVector.broadcast(S, b[bAt + p]);
            reRe0 = FMA ? re.fma(part, reRe0) : re.mul(part).add(reRe0);
            imRe0 = FMA ? im.fma(part, imRe0) : im.mul(part).add(imRe0);
            part = FloatVector.broadcast(S, b[bAt + p + H]);
            reIm0 = FMA ? re.fma(part, reIm0) : re.mul(part).add(reIm0);
            imIm0 = FMA ? im.fma(part, imIm0) : im.mul(part).add(imIm0);
            part = FloatVector.broadcast(S, b[bAt + p + 1]);
            reRe1 = FMA ? re.fma(part, reRe1) : re.mul(part).add(reRe1);
            imRe1 = FMA ? im.fma(part, imRe1) : im.mul(part).add(imRe1);
            part = FloatVector.broadcast(S, b[bAt + p + H + 1]);
            reIm1 = FMA ? re.fma(part, reIm1) : re.mul(part).add(reIm1);
            imIm1 = FMA ? im.fma(part, imIm1) : im.mul(part).add(imIm1);
        }
        fromArray(S, c, cAt).sub(reRe0.sub(imIm0)).intoArray(c, cAt);
        fromArray(S, c, cAt + H).sub(reIm0.add(imRe0)).intoArray(c, cAt + H);
        fromArray(S, c, cAt + 2 * H).sub(reRe1.sub(imIm1)).intoArray(c, cAt + 2 * H);
        fromArray(S, c, cAt + 3 * H).sub(reIm1.add(imRe1)).intoArray(c, cAt + 3 * H);
    }

    @Override
    public void multiplyVector(int k, float[] a, int aAt, float[] x, int xAt, int step, float[] c, int cAt) {
        for (int row = 0; row < H; row += L) {
            multiplyLanes(k, a, place(aAt) + row, x, xAt, step, c, place(cAt) + row);
        }
    }

    private void multiplyLanes(int k, float[] a, int aAt, float[] x, int xAt, int step, float[] c, int cAt) {
        FloatVector sumRe = FloatVector.zero(S);
        FloatVector sumIm = sumRe;
        for (int p = 0, end = 2 * k * H, at = xAt; p < end; p += 2 * H, at += step) {
            FloatVector u = FloatVector.broadcast(S, x[place(at)]);
            FloatVector v = FloatVector.broadcast(S, x[place(at) + H]);
            FloatVector re = fromArray(S, a, aAt + p);
            FloatVector im = fromArray(S, a, aAt + p + H);
            sumRe = re.mul(u).sub(im.mul(v)).add(sumRe);
            sumIm = re.mul(v).add(im.mul(u)).add(sumIm);
        }
        fromArray(S, c, cAt).sub(sumRe).intoArray(c, cAt);
        fromArray(S, c, cAt + H).sub(sumIm).intoArray(c, cAt + H);
    }

    @Override
    public void accumulate(int k, float[] a, int aAt, float[] x, int xAt, float[] sums, int sumsAt) {
        for (int row = 0; row < H; row += L) {
            accumulateLanes(k, a, place(aAt) + row, x, place(xAt) + row, sums, place(sumsAt) + row);
        }
    }

    private void accumulateLanes(int k, float[] a, int aAt, float[] x, int xAt, float[] sums, int sumsAt) {
        FloatVector u = fromArray(S, x, xAt);
        FloatVector v = fromArray(S, x, xAt + H);
        for (int p = 0; p < k; p++) {
            FloatVector re = fromArray(S, a, aAt + 2 * H * p);
            FloatVector im = fromArray(S, a, aAt + 2 * H * p + H);
            int at = sumsAt + 2 * H * p;
            re.mul(u).sub(im.mul(v)).add(fromArray(S, sums, at)).intoArray(sums, at);
            re.mul(v).add(im.mul(u)).add(fromArray(S, sums, at + H)).intoArray(sums, at + H);
        }
    }

    @Override
    public void scale(int k, float[] a, int aAt, double[] factors, int first, float[] out, int outAt) {
        FloatVector flush = FloatVector.broadcast(S, FloatStrips.FLUSH);
        for (int i = 0, from = place(aAt), to = place(outAt); i < k * H; i += L) {
            int at = i + (i & -H);
            FloatVector u = FloatVector.broadcast(S, (float) factors[2 * (first + i / H)]);
            FloatVector v = FloatVector.broadcast(S, (float) factors[2 * (first + i / H) + 1]);
            FloatVector re = fromArray(S, a, from + at);
            FloatVector im = fromArray(S, a, from + at + H);
            re.mul(u).sub(im.mul(v)).add(flush).sub(flush).intoArray(out, to + at);
            re.mul(v).add(im.mul(u)).add(flush).sub(flush).intoArray(out, to + at + H);
        }
    }
}
