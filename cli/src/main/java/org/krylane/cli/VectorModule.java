package org.krylane.cli;

import org.krylane.kernels.simd.Simd;

/**
 * Adds the Vector API's module to the running JVM. With {@code --add-modules} the JVM would open every command with a
 * warning that no option silences, and could not use its cache of the module graph.
 */
final class VectorModule {
    /**
     * Below this many entries a solve ends before the JIT has compiled the vector loops, which are very slow until
     * then.
     */
    private static final long SMALL = 100_000;

    private static boolean loaded;

    private VectorModule() {}

    /** Chooses the scalar twins for a process that will do only a little work. No kernel may have run yet. */
    static void skipFor(long entries) {
        if (loaded && entries < SMALL && System.getProperty(Simd.WIDTH_PROPERTY) == null) {
            System.setProperty(Simd.WIDTH_PROPERTY, "0");
        }
    }

    /** If this fails, the kernels say which option to add, and run their scalar twins. */
    static void load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
            loaded = true;
        } catch (ReflectiveOperationException e) {
            loaded = false;
        }
    }
}
