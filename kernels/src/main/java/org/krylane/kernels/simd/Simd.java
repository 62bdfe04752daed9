package org.krylane.kernels.simd;

/** Decides once whether the vector kernels or their scalar twins run. */
public final class Simd {
    /** Set to 128, 256 or 512 to force a vector width, or to 0 for the scalar twins. */
    public static final String WIDTH_PROPERTY = "krylane.vector.bits";

    /** Whether the vector kernels run. No class that imports the Vector API may be loaded otherwise. */
    public static final boolean ENABLED = isWanted() && findModule();

    /** Doubles in one vector. Layouts are shaped to it, also for the scalar twins. */
    public static final int LANES = ENABLED ? Processor.vectorBits() / Double.SIZE : 2;

    /**
     * Whether kernels may use masks and shuffles of doubles. On x86 the JIT has no instructions for those of two lanes,
     * and runs them as Java code on boxed vectors.
     */
    public static final boolean DOUBLE_MASKS = LANES >= 4;

    /** Whether kernels may take the lanewise maximum, which the JIT boxes on x86 without AVX. */
    public static final boolean MAXIMA = ENABLED && !Processor.isX86WithoutAvx();

    /** Whether kernels may gather floats. Without the instruction the JIT boxes the vectors. */
    public static final boolean GATHERS = ENABLED && Processor.hasGathers();

    /** Whether kernels may compare and widen floats, for which the JIT needs AVX on x86. */
    public static final boolean FLOAT_MASKS_AND_CASTS = ENABLED && !Processor.isX86WithoutAvx();

    /**
     * Whether kernels may use fused multiply-adds, which Java emulates very slowly where the processor has none.
     * Setting the property {@code krylane.fma} to false turns them off.
     */
    public static final boolean FMA =
            ENABLED && Processor.hasFma() && !"false".equals(System.getProperty("krylane.fma"));

    private Simd() {}

    /**
     * Whether a kernel may compute with vectors of a width of its own. The Vector API's methods then see two shapes,
     * and before JDK 25 that makes the JIT box every vector of their type that is stored, in all kernels.
     */
    public static boolean allowsWidth(int bits) {
        return ENABLED && (bits == LANES * Double.SIZE || Runtime.version().feature() >= 25);
    }

    /**
     * The first index of a loop, which is never negative. Once C2 knows that, it adds each array's offset to its
     * address before the loop, and not to the index in every step.
     */
    public static int start(int from) {
        return Math.max(from, 0);
    }

    /** Only C2 compiles vectors, so without it the twins run, unless a width is forced. */
    private static boolean isWanted() {
        String forced = System.getProperty(WIDTH_PROPERTY);
        return forced == null ? Jit.hasC2() : !forced.equals("0");
    }

    private static boolean findModule() {
        try {
            Class.forName("jdk.incubator.vector.VectorShape", false, Simd.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            System.getLogger("org.krylane")
                    .log(
                            System.Logger.Level.WARNING,
                            "Krylane runs on scalar kernels, which are slower: "
                                    + "start the JVM with --add-modules jdk.incubator.vector");
            return false;
        }
    }
}
