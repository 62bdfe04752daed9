package org.krylane.kernels.simd;

import java.util.List;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * What the processor's vector instructions can do. A species takes a twentieth of a second to load, so the preferred
 * shape answers where it can.
 */
final class Processor {
    private static final int PREFERRED_BITS = VectorShape.preferredShape().vectorBitSize();

    private Processor() {}

    /** The width that the kernels use. */
    static int vectorBits() {
        String forced = System.getProperty(Simd.WIDTH_PROPERTY);
        if (forced == null) {
            return Math.clamp(PREFERRED_BITS, 128, 512);
        }
        if (!List.of("128", "256", "512").contains(forced)) {
            throw new IllegalArgumentException(Simd.WIDTH_PROPERTY + " must be 0, 128, 256 or 512, not " + forced);
        }
        return Integer.parseInt(forced);
    }

    /** Every version of AVX has vectors of four doubles, even where the preferred shape is narrower. */
    static boolean isX86WithoutAvx() {
        return PREFERRED_BITS < 256
                && List.of("amd64", "x86_64").contains(System.getProperty("os.arch"))
                && VectorSpecies.ofLargestShape(double.class).length() < 4;
    }

    /** On x86, fused multiply-adds came with AVX2, as gathers did. */
    static boolean hasFma() {
        return hasGathers() || List.of("aarch64", "ppc64le", "riscv64").contains(System.getProperty("os.arch"));
    }

    /** Gathers came with AVX2, and on Arm with SVE. Each is the first to have 256 bits for every type. */
    static boolean hasGathers() {
        return PREFERRED_BITS >= 256;
    }
}
