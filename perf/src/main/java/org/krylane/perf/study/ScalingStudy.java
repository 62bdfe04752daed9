package org.krylane.perf.study;

import static org.krylane.perf.study.Probe.figure;

import java.io.IOException;
import java.util.Map;
import java.util.stream.IntStream;
import org.krylane.bridge.hypre.Hypre;
import org.krylane.perf.Chart;
import org.krylane.perf.Table;

/** Speed-up S = T1 / Tp and efficiency E = S / p, as Il'in and Kazantsev define them, and their model of the time. */
final class ScalingStudy {
    private static final int PROJECTED_SIDE = 1000;

    /** A slab's ghost planes on each side, which it smooths as well as its own. */
    private static final int GHOST_PLANES = 4;

    private ScalingStudy() {}

    static void run(Experiment experiment) throws IOException {
        int side = experiment.choose(64, 128);
        String model = "diffusion3d:" + side;
        int cores = Math.max(2, Runtime.getRuntime().availableProcessors());
        Table table = experiment.table(
                "Measured",
                "The default solver on " + model
                        + ", warm, each row in processes of its own. The time is set-up plus solve.",
                "ranks",
                "threads",
                "iterations",
                "set-up's share",
                "speed-up",
                "efficiency",
                "BoomerAMG/ours");
        Chart chart =
                experiment.chart(new Chart(Chart.Kind.LINES, "Measured speed-up on " + model, "cores", "speed-up"));
        Map<String, Double> one = probe(experiment, model, 1, 1);
        Map<String, Double> two = one;
        for (int p = 1; p <= cores; p *= 2) {
            for (int ranks : IntStream.of(1, p).distinct().toArray()) {
                Map<String, Double> run = p == 1 ? one : probe(experiment, model, ranks, p / ranks);
                double speedUp = seconds(one) / seconds(run);
                table.add(
                        ranks,
                        p / ranks,
                        Math.round(figure(run, "iterations")),
                        Table.percent(figure(run, "setup") / seconds(run)),
                        speedUp,
                        Table.percent(speedUp / p),
                        Table.times(figure(run, "peer") / seconds(run)));
                chart.add(ranks > 1 ? "ranks" : "threads", p, speedUp);
                two = ranks == 2 ? run : two;
            }
        }
        chart.add("ranks", 1, 1);
        project(experiment, side, one, two);
    }

    private static double seconds(Map<String, Double> run) {
        return figure(run, "setup") + figure(run, "solve");
    }

    private static void project(Experiment experiment, int side, Map<String, Double> one, Map<String, Double> two) {
        double latency = figure(two, "latency");
        double transfer = figure(two, "transfer");
        double exchanges =
                latency * (figure(two, "messages") + figure(two, "reductions")) + transfer * figure(two, "numbers");
        double arithmetic = (figure(two, "solve") - exchanges) / (side * (double) side * (side / 2.0 + GHOST_PLANES));
        Table fit = experiment.table(
                "The time model, fitted",
                "A solve takes T = ta Qa + t0 messages + tc Qc. Latency and transfer are measured"
                        + " between two ranks of this machine, the counts are a rank's in the two-rank solve, and"
                        + " ta is what is left of that solve's time.",
                "quantity",
                "value");
        fit.add("ta, seconds for each unknown, ghost planes included", arithmetic);
        fit.add("the same on one rank", figure(one, "solve") / Math.pow(side, 3));
        fit.add("t0, seconds", latency);
        fit.add("tc, seconds for each number", transfer);
        fit.add("messages", Math.round(figure(two, "messages")));
        fit.add("reductions", Math.round(figure(two, "reductions")));
        fit.add("numbers sent", Math.round(figure(two, "numbers")));
        Table table = experiment.table(
                "Projected, not measured",
                "One solve of 10^9 unknowns, in slabs. It assumes the same iterations, this machine's"
                        + " latency and bandwidth for every rank, two neighbours, twice the messages for each"
                        + " further level, and reductions in log2(p) steps. A network is slower, and ranks that"
                        + " share a node share its memory bandwidth.",
                "ranks",
                "arithmetic s",
                "communication s",
                "speed-up",
                "efficiency");
        double growth = (double) PROJECTED_SIDE / side;
        double plane = Math.pow(PROJECTED_SIDE, 2);
        for (int p : new int[] {8, 32, 128}) {
            double compute = arithmetic * plane * ((double) PROJECTED_SIDE / p + 2 * GHOST_PLANES);
            double talk = latency
                            * (2 * growth * figure(two, "messages")
                                    + figure(two, "reductions") * Math.log(p) / Math.log(2))
                    + transfer * 2 * growth * growth * figure(two, "numbers");
            double speedUp = arithmetic * plane * PROJECTED_SIDE / (compute + talk);
            table.add(p, compute, talk, speedUp, Table.percent(speedUp / p));
        }
    }

    private static Map<String, Double> probe(Experiment experiment, String model, int ranks, int threads)
            throws IOException {
        experiment.running(ranks + " ranks of " + threads + " threads");
        return Probe.onRanks(
                ranks,
                ScalingProbe.class,
                model,
                Integer.toString(threads),
                Boolean.toString(ranks > 1 && Hypre.isAvailable()));
    }
}
