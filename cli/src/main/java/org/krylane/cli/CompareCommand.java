package org.krylane.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.krylane.cli.plot.Charts;
import org.krylane.perf.Chart;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Sample;
import org.krylane.perf.Table;
import org.krylane.perf.race.Competitor;
import org.krylane.perf.race.Race;
import org.krylane.perf.race.RaceResult;
import org.krylane.perf.race.TestCase;
import org.krylane.perf.study.Experiment;
import org.krylane.perf.study.RaceTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code krylane compare}. */
@Command(
        description = "Times the default solver against other libraries, on one core unless --threads is given."
                + " MATRIX may be a folder.",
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
        system.tolerance();
        List<Competitor> peers = with.isEmpty()
                ? Competitor.USUAL_PEERS
                : with.stream().map(Competitor::named).toList();
        if (new File(system.name).isDirectory()) {
            return raceFolder(report, peers);
        }
        TestCase testCase = load(system);
        List<RaceResult> results = race(testCase, peers, "compare");
        if (plot != null && isFirst()) {
            Charts.write(plot, chart(results));
        }
        system.describe(report, testCase.a());
        describe(report.item("threads", "threads", testCase.threads()), results);
        return results.getFirst().converged() ? Main.DONE : Main.NOT_CONVERGED;
    }

    private TestCase load(SystemOptions one) throws IOException {
        Operand a = read(reading -> one.load(ranks, reading));
        if (a.rows().globalRows() == 0) {
            throw new IllegalArgumentException(one.name + ": a matrix with no rows leaves nothing to race");
        }
        return new TestCase(a, read(reading -> one.rightHandSide(a, reading)), one.tolerance(), threadsOr(1));
    }

    private List<RaceResult> race(TestCase testCase, List<Competitor> wanted, String label) {
        List<Competitor> skipped =
                with.isEmpty() && testCase.a().rows().globalRows() > DIRECT_LIMIT ? Competitor.DIRECT_PEERS : List.of();
        List<Competitor> peers =
                wanted.stream().filter(peer -> !skipped.contains(peer)).toList();
        List<RaceResult> results = new ArrayList<>();
        try (ProgressLine progress = progress(label)) {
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
        return results;
    }

    /** A file that cannot be raced is left out with its cause, so that it does not cost the other races. */
    private int raceFolder(Report report, List<Competitor> peers) throws IOException {
        Experiment experiment = new Experiment(true, null, step -> {});
        RaceTable table =
                new RaceTable(experiment, "", "", peers.stream().distinct().toArray(Competitor[]::new));
        Chart chart = Chart.stackedBars("The fastest peer's time over Krylane's", "ratio");
        List<Report> entries = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        Set<String> versions = new LinkedHashSet<>();
        boolean converged = true;
        for (SystemOptions one : MatrixFolder.systemsIn(system)) {
            String name = Matrices.shortName(one.name);
            try {
                TestCase testCase = load(one);
                List<RaceResult> results = race(testCase, peers, name);
                int before = table.overFastest().length;
                table.addRow(name, testCase.a().rows().globalRows(), results);
                Arrays.stream(table.overFastest()).skip(before).forEach(ratio -> chart.add("ratio", name, ratio));
                Report entry = new Report();
                one.describe(entry, testCase.a());
                describe(entry, results);
                entries.add(entry);
                versions.addAll(versionsOf(results));
                converged &= results.getFirst().converged();
            } catch (IOException | IllegalArgumentException e) {
                leftOut.add(String.valueOf(e.getMessage()));
            }
        }
        if (entries.isEmpty()) {
            throw new IllegalArgumentException(
                    leftOut.isEmpty()
                            ? system.name + ": there is no .mtx, .npz or .mat file here"
                            : leftOut.getFirst());
        }
        if (plot != null && isFirst()) {
            Charts.write(plot, chart);
        }
        table.finish();
        summarise(report, table.overFastest())
                .put("matrices", entries)
                .put("leftOut", leftOut)
                .put("versions", List.copyOf(versions));
        report.block(experiment.sections().getFirst().table());
        leftOut.forEach(cause -> report.block("Left out: " + cause));
        report.block(String.join("\n", versions));
        return converged ? Main.DONE : Main.NOT_CONVERGED;
    }

    private static Report summarise(Report report, double[] ratios) {
        return report.put("geometricMeanRatio", Sample.geometricMean(Arrays.stream(ratios)))
                .put(
                        "medianRatio",
                        ratios.length == 0 ? Double.NaN : Sample.of(ratios).median())
                .put("leastRatio", Arrays.stream(ratios).min().orElse(Double.NaN));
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
        List<String> versions = versionsOf(results);
        report.put("results", entries).put("versions", versions).block(table).block(String.join("\n", versions));
    }

    private static List<String> versionsOf(List<RaceResult> results) {
        return results.stream()
                .filter(result -> !Double.isNaN(result.seconds()))
                .map(result -> result.competitor().version())
                .distinct()
                .toList();
    }
}
