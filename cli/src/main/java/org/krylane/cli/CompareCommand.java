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
import org.krylane.perf.race.Course;
import org.krylane.perf.race.Finish;
import org.krylane.perf.race.Race;
import org.krylane.perf.race.Racer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code krylane compare}. */
@Command(
        description = "Races our default solver against other libraries, on one core each unless --threads is given.",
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
            description = "The peers: boomeramg, pfmg, mkl, pardiso (these by default), mtj.")
    List<String> with = new ArrayList<>();

    @Option(names = "--rounds", paramLabel = "N", description = "Warm runs of each library (default: 3).")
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
        List<Racer> peers = new ArrayList<>(
                with.isEmpty()
                        ? Racer.USUAL_PEERS
                        : with.stream().map(Racer::named).toList());
        double tolerance = system.tolerance();
        Operand a = Operand.load(system.name, ranks);
        if (a.rows().globalRows() == 0) {
            throw new IllegalArgumentException(system.name + ": a matrix with no rows leaves nothing to race");
        }
        boolean skipDirect = with.isEmpty() && a.rows().globalRows() > DIRECT_LIMIT && peers.remove(Racer.PARDISO);
        Course course = new Course(a, system.rightHandSide(a), tolerance, threadsOr(1));
        List<Finish> finishes = new ArrayList<>();
        try (ProgressLine progress = progress("compare")) {
            AtomicInteger steps = new AtomicInteger();
            finishes.addAll(Race.run(
                    course,
                    peers,
                    rounds,
                    step -> progress.show(steps.getAndIncrement() / (1.0 + peers.size() + rounds), () -> step)));
        }
        if (skipDirect) {
            finishes.add(Finish.absent(Racer.PARDISO, "skipped", "the matrix is large; name it in --with to run it"));
        }
        if (plot != null && isFirst()) {
            Charts.write(plot, chart(finishes));
        }
        system.describe(report, a);
        describe(report.item("threads", "threads", course.threads()), finishes);
        return finishes.getFirst().converged() ? Main.DONE : Main.NOT_CONVERGED;
    }

    private Chart chart(List<Finish> finishes) {
        Chart chart = Chart.stackedBars(Matrices.shortName(system.name), "seconds, warm");
        for (Finish finish : finishes) {
            String label = finish.racer() + (finish.converged() ? "" : " (" + finish.status() + ")");
            chart.add("set-up", label, finish.setupSeconds());
            chart.add("solve", label, finish.solveSeconds());
        }
        return chart;
    }

    static void describe(Report report, List<Finish> finishes) {
        Finish ours = finishes.getFirst();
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
        List<Report> results = new ArrayList<>();
        for (Finish f : finishes) {
            double ratio = f.converged() && ours.converged() ? f.seconds() / ours.seconds() : Double.NaN;
            table.add(
                    f.racer(),
                    f.status(),
                    f.iterations(),
                    f.relativeResidual(),
                    f.setupSeconds(),
                    f.solveSeconds(),
                    Table.percent(f.spread()),
                    f.coldSeconds(),
                    Table.times(ratio),
                    f.detail());
            results.add(new Report()
                    .put("name", f.racer())
                    .put("status", f.status())
                    .put("iterations", f.iterations())
                    .put("relativeResidual", f.relativeResidual())
                    .put("setupSeconds", f.setupSeconds())
                    .put("solveSeconds", f.solveSeconds())
                    .put("coldSeconds", f.coldSeconds())
                    .put("spread", f.spread())
                    .put("ratio", ratio)
                    .put("detail", f.detail()));
        }
        List<String> versions = finishes.stream()
                .filter(f -> !Double.isNaN(f.seconds()))
                .map(f -> f.racer().version())
                .distinct()
                .toList();
        report.put("results", results).put("versions", versions).block(table).block(String.join("\n", versions));
    }
}
