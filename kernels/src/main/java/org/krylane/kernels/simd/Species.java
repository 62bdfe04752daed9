package org.krylane.kernels.simd;

import java.util.List;
import jdk.incubator.vector.DoubleVector;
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
    public static final VectorSpecies<Double> DOUBLES = VectorSpecies.of(double.class, shape());
    public static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, shape());

    private Species() {}

    /** Every version of AVX has vectors of four doubles, even where the preferred shape is narrower. */
    static boolean isX86WithoutAvx() {
        return List.of("amd64", "x86_64").contains(System.getProperty("os.arch"))
                && VectorSpecies.ofLargestShape(double.class).length() < 4;
    }

    /** On x86, fused multiply-adds came with AVX2, which is also the first to have vectors of eight ints. */
    static boolean hasFma() {
        return List.of("aarch64", "ppc64le", "riscv64").contains(System.getProperty("os.arch"))
                || VectorSpecies.ofLargestShape(int.class).length() >= 8;
    }

    /** Gathers came with AVX2 too, and on Arm with SVE, the first there to have vectors of eight ints. */
    static boolean hasGathers() {
        return VectorSpecies.ofLargestShape(int.class).length() >= 8;
    }

    private static VectorShape shape() {
        String forced = System.getProperty(Simd.WIDTH_PROPERTY);
        if (forced == null) {
            return VectorShape.forBitSize(Math.clamp(DoubleVector.SPECIES_PREFERRED.vectorBitSize(), 128, 512));
        }
        if (!List.of("128", "256", "512").contains(forced)) {
            throw new IllegalArgumentException(Simd.WIDTH_PROPERTY + " must be 0, 128, 256 or 512, not " + forced);
        }
        return VectorShape.forBitSize(Integer.parseInt(forced));
    }
}
