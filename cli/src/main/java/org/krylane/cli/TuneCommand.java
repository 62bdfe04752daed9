package org.krylane.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.krylane.perf.Operand;
import org.krylane.perf.Table;
import org.krylane.perf.lab.Standing;
import org.krylane.perf.lab.Trial;
import org.krylane.perf.lab.Tuner;
import org.krylane.recipe.Parameter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code krylane tune}. */
@Command(
        description = "Tries layouts and solver settings on a matrix, and says which are fastest.",
        sortOptions = false)
final class TuneCommand extends Subcommand {
    @Mixin
    SystemOptions system = new SystemOptions();

    @Option(names = "--budget", paramLabel = "SECONDS", description = "The time to search (default: 20).")
    String budget = "20";

    @Option(names = "--solves", paramLabel = "N", description = "How many solves will share one set-up (default: 1).")
    String solves = "1";

    @Override
    int run(Report report) throws IOException {
        double seconds = Parameter.positive("--budget", 1, "").parse(budget);
        int count = Parameter.integer("--solves", 1, 1, Integer.MAX_VALUE, "").parse(solves);
        Map<String, String> fixed =
                merge(Map.of(), "tol", system.tolerance == null ? null : Double.toString(system.tolerance()));
        Operand a = read(reading -> system.load(ranks, reading));
        List<Standing> standings;
        try (ProgressLine progress = progress("tune")) {
            standings = new Tuner(
                            a,
                            read(reading -> system.rightHandSide(a, reading)),
                            fixed,
                            count,
                            seconds,
                            (share, options) -> progress.show(share, () -> options))
                    .run();
        }
        Trial best = standings.getFirst().trial();
        Table table = new Table("options", "status", "iterations", "set-up s", "solve s", "time/best", "rounds", "");
        long ties = standings.stream()
                .filter(standing -> standing.versusBest().tie())
                .count();
        List<Report> results = new ArrayList<>();
        for (Standing standing : standings) {
            Trial trial = standing.trial();
            table.add(
                    trial.flags().isEmpty() ? "(default)" : trial.flags(),
                    trial.status(),
                    trial.iterations(),
                    trial.setupSeconds(),
                    trial.solveSeconds(),
                    Table.times(standing.versusBest().ratio()),
                    standing.rounds(),
                    standing.versusBest().tie() ? (ties > 1 ? "tie" : "best") : "");
            results.add(new Report()
                    .put("options", trial.options())
                    .put("status", trial.status())
                    .put("iterations", trial.iterations())
                    .put("setupSeconds", trial.setupSeconds())
                    .put("solveSeconds", trial.solveSeconds())
                    .put("rounds", standing.rounds())
                    .put("tie", standing.versusBest().tie()));
        }
        system.describe(report, a);
        report.put("results", results)
                .put("options", best.converged() ? best.flags() : null)
                .put("java", best.converged() ? best.java() : null)
                .block(table);
        report.block(
                best.converged()
                        ? (ties > 1 ? "The simplest of " + ties + " that tie" : "The best") + ", warm:\n\n"
                                + ("krylane solve MATRIX " + system.nodes.flags() + best.flags()).strip() + "\n\n"
                                + best.java()
                        : "Nothing converged.");
        return best.converged() ? Main.DONE : Main.NOT_CONVERGED;
    }
}
