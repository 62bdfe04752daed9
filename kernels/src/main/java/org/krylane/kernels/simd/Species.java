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
 *
 * <p>Before JDK 25 the JIT must know a vector's class to store it. It knows that of an operation's result. A vector of
 * floats that comes straight from a load or out of a loop goes through {@code check} first, since the half vectors
 * that we widen leave a second class in the profile of the store.
 */
public final class Species {
    public static final VectorSpecies<Double> DOUBLES =
            VectorSpecies.of(double.class, VectorShape.forBitSize(Simd.LANES * Double.SIZE));
    public static final VectorSpecies<Float> FLOATS =
            VectorSpecies.of(float.class, VectorShape.forBitSize(Simd.LANES * Double.SIZE));

    private Species() {}
}
