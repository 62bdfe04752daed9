package org.krylane.perf.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.kernels.simd.Simd;
import org.krylane.perf.Comparison;
import org.krylane.perf.Matrices;
import org.krylane.perf.Sample;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * Runs one {@link KernelBenchmark} in a forked JVM and sorts its iterations out by implementation.
 *
 * @param vectorBits the vector width, or 0 for the scalar twins
 * @param rounds how many times each implementation is measured
 * @param limits whether the machine's limit is measured too: its bandwidth, or for a dense kernel its peak
 */
public record Bench(
        Kernel kernel,
        String matrix,
        List<String> variants,
        UserKernels users,
        int vectorBits,
        int threads,
        int rounds,
        boolean limits) {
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
        int turns = peerTurn() + 1 + (!limits ? 0 : kernel.isDense() ? 1 : Streaming.LOOPS);
        ChainedOptionsBuilder options = Fork.options(this, manifest, olderMkl)
                .warmupIterations(Math.min(rounds, WARMUP_ROUNDS) * turns)
                .warmupTime(WARMUP_TURN)
                .measurementIterations(rounds * turns)
                .measurementTime(TURN);
        double[] all = Fork.run(options).getAggregatedResult().getIterationResults().stream()
                .mapToDouble(iteration -> iteration.getPrimaryResult().getScore())
                .toArray();
        double[][] seconds = new double[turns][rounds];
        for (int i = 0; i < all.length; i++) {
            seconds[i % turns][i / turns] = all[i];
        }
        return seconds;
    }

    /** The same with one variant, other classes and no limits. */
    Bench of(String variant, UserKernels others) {
        return new Bench(kernel, matrix, List.of(variant), others, vectorBits, threads, rounds, false);
    }

    private int peerTurn() {
        return variants.size() + users.names().size();
    }

    private List<Measurement> tabulate(List<String> manifest, double[][] seconds, Consumer<String> skipped) {
        int peerTurn = peerTurn();
        String peer = manifest.get(peerTurn).startsWith(KernelBenchmark.ABSENT) ? null : field(manifest, peerTurn, 0);
        List<Measurement> results = new ArrayList<>();
        int ownTurn = IntStream.range(0, peerTurn)
                .filter(turn -> !manifest.get(turn).startsWith(KernelBenchmark.ABSENT))
                .findFirst()
                .orElse(0);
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
                    peer == null ? 0 : Integer.parseInt(manifest.getLast()),
                    Sample.of(ratios),
                    turn < variants.size() || ownTurn >= variants.size() ? null : Comparison.of(own, seconds[ownTurn]),
                    limit(manifest, seconds, BYTES),
                    limit(manifest, seconds, FLOPS)));
        }
        return results;
    }

    /** The best rate at which the loops after the peer do what a column counts, or NaN if they do none of it. */
    private double limit(List<String> manifest, double[][] seconds, int column) {
        return IntStream.range(peerTurn() + 1, seconds.length)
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
