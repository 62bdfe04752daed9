package org.krylane.kernels.simd;

/** Decides once whether the vector kernels or their scalar twins run. */
public final class Simd {
    /** Set to 128, 256 or 512 to force a vector width, or to 0 for the scalar twins. */
    public static final String WIDTH_PROPERTY = "krylane.vector.bits";

    /** Whether the vector kernels run. No class that imports the Vector API may be loaded otherwise. */
    public static final boolean ENABLED = !"0".equals(System.getProperty(WIDTH_PROPERTY)) && findModule();

    /** Doubles in one vector. Layouts are shaped to it, also for the scalar twins. */
    public static final int LANES = ENABLED ? Species.DOUBLES.length() : 2;

    private Simd() {}

    private static boolean findModule() {
        try {
            Class.forName("jdk.incubator.vector.DoubleVector", false, Simd.class.getClassLoader());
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
