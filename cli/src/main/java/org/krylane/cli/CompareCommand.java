package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.krylane.cli.plot.Charts;
import org.krylane.perf.Chart;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Table;
import org.krylane.perf.race.Competitor;
import org.krylane.perf.race.Race;
import org.krylane.perf.race.RaceResult;
import org.krylane.perf.race.TestCase;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code krylane compare}. */
@Command(
        description = "Times the default solver against other libraries, on one core unless --threads is given.",
        sortOptions = false)
final class CompareCommand extends Subcommand {
    /** Beyond this, a direct solve of a three-dimensional problem can take hours or all the memory. */
    private static final int DIRECT_LIMIT = 400_000;

    @Mixin
    SystemOptions system = new SystemOptions();

    @Option(
            names = "--with",
            split = ",",
            paramLabel = "NAME",
            description = "The other solvers: boomeramg, pfmg, mkl, pardiso, klu, mtj or ejml"
                    + " (default: the first five).")
    List<String> with = new ArrayList<>();

    @Option(names = "--rounds", paramLabel = "N", description = "Timed runs of each library (default: 3).")
    int rounds = 3;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the times as a PNG.")
    @Nullable
    Path plot;

    @Override
    int run(Report report) throws IOException {
        checkOutputs(plot);
        if (rounds < 1) {
            throw new IllegalArgumentException("--rounds must be at least 1, not " + rounds);
        }
        List<Competitor> peers = new ArrayList<>(
                with.isEmpty()
                        ? Competitor.USUAL_PEERS
                        : with.stream().map(Competitor::named).toList());
        double tolerance = system.tolerance();
        Operand a = read(reading -> system.load(ranks, reading));
        if (a.rows().globalRows() == 0) {
            throw new IllegalArgumentException(system.name + ": a matrix with no rows leaves nothing to race");
        }
        List<Competitor> skipped =
                with.isEmpty() && a.rows().globalRows() > DIRECT_LIMIT ? Competitor.DIRECT_PEERS : List.of();
        peers.removeAll(skipped);
        TestCase testCase = new TestCase(a, read(reading -> system.rightHandSide(a, reading)), tolerance, threadsOr(1));
        List<RaceResult> results = new ArrayList<>();
        try (ProgressLine progress = progress("compare")) {
            AtomicInteger steps = new AtomicInteger();
            results.addAll(Race.run(
                    testCase,
                    peers,
                    rounds,
                    step -> progress.show(steps.getAndIncrement() / (1.0 + peers.size() + rounds), () -> step)));
        }
        for (Competitor peer : skipped) {
            results.add(RaceResult.absent(peer, "skipped", "the matrix is large; name it in --with to run it"));
        }
        if (plot != null && isFirst()) {
            Charts.write(plot, chart(results));
        }
        system.describe(report, a);
        describe(report.item("threads", "threads", testCase.threads()), results);
        return results.getFirst().converged() ? Main.DONE : Main.NOT_CONVERGED;
    }

    private Chart chart(List<RaceResult> results) {
        Chart chart = Chart.stackedBars(Matrices.shortName(system.name), "seconds, warm");
        for (RaceResult result : results) {
            String label = result.competitor() + (result.converged() ? "" : " (" + result.status() + ")");
            chart.add("set-up", label, result.setupSeconds());
            chart.add("solve", label, result.solveSeconds());
        }
        return chart;
    }

    static void describe(Report report, List<RaceResult> results) {
        RaceResult ours = results.getFirst();
        Table table = new Table(
                "name",
                "status",
                "iterations",
                "residual",
                "set-up s",
                "solve s",
                "spread",
                "cold s",
                "time/ours",
                "settings");
        List<Report> entries = new ArrayList<>();
        for (RaceResult result : results) {
            double ratio = result.converged() && ours.converged() ? result.seconds() / ours.seconds() : Double.NaN;
            table.add(
                    result.competitor(),
                    result.status(),
                    result.iterations(),
                    result.relativeResidual(),
                    result.setupSeconds(),
                    result.solveSeconds(),
                    Table.percent(result.spread()),
                    result.coldSeconds(),
                    Table.times(ratio),
                    result.detail());
            entries.add(new Report()
                    .put("name", result.competitor())
                    .put("status", result.status())
                    .put("iterations", result.iterations())
                    .put("relativeResidual", result.relativeResidual())
                    .put("setupSeconds", result.setupSeconds())
                    .put("solveSeconds", result.solveSeconds())
                    .put("coldSeconds", result.coldSeconds())
                    .put("spread", result.spread())
                    .put("ratio", ratio)
                    .put("detail", result.detail()));
        }
        List<String> versions = results.stream()
                .filter(result -> !Double.isNaN(result.seconds()))
                .map(result -> result.competitor().version())
                .distinct()
                .toList();
        report.put("results", entries).put("versions", versions).block(table).block(String.join("\n", versions));
    }
}
