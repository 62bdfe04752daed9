package org.krylane.perf.study;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.perf.Operand;
import org.krylane.perf.Sample;
import org.krylane.perf.Stopwatch;
import org.krylane.perf.Table;
import org.krylane.ranks.Ranks;

/** A program that times the first solve in its JVM, and then warm ones on one thread and on two in turn. */
public final class StartProbe {
    private static final double WARM_UP_SECONDS = 3;
    private static final int ROUNDS = 7;

    private StartProbe() {}

    /** The arguments are a matrix and the file for the figures. */
    public static void main(String[] args) throws IOException {
        Operand a = Operand.load(args[0], Ranks.ALONE);
        double[] b = a.defaultRhs();
        double cold = seconds(a, b, 1);
        Stopwatch.repeatFor(WARM_UP_SECONDS, () -> Math.max(0.05, seconds(a, b, 1) + seconds(a, b, 2)));
        double[] one = new double[ROUNDS];
        double[] gain = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            one[round] = seconds(a, b, 1);
            gain[round] = one[round] / seconds(a, b, 2);
        }
        Probe.report(
                args,
                Map.of(
                        "cold",
                        cold,
                        "warm",
                        Sample.of(one).median(),
                        "gain",
                        Sample.of(gain).median()));
    }

    private static double seconds(Operand a, double[] b, int threads) {
        System.gc();
        try (Solver solver = a.builder().threads(threads).build()) {
            SolveResult result = solver.solve(b, new double[b.length]);
            return result.converged() ? result.setupSeconds() + result.solveSeconds() : Double.NaN;
        }
    }

    static void run(Experiment experiment) throws IOException {
        String title = "First solves and two threads";
        Table table = experiment.table(
                title,
                "Set-up plus solve with every default, each row in a new JVM. The first solve waits for the JIT and for"
                        + " fresh memory. The last column is the warm time on one thread over that on two.",
                "matrix",
                "first s",
                "over warm",
                "two threads");
        for (String model : experiment.choose(
                List.of("diffusion3d:32"),
                List.of(
                        "diffusion3d:32",
                        "poisson2d:1021",
                        "jumps3d:128",
                        "heatmesh:54",
                        "solidmesh:32",
                        "planemesh:160"))) {
            if (experiment.starts(title + ", " + model)) {
                Map<String, Double> figures = Probe.alone(StartProbe.class, model);
                table.add(
                        model,
                        Probe.figure(figures, "cold"),
                        Table.times(Probe.figure(figures, "cold") / Probe.figure(figures, "warm")),
                        Table.times(Probe.figure(figures, "gain")));
            }
        }
    }
}
