package org.krylane.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Sample;
import org.krylane.perf.Table;
import org.krylane.perf.lab.Regret;
import org.krylane.perf.lab.Trial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code krylane regret}. */
@Command(
        description = "Times the default against the best explicit choice, on one core unless --threads is given.",
        sortOptions = false)
final class RegretCommand extends Subcommand {
    @Parameters(paramLabel = "MATRIX", arity = "1..*", description = "Folders of matrices, matrix files or models.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Passes over all matrices, of which the first warms up (default: 4).")
    int rounds = 4;

    @Override
    int run(Report report) throws IOException {
        if (rounds < 1) {
            throw new IllegalArgumentException("--rounds must be at least 1, not " + rounds);
        }
        Map<String, Regret> regrets = new LinkedHashMap<>();
        for (String name : names) {
            for (String matrix : Matrices.squareOnes(name)) {
                regrets.put(matrix, new Regret(Map.of("threads", Integer.toString(threadsOr(1)))));
            }
        }
        try (ProgressLine progress = progress("regret")) {
            double done = 0;
            for (int round = 0; round < rounds; round++) {
                for (Map.Entry<String, Regret> entry : regrets.entrySet()) {
                    progress.show(done++ / rounds / regrets.size(), entry::getKey);
                    Operand a = Operand.load(entry.getKey(), ranks);
                    entry.getValue().runRound(a, a.defaultRhs());
                }
            }
        }
        describe(report, regrets);
        return regrets.values().stream().allMatch(regret -> regret.byDefault().converged())
                ? Main.DONE
                : Main.NOT_CONVERGED;
    }

    private static void describe(Report report, Map<String, Regret> regrets) {
        Table table = new Table("matrix", "default", "seconds", "dropped", "best choice", "seconds", "regret");
        List<Report> results = new ArrayList<>();
        regrets.forEach((name, regret) -> {
            Trial ours = regret.byDefault();
            String best = regret.bestChoice();
            boolean any = Double.isFinite(regret.seconds(best));
            table.add(
                    Matrices.shortName(name),
                    ours.converged() ? ours.preconditioner() : ours.status(),
                    ours.seconds(1),
                    Table.percent(ours.droppedShare()),
                    any ? best : "none in twice the time",
                    regret.seconds(best),
                    Table.times(regret.ratio()));
            results.add(new Report()
                    .put("matrix", name)
                    .put("status", ours.status())
                    .put("preconditioner", ours.preconditioner())
                    .put("seconds", ours.seconds(1))
                    .put("droppedShare", ours.droppedShare())
                    .put("bestOptions", any ? best : null)
                    .put("bestSeconds", regret.seconds(best))
                    .put("regret", regret.ratio()));
        });
        double[] ratios = regrets.values().stream()
                .mapToDouble(Regret::ratio)
                .filter(ratio -> !Double.isNaN(ratio))
                .sorted()
                .toArray();
        report.put("results", results)
                .item(
                        "medianRegret",
                        "median regret",
                        ratios.length == 0 ? Double.NaN : Sample.of(ratios).median())
                .item("worstRegret", "worst regret", ratios.length == 0 ? Double.NaN : ratios[ratios.length - 1])
                .block(table);
    }
}
