package org.krylane.cli;

/**
 * Adds the Vector API's module to the running JVM. With {@code --add-modules} the JVM would open every command with a
 * warning that no option silences, and could not use its cache of the module graph.
 */
final class VectorModule {
    private VectorModule() {}

    /** Returns whether it worked. If not, the kernels say which option to add, and run their scalar twins. */
    static boolean load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
