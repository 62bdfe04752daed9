package org.krylane.kernels.dense;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Species;

/**
 * The peak on the Vector API, fused where the strips' products are. A chain is both a factor and the addend of its
 * step, so the JIT can hoist no product out of the loop, and needs no copy of a register.
 */
final class SimdPeakKernels implements PeakKernels {
    private static final VectorSpecies<Double> DOUBLES = Species.DOUBLES;
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final boolean FMA = Simd.FMA;

    @Override
    public long doubles(int steps, double growth, double[] from, double[] to) {
        int lanes = DOUBLES.length();
        DoubleVector g = DoubleVector.broadcast(DOUBLES, growth);
        DoubleVector x0 = DoubleVector.fromArray(DOUBLES, from, 0);
        DoubleVector x1 = DoubleVector.fromArray(DOUBLES, from, lanes);
        DoubleVector x2 = DoubleVector.fromArray(DOUBLES, from, 2 * lanes);
        DoubleVector x3 = DoubleVector.fromArray(DOUBLES, from, 3 * lanes);
        DoubleVector x4 = DoubleVector.fromArray(DOUBLES, from, 4 * lanes);
        DoubleVector x5 = DoubleVector.fromArray(DOUBLES, from, 5 * lanes);
        DoubleVector x6 = DoubleVector.fromArray(DOUBLES, from, 6 * lanes);
        DoubleVector x7 = DoubleVector.fromArray(DOUBLES, from, 7 * lanes);
        DoubleVector x8 = DoubleVector.fromArray(DOUBLES, from, 8 * lanes);
        DoubleVector x9 = DoubleVector.fromArray(DOUBLES, from, 9 * lanes);
        DoubleVector x10 = DoubleVector.fromArray(DOUBLES, from, 10 * lanes);
        DoubleVector x11 = DoubleVector.fromArray(DOUBLES, from, 11 * lanes);
        for (int step = 0; step < steps; step++) {
            x0 = FMA ? x0.fma(g, x0) : x0.mul(g).add(x0);
            x1 = FMA ? x1.fma(g, x1) : x1.mul(g).add(x1);
            x2 = FMA ? x2.fma(g, x2) : x2.mul(g).add(x2);
            x3 = FMA ? x3.fma(g, x3) : x3.mul(g).add(x3);
            x4 = FMA ? x4.fma(g, x4) : x4.mul(g).add(x4);
            x5 = FMA ? x5.fma(g, x5) : x5.mul(g).add(x5);
            x6 = FMA ? x6.fma(g, x6) : x6.mul(g).add(x6);
            x7 = FMA ? x7.fma(g, x7) : x7.mul(g).add(x7);
            x8 = FMA ? x8.fma(g, x8) : x8.mul(g).add(x8);
            x9 = FMA ? x9.fma(g, x9) : x9.mul(g).add(x9);
            x10 = FMA ? x10.fma(g, x10) : x10.mul(g).add(x10);
            x11 = FMA ? x11.fma(g, x11) : x11.mul(g).add(x11);
        }
        x0.intoArray(to, 0);
        x1.intoArray(to, lanes);
        x2.intoArray(to, 2 * lanes);
        x3.intoArray(to, 3 * lanes);
        x4.intoArray(to, 4 * lanes);
        x5.intoArray(to, 5 * lanes);
        x6.intoArray(to, 6 * lanes);
        x7.intoArray(to, 7 * lanes);
        x8.intoArray(to, 8 * lanes);
        x9.intoArray(to, 9 * lanes);
        x10.intoArray(to, 10 * lanes);
        x11.intoArray(to, 11 * lanes);
        return 2L * CHAINS * lanes * steps;
    }

    @Override
    public long floats(int steps, float growth, float[] from, float[] to) {
        int lanes = FLOATS.length();
        FloatVector g = FloatVector.broadcast(FLOATS, growth);
        FloatVector x0 = FloatVector.fromArray(FLOATS, from, 0);
        FloatVector x1 = FloatVector.fromArray(FLOATS, from, lanes);
        FloatVector x2 = FloatVector.fromArray(FLOATS, from, 2 * lanes);
        FloatVector x3 = FloatVector.fromArray(FLOATS, from, 3 * lanes);
        FloatVector x4 = FloatVector.fromArray(FLOATS, from, 4 * lanes);
        FloatVector x5 = FloatVector.fromArray(FLOATS, from, 5 * lanes);
        FloatVector x6 = FloatVector.fromArray(FLOATS, from, 6 * lanes);
        FloatVector x7 = FloatVector.fromArray(FLOATS, from, 7 * lanes);
        FloatVector x8 = FloatVector.fromArray(FLOATS, from, 8 * lanes);
        FloatVector x9 = FloatVector.fromArray(FLOATS, from, 9 * lanes);
        FloatVector x10 = FloatVector.fromArray(FLOATS, from, 10 * lanes);
        FloatVector x11 = FloatVector.fromArray(FLOATS, from, 11 * lanes);
        for (int step = 0; step < steps; step++) {
            x0 = FMA ? x0.fma(g, x0) : x0.mul(g).add(x0);
            x1 = FMA ? x1.fma(g, x1) : x1.mul(g).add(x1);
            x2 = FMA ? x2.fma(g, x2) : x2.mul(g).add(x2);
            x3 = FMA ? x3.fma(g, x3) : x3.mul(g).add(x3);
            x4 = FMA ? x4.fma(g, x4) : x4.mul(g).add(x4);
            x5 = FMA ? x5.fma(g, x5) : x5.mul(g).add(x5);
            x6 = FMA ? x6.fma(g, x6) : x6.mul(g).add(x6);
            x7 = FMA ? x7.fma(g, x7) : x7.mul(g).add(x7);
            x8 = FMA ? x8.fma(g, x8) : x8.mul(g).add(x8);
            x9 = FMA ? x9.fma(g, x9) : x9.mul(g).add(x9);
            x10 = FMA ? x10.fma(g, x10) : x10.mul(g).add(x10);
            x11 = FMA ? x11.fma(g, x11) : x11.mul(g).add(x11);
        }
        x0.intoArray(to, 0);
        x1.intoArray(to, lanes);
        x2.intoArray(to, 2 * lanes);
        x3.intoArray(to, 3 * lanes);
        x4.intoArray(to, 4 * lanes);
        x5.intoArray(to, 5 * lanes);
        x6.intoArray(to, 6 * lanes);
        x7.intoArray(to, 7 * lanes);
        x8.intoArray(to, 8 * lanes);
        x9.intoArray(to, 9 * lanes);
        x10.intoArray(to, 10 * lanes);
        x11.intoArray(to, 11 * lanes);
        return 2L * CHAINS * lanes * steps;
    }
}
