package org.krylane.perf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.krylane.bridge.klu.KluLibrary;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.kernels.simd.Simd;

/** What a figure was measured on. */
public final class Machine {
    private Machine() {}

    public static String describe() {
        return processor() + ", " + Runtime.getRuntime().availableProcessors() + " cores, "
                + (Simd.ENABLED ? Simd.LANES * Double.SIZE + "-bit vectors" : "scalar kernels") + ", JDK "
                + Runtime.version().feature();
    }

    /** MKL's version and code path. */
    public static String mkl() {
        return !Mkl.isAvailable()
                ? "MKL is not installed: run native-bridge/install-peers"
                : Mkl.version() + (Mkl.hasOlderVersion() ? ", or " + Mkl.OLDER_NAME + " where that is faster" : "");
    }

    /** KLU's version. */
    public static String klu() {
        return KluLibrary.isAvailable()
                ? KluLibrary.version()
                : "KLU is not installed: run native-bridge/install-peers";
    }

    private static String processor() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(System.getProperty("os.arch"));
        } catch (IOException e) {
            return System.getProperty("os.arch");
        }
    }
}
