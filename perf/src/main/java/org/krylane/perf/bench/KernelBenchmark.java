package org.krylane.perf.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.bridge.mkl.Mkl;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The JMH benchmark. Its iterations take the implementations in turn, so that all of them see the same machine: our
 * variants, users' classes, then the peer, then the loops that find the machine's limit. The forked JVM describes them
 * in a file, one to a line, and ends it with the vector width of the peer.
 */
@State(Scope.Benchmark)
@SuppressWarnings("exports") // JMH's annotations
public class KernelBenchmark {
    static final String ABSENT = "!";
    private static final Implementation IDLE = Implementation.peer(ABSENT, () -> {});

    @Param("spmv")
    public String kernel = "";

    @Param("poisson3d:32")
    public String matrix = "";

    @Param("auto")
    public String variants = "";

    @Param("")
    public String classes = "";

    @Param(".")
    public String classPath = "";

    /** Whether the last variant or class runs alone, for a profiler. */
    @Param("false")
    public boolean alone;

    @Param("1")
    public int threads;

    @Param("true")
    public boolean limits;

    @Param("")
    public String manifest = "";

    private final List<Implementation> turns = new ArrayList<>();
    private final List<String> lines = new ArrayList<>();
    private @Nullable Lineup lineup;
    private Implementation current = IDLE;
    private int turn;
    private long footprint;
    private int peerTurn = -1;

    /** Called by JMH. */
    public KernelBenchmark() {}

    /** Prepares every implementation. */
    @Setup(Level.Trial)
    public void prepare() throws IOException {
        Mkl.holdTo(Bench.usualBits());
        List<String> names = List.of(variants.split(",", -1));
        Lineup prepared = Kernel.named(kernel).workload().prepare(matrix, names, threads);
        lineup = prepared;
        if (!alone || classes.isEmpty()) {
            names.forEach(variant -> add(() -> prepared.ours(variant)));
        }
        for (String name : classes.isEmpty() ? new String[0] : classes.split(",", -1)) {
            add(() -> UserKernels.prepare(name, classPath, Objects.requireNonNull(prepared.contract())));
        }
        if (!alone) {
            addPeer(prepared);
        }
        if (limits) {
            prepared.limits(footprint).forEach(loop -> add(() -> loop));
        }
        lines.add(Integer.toString(peerTurn < 0 ? 0 : Mkl.vectorBits()));
        Files.write(Path.of(manifest), lines);
    }

    private void addPeer(Lineup prepared) {
        peerTurn = Mkl.isAvailable() ? turns.size() : -1;
        add(() -> {
            Mkl.useThreads(threads);
            return prepared.peer();
        });
    }

    private void add(Supplier<@Nullable Implementation> source) {
        Implementation added = IDLE;
        String line = ABSENT;
        try {
            Implementation implementation = source.get();
            if (implementation != null) {
                added = implementation;
                footprint = footprint == 0 ? implementation.footprint() : footprint;
                line = added.name() + "\t" + added.precision() + "\t" + added.traffic() + "\t" + added.flops();
            }
        } catch (IllegalArgumentException e) {
            line += Objects.toString(e.getMessage()).replaceAll("\\R", " ");
        }
        turns.add(added);
        lines.add(line);
    }

    /** Hands the next iteration to the next implementation. */
    @Setup(Level.Iteration)
    public void nextTurn() {
        if (peerTurn >= 0) {
            Mkl.useThreads(threads); // JMH does not promise to measure on the thread that prepared
        }
        if (threads > 1 && peerTurn >= 0 && turn % turns.size() == (peerTurn + 1) % turns.size()) {
            Mkl.letThreadsRest();
        }
        current = turns.get(turn++ % turns.size());
    }

    /** Runs the current implementation once. */
    @Benchmark
    public void run() {
        current.work().run();
    }

    final Implementation current() {
        return current;
    }

    /** Frees the threads and the native memory. */
    @TearDown(Level.Trial)
    public void tearDown() {
        if (lineup != null) {
            lineup.close();
        }
    }
}
