package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.krylane.perf.bench.Kernel;
import org.krylane.perf.bench.Profiler;
import org.krylane.perf.bench.UserKernels;
import picocli.CommandLine.Option;

/** The options of {@code bench} for work on a kernel: one's own classes, a baseline, and profilers. */
final class LabOptions {
    @Option(
            names = "--class",
            split = ",",
            paramLabel = "NAME",
            description = "Your own classes, to be checked and timed beside one kernel: spmv, sweep, tridiagonal,"
                    + " givens, vector or gemm.")
    List<String> classes = new ArrayList<>();

    @Option(
            names = "--class-path",
            paramLabel = "PATH",
            description = "The folders and jars that hold them (default: CLASSPATH, or else this folder).")
    String classPath = Objects.requireNonNullElse(System.getenv("CLASSPATH"), ".");

    @Option(names = "--save", paramLabel = "FILE", description = "Write the results as JSON, for a later --baseline.")
    @Nullable
    Path save;

    @Option(names = "--baseline", paramLabel = "FILE", description = "Compare with saved results.")
    @Nullable
    Path baseline;

    @Option(
            names = "--profile",
            split = ",",
            paramLabel = "WHAT",
            description = "Also show the hot loops' assembly, or the processor's counters. Both need Linux's perf.")
    List<String> profiles = new ArrayList<>();

    /** The user's classes, which must suit the kernels that were named. */
    UserKernels users(List<Kernel> kernels) {
        if (!classes.isEmpty() && (kernels.size() != 1 || !kernels.getFirst().takesClasses())) {
            throw new IllegalArgumentException("--class needs the name of one kernel, out of "
                    + Arrays.stream(Kernel.values())
                            .filter(Kernel::takesClasses)
                            .map(Kernel::toString)
                            .collect(Collectors.joining(", ")));
        }
        return new UserKernels(classes, classPath);
    }

    /** The profilers that were asked for, which this machine must allow. */
    List<Profiler> profilers() throws IOException {
        List<Profiler> profilers = profiles.stream().map(Profiler::named).toList();
        for (Profiler profiler : profilers) {
            profiler.check();
        }
        return profilers;
    }
}
