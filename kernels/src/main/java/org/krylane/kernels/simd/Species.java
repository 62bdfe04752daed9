package org.krylane.kernels.simd;

import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shapes that every kernel uses.
 *
 * <p>Only the dense products use {@code fma}, under {@link Simd#FMA}. The other kernels are bound by loads, and a
 * separate multiply and add lets most of them match their scalar twins bit for bit. None uses {@code reduceLanes},
 * which may change its order when the JIT compiles it.
 *
 * <p>No method of ours takes or returns a vector, not even a one-line helper. The JIT inlines such a call in one run
 * and not in the next, and where it does not, each vector becomes an object on the heap.
 */
public final class Species {
    public static final VectorSpecies<Double> DOUBLES =
            VectorSpecies.of(double.class, VectorShape.forBitSize(Simd.LANES * Double.SIZE));
    public static final VectorSpecies<Float> FLOATS =
            VectorSpecies.of(float.class, VectorShape.forBitSize(Simd.LANES * Double.SIZE));

    /** The floats that are loaded to fill a vector of doubles. Where no second width is allowed, half go unused. */
    public static final VectorSpecies<Float> WIDENED = Simd.allowsWidth(DOUBLES.vectorBitSize() / 2)
            ? VectorSpecies.of(float.class, VectorShape.forBitSize(DOUBLES.vectorBitSize() / 2))
            : FLOATS;

    private Species() {}
}
