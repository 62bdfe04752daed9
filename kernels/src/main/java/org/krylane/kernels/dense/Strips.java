package org.krylane.kernels.dense;

import org.krylane.kernels.simd.Simd;

/**
 * The real strip kernels that suit this JVM. They are not constants of {@link StripKernels}, which is initialised
 * before each class that implements it, and so would make an instance of a class whose own constants are still zero.
 */
public final class Strips {
    public static final RealStrips<double[]> DOUBLES = doubles();
    public static final RealStrips<float[]> FLOATS = floats();

    private Strips() {}

    /** A conditional expression would have the verifier load the vector version, to find the common superclass. */
    private static RealStrips<double[]> doubles() {
        if (Simd.ENABLED) {
            return new SimdDoubleStrips();
        }
        return new DoubleStrips(4);
    }

    private static RealStrips<float[]> floats() {
        if (Simd.ENABLED) {
            return new SimdFloatStrips();
        }
        return new FloatStrips(8);
    }
}
