package org.krylane.perf.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.kernels.simd.Simd;
import org.krylane.perf.Jvm;
import org.krylane.perf.Matrices;
import org.krylane.perf.Sample;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs one {@link KernelBenchmark} in a forked JVM and sorts its iterations out by implementation.
 *
 * @param vectorBits the vector width, or 0 for the scalar twins
 * @param rounds how many times each implementation is measured
 * @param limits whether the machine's limit is measured too: its bandwidth, or for a dense kernel its peak
 */
public record Bench(
        Kernel kernel, String matrix, List<String> variants, int vectorBits, int threads, int rounds, boolean limits) {
    private static final int WARMUP_ROUNDS = 4;
    private static final TimeValue WARMUP_TURN = TimeValue.milliseconds(200);
    private static final TimeValue TURN = TimeValue.milliseconds(100);

    // Columns of the manifest.
    private static final int BYTES = 2;
    private static final int FLOPS = 3;

    /** The width that this JVM's kernels have. */
    public static int usualBits() {
        return Simd.ENABLED ? Simd.LANES * Double.SIZE : 0;
    }

    /**
     * Measures. Variants that do not apply to the matrix are left out, and {@code skipped} hears why. If an older MKL
     * is installed, a second JVM runs that, and each variant is reported from the run in which the peer did better.
     */
    public List<Measurement> run(Consumer<String> skipped) throws IOException {
        List<Measurement> newer = runWith(false, skipped);
        if (!Mkl.hasOlderVersion() || newer.stream().allMatch(measurement -> measurement.peer() == null)) {
            return newer;
        }
        List<Measurement> older = runWith(true, reason -> {});
        return IntStream.range(0, newer.size())
                .mapToObj(k ->
                        older.get(k).ratio().median() < newer.get(k).ratio().median() ? older.get(k) : newer.get(k))
                .toList();
    }

    private List<Measurement> runWith(boolean olderMkl, Consumer<String> skipped) throws IOException {
        Path file = Files.createTempFile("krylane-", ".tsv");
        try {
            double[][] seconds = time(file, olderMkl);
            return tabulate(Files.readAllLines(file), seconds, skipped);
        } finally {
            Files.deleteIfExists(file);
        }
    }

    private double[][] time(Path manifest, boolean olderMkl) throws IOException {
        int turns = variants.size() + 1 + (!limits ? 0 : kernel.isDense() ? 1 : Streaming.LOOPS);
        Class<?> benchmark = kernel.isDense() ? RestoringBenchmark.class : KernelBenchmark.class;
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName()))
                .param("kernel", kernel.toString())
                .param("matrix", matrix)
                .param("variants", String.join(",", variants))
                .param("threads", Integer.toString(threads))
                .param("limits", Boolean.toString(limits))
                .param("manifest", manifest.toString())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .warmupIterations(Math.min(rounds, WARMUP_ROUNDS) * turns)
                .warmupTime(WARMUP_TURN)
                .measurementIterations(rounds * turns)
                .measurementTime(TURN)
                .forks(1)
                .jvmArgs(jvmArguments(olderMkl))
                .shouldFailOnError(true);
        System.setProperty("jmh.ignoreLock", "true");
        // Even a silent JMH passes on what the fork prints, and by default to standard output.
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        OutputFormat silent =
                OutputFormatFactory.createFormatInstance(new PrintStream(printed, true, UTF_8), VerboseMode.SILENT);
        try {
            double[] all = new Runner(options.build(), silent)
                    .runSingle().getAggregatedResult().getIterationResults().stream()
                            .mapToDouble(
                                    iteration -> iteration.getPrimaryResult().getScore())
                            .toArray();
            double[][] seconds = new double[turns][rounds];
            for (int i = 0; i < all.length; i++) {
                seconds[i % turns][i / turns] = all[i];
            }
            return seconds;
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

    private String[] jvmArguments(boolean olderMkl) {
        String width = "-D" + Simd.WIDTH_PROPERTY + "=" + vectorBits;
        return Stream.concat(Jvm.options(), olderMkl ? Stream.of(width, Mkl.OLDER_OPTION) : Stream.of(width))
                .toArray(String[]::new);
    }

    private List<Measurement> tabulate(List<String> manifest, double[][] seconds, Consumer<String> skipped) {
        int peerTurn = variants.size();
        String peer = manifest.get(peerTurn).startsWith(KernelBenchmark.ABSENT) ? null : field(manifest, peerTurn, 0);
        List<Measurement> results = new ArrayList<>();
        for (int turn = 0; turn < peerTurn; turn++) {
            if (manifest.get(turn).startsWith(KernelBenchmark.ABSENT)) {
                skipped.accept(kernel + " on " + Matrices.shortName(matrix) + ": "
                        + manifest.get(turn).substring(1));
                continue;
            }
            double[] own = seconds[turn];
            double[] ratios = new double[rounds];
            Arrays.setAll(ratios, round -> peer == null ? Double.NaN : seconds[peerTurn][round] / own[round]);
            results.add(new Measurement(
                    kernel,
                    matrix,
                    field(manifest, turn, 0),
                    field(manifest, turn, 1),
                    vectorBits,
                    threads,
                    Sample.of(own),
                    Long.parseLong(field(manifest, turn, BYTES)),
                    Long.parseLong(field(manifest, turn, FLOPS)),
                    peer,
                    Sample.of(ratios),
                    limit(manifest, seconds, BYTES),
                    limit(manifest, seconds, FLOPS)));
        }
        return results;
    }

    /** The best rate at which the loops after the peer do what a column counts, or NaN if they do none of it. */
    private double limit(List<String> manifest, double[][] seconds, int column) {
        return IntStream.range(variants.size() + 1, seconds.length)
                .mapToDouble(turn -> Long.parseLong(field(manifest, turn, column))
                        / Sample.of(seconds[turn]).median())
                .filter(rate -> rate > 0)
                .max()
                .orElse(Double.NaN);
    }

    private static String field(List<String> manifest, int turn, int column) {
        return manifest.get(turn).split("\t", -1)[column];
    }
}
