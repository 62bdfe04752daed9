package org.krylane.kernels.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Finds out whether the JVM's optimising compiler, C2, is at work. */
final class Jit {
    /** The last JDK that is known to name its compilers in {@code java.vm.info}. */
    private static final int LAST_THAT_TELLS = 25;

    private static final int C2_LEVEL = 4;

    private Jit() {}

    /** The JVM's options decide. Asking for them loads some hundred classes, so the property serves where it can. */
    static boolean hasC2() {
        String mode = System.getProperty("java.vm.info", "");
        if (mode.contains("interpreted mode") || mode.contains("emulated-client")) {
            return false;
        }
        return Runtime.version().feature() <= LAST_THAT_TELLS || optionsAllowC2();
    }

    /** A JVM that cannot be asked is taken to be an ordinary one. */
    static boolean optionsAllowC2() {
        try {
            return Options.allowC2();
        } catch (IllegalArgumentException | LinkageError notHotSpot) {
            return true;
        }
    }

    /** A class of its own, since a run-time image may lack the module that it needs. */
    private static final class Options {
        static boolean allowC2() {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return vm == null
                    || (vm.getVMOption("UseCompiler").getValue().equals("true")
                            && Integer.parseInt(
                                            vm.getVMOption("TieredStopAtLevel").getValue())
                                    >= C2_LEVEL
                            && !vm.getVMOption("CompilationMode").getValue().equals("quick-only"));
        }
    }
}
