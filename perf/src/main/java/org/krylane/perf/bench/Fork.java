package org.krylane.perf.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.kernels.simd.Simd;
import org.krylane.perf.Jvm;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a {@link KernelBenchmark} in a JVM of its own. */
final class Fork {
    private Fork() {}

    /** All options but the number and length of the iterations. */
    static ChainedOptionsBuilder options(Bench bench, Path manifest, boolean olderMkl) {
        Class<?> benchmark = bench.kernel().isDense() ? RestoringBenchmark.class : KernelBenchmark.class;
        String width = "-D" + Simd.WIDTH_PROPERTY + "=" + bench.vectorBits();
        return new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName()))
                .param("kernel", bench.kernel().toString())
                .param("matrix", bench.matrix())
                .param("variants", String.join(",", bench.variants()))
                .param("classes", String.join(",", bench.users().names()))
                .param("classPath", bench.users().classPath())
                .param("threads", Integer.toString(bench.threads()))
                .param("limits", Boolean.toString(bench.limits()))
                .param("manifest", manifest.toString())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .forks(1)
                .jvmArgs(Stream.concat(Jvm.options(), olderMkl ? Stream.of(width, Mkl.OLDER_OPTION) : Stream.of(width))
                        .toArray(String[]::new))
                .shouldFailOnError(true);
    }

    static RunResult run(ChainedOptionsBuilder options) throws IOException {
        System.setProperty("jmh.ignoreLock", "true");
        // Even a silent JMH passes on what the fork prints, and by default to standard output.
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        OutputFormat silent =
                OutputFormatFactory.createFormatInstance(new PrintStream(printed, true, UTF_8), VerboseMode.SILENT);
        try {
            return new Runner(options.build(), silent).runSingle();
        } catch (RunnerException e) {
            Throwable[] causes = Objects.requireNonNullElse(e.getCause(), e).getSuppressed();
            String cause = (causes.length == 0 ? e : causes[0]).getMessage();
            String output = printed.toString(UTF_8)
                    .replaceAll("WARNING: Using incubator.*", "")
                    .strip();
            throw new IOException(
                    "the benchmark failed: " + cause + (output.isEmpty() ? "" : "; its JVM printed: " + output), e);
        }
    }
}
