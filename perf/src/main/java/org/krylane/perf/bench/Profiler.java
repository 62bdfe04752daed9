package org.krylane.perf.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.krylane.perf.Jvm;
import org.krylane.perf.Table;
import org.krylane.recipe.Parameter;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** JMH's profilers that rest on Linux's {@code perf}. Each watches one implementation, alone in its JVM. */
public enum Profiler {
    /** The machine code of the hottest loops, with each instruction's share of the time. */
    ASSEMBLY,
    /** The processor's counts of cycles, instructions and misses, for one run. */
    COUNTERS;

    private static final TimeValue SECOND = TimeValue.seconds(1);
    private static final String NO_PERF =
            "profiling needs Linux's perf, which is not on the PATH; Debian's package is linux-perf";

    /** What a profiler has seen of one implementation. */
    public record Profile(Profiler profiler, Kernel kernel, String matrix, String variant, String text) {}

    public static Profiler named(String name) {
        Parameter<String> names = Parameter.choice(
                "--profile", Arrays.stream(values()).map(Profiler::toString).toList(), "");
        return valueOf(names.parse(name).toUpperCase(Locale.ROOT));
    }

    /** Throws if this machine does not allow the profiler, and says what is missing. */
    public void check() throws IOException {
        if (!counts("cpu-clock")) {
            throw new IOException("perf may not watch a process here; lower kernel.perf_event_paranoid, or in a"
                    + " container allow the system call perf_event_open");
        }
        if (this == COUNTERS && !counts("cycles")) {
            throw new IOException("this machine does not offer its hardware counters, as most virtual machines do not;"
                    + " --profile assembly works without them");
        }
        // With no disassembler, the JVM prints bytes under this heading.
        List<String> disassemble =
                List.of(Jvm.java(), "-XX:+UnlockDiagnosticVMOptions", "-XX:+PrintStubCode", "-version");
        if (this == ASSEMBLY && Jvm.run(disassemble, "java cannot be started").contains("[MachCode]")) {
            throw new IOException("the JVM has no disassembler; put hsdis-" + System.getProperty("os.arch") + ".so in "
                    + Path.of(System.getProperty("java.home"), "lib") + ", or on LD_LIBRARY_PATH");
        }
    }

    private static boolean counts(String event) throws IOException {
        try {
            return !Jvm.run(List.of("perf", "stat", "-e", event, "true"), NO_PERF)
                    .contains("<not ");
        } catch (IOException e) {
            if (NO_PERF.equals(e.getMessage())) {
                throw e;
            }
            return false;
        }
    }

    /** Profiles each variant and class of a benchmark that applies to its matrix. */
    public List<Profile> run(Bench bench) throws IOException {
        List<Profile> profiles = new ArrayList<>();
        for (String variant : bench.variants()) {
            watch(bench.of(variant, UserKernels.NONE)).ifPresent(profiles::add);
        }
        for (String name : bench.users().names()) {
            UserKernels one = new UserKernels(List.of(name), bench.users().classPath());
            watch(bench.of(bench.variants().getFirst(), one)).ifPresent(profiles::add);
        }
        return profiles;
    }

    private Optional<Profile> watch(Bench bench) throws IOException {
        Path manifest = Files.createTempFile("krylane-", ".tsv");
        try {
            ChainedOptionsBuilder options = Fork.options(bench, manifest, false)
                    .param("alone", "true")
                    .warmupIterations(2)
                    .warmupTime(SECOND)
                    .measurementIterations(2)
                    .measurementTime(SECOND);
            RunResult result = Fork.run(
                    this == COUNTERS
                            ? options.addProfiler("perfnorm")
                            : options.addProfiler("perfasm", "events=" + (counts("cycles") ? "cycles" : "cpu-clock")));
            String name = Files.readAllLines(manifest).getFirst().split("\t", -1)[0];
            return name.startsWith(KernelBenchmark.ABSENT)
                    ? Optional.empty()
                    : Optional.of(new Profile(this, bench.kernel(), bench.matrix(), name, describe(result)));
        } finally {
            Files.deleteIfExists(manifest);
        }
    }

    private String describe(RunResult result) {
        StringBuilder text = new StringBuilder();
        result.getSecondaryResults()
                .forEach((name, found) -> text.append(
                                this == ASSEMBLY
                                        ? found.extendedInfo()
                                        : String.format(
                                                "%-28s%10s %s",
                                                name, Table.number(found.getScore()), found.getScoreUnit()))
                        .append('\n'));
        return text.toString().replace("\t", "    ");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
