package org.krylane.perf.study;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.krylane.Communicator;
import org.krylane.Convergence;
import org.krylane.Solver;
import org.krylane.bridge.mpi.MpiCommunicator;
import org.krylane.perf.Operand;
import org.krylane.perf.Sample;
import org.krylane.perf.Stopwatch;
import org.krylane.perf.race.Competitor;
import org.krylane.perf.race.Race;
import org.krylane.perf.race.RaceResult;
import org.krylane.perf.race.TestCase;
import org.krylane.ranks.Ranks;
import org.krylane.stopping.Controls;

/** The program that the scaling study starts under {@code mpirun}. It writes its figures to a file of properties. */
public final class ScalingProbe {
    private static final int PING_PONGS = 2000;
    private static final int LONG_MESSAGE = 1 << 16;

    private ScalingProbe() {}

    /** The arguments are a matrix, the threads of each rank, whether to race BoomerAMG, and the file. */
    public static void main(String[] args) throws IOException {
        MpiCommunicator world = new MpiCommunicator();
        Ranks ranks = Ranks.of(world);
        Operand a = Operand.load(args[0], ranks);
        TestCase testCase = new TestCase(a, a.defaultRhs(), Controls.TOLERANCE.fallback(), Integer.parseInt(args[1]));
        List<RaceResult> results = Race.run(
                testCase, Boolean.parseBoolean(args[2]) ? List.of(Competitor.BOOMERAMG) : List.of(), 5, step -> {});
        Map<String, Double> figures = new HashMap<>();
        figures.put("setup", results.getFirst().setupSeconds());
        figures.put("solve", results.getFirst().solveSeconds());
        figures.put("iterations", (double) results.getFirst().iterations());
        figures.put(
                "peer",
                results.size() > 1 && results.getLast().converged()
                        ? results.getLast().seconds()
                        : Double.NaN);
        try (Solver solver =
                a.builder().threads(1).convergence(Convergence.PLAIN).build()) {
            MpiCommunicator.Traffic before = world.traffic();
            solver.solve(testCase.b(), new double[testCase.b().length]);
            MpiCommunicator.Traffic traffic = world.traffic().since(before);
            figures.put("reductions", (double) traffic.reductions());
            figures.put("messages", ranks.max((double) traffic.messages()));
            figures.put("numbers", ranks.max((double) traffic.bytes() / Double.BYTES));
        }
        double latency = exchangeSeconds(world, 1);
        figures.put("latency", latency);
        figures.put("transfer", (exchangeSeconds(world, LONG_MESSAGE) - latency) / LONG_MESSAGE);
        if (ranks.rank() == 0) {
            Probe.report(args, figures);
        }
    }

    /** The median time in which ranks 0 and 1 swap so many numbers. */
    private static double exchangeSeconds(Communicator world, int numbers) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment[][] mail = new MemorySegment[2][world.size()];
            for (MemorySegment[] box : mail) {
                Arrays.setAll(box, r -> arena.allocate(JAVA_DOUBLE, r + world.rank() == 1 ? numbers : 0));
            }
            double[] seconds = new double[PING_PONGS];
            Stopwatch clock = new Stopwatch();
            for (int k = 0; k < seconds.length; k++) {
                world.start(mail[0], mail[1]);
                world.finish();
                seconds[k] = clock.lap();
            }
            return Sample.of(seconds).median();
        }
    }
}
