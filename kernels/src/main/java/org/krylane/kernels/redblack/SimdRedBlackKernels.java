package org.krylane.kernels.redblack;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Species;

/** Red-black loops on the Vector API. The division costs less than loading a second array of reciprocals would. */
final class SimdRedBlackKernels implements RedBlackKernels {
    private static final VectorSpecies<Float> S = Species.FLOATS;
    private static final int L = S.length();

    @Override
    public void start(Colour colour, float[] b, float[] x, int from, int to) {
        float[] centre = colour.centre();
        for (int i = from; i < to; i += L) {
            fromArray(S, b, i).div(fromArray(S, centre, i)).intoArray(x, i);
        }
    }

    @Override
    public void relax(Colour colour, float[] b, float[] x, int from, int to) {
        sweep(colour, b, x, x, from, to);
    }

    @Override
    public void residual(Colour colour, float[] b, float[] x, float[] r, int from, int to) {
        sweep(colour, b, x, r, from, to);
    }

    /** One loop serves both, because each Vector API method costs the JIT a tenth of a second in every new JVM. */
    private static void sweep(Colour colour, float[] b, float[] x, float[] out, int from, int to) {
        float[] centre = colour.centre();
        float[][] c = colour.link();
        int[] s = colour.linkShift();
        int[] o = colour.offset();
        // The JIT may check these places before the loop even with four links, and slows the loop if a check fails.
        int last = c.length - 1;
        for (int i = from; i < to; i += L) {
            FloatVector sum = fromArray(S, b, i)
                    .add(fromArray(S, c[0], i + s[0]).mul(fromArray(S, x, i + o[0])))
                    .add(fromArray(S, c[1], i + s[1]).mul(fromArray(S, x, i + o[1])))
                    .add(fromArray(S, c[2], i + s[2]).mul(fromArray(S, x, i + o[2])))
                    .add(fromArray(S, c[3], i + s[3]).mul(fromArray(S, x, i + o[3])));
            if (c.length > 4) {
                sum = fromArray(S, c[last - 1], i + s[last - 1])
                        .mul(fromArray(S, x, i + o[last - 1]))
                        .add(sum);
                sum = fromArray(S, c[last], i + s[last])
                        .mul(fromArray(S, x, i + o[last]))
                        .add(sum);
            }
            if (out == x) {
                sum.div(fromArray(S, centre, i)).intoArray(out, i);
            } else {
                sum.sub(fromArray(S, centre, i).mul(fromArray(S, x, i))).intoArray(out, i);
            }
        }
    }
}
