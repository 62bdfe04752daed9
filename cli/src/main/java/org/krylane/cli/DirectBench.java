package org.krylane.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Sample;
import org.krylane.perf.Table;
import org.krylane.perf.race.Competitor;
import org.krylane.perf.race.Phase;
import org.krylane.perf.race.PhaseRace;
import org.krylane.perf.race.PhaseResult;
import org.krylane.perf.race.TestCase;

/** {@code krylane bench direct} on one matrix: the phases of a direct solve, ours first and then each peer's. */
record DirectBench(String matrix, int threads, List<PhaseResult> results) {
    static final String DEFAULT_MATRIX = "poisson2d:100";

    static DirectBench run(String matrix, int threads, int rounds, DoubleConsumer progress) throws IOException {
        TestCase usual = TestCase.of(Operand.of(Matrices.load(matrix)));
        TestCase testCase = new TestCase(usual.a(), usual.b(), usual.tolerance(), threads);
        return new DirectBench(matrix, threads, PhaseRace.run(testCase, rounds, progress));
    }

    /** Adds a table for each matrix, and the means over them. */
    static void describe(Report report, List<DirectBench> benches) {
        report.put("direct", benches.stream().flatMap(DirectBench::entries).toList());
        benches.forEach(bench ->
                report.block(Matrices.shortName(bench.matrix) + ", threads: " + bench.threads + "\n" + bench.table()));
        benches.stream().map(DirectBench::threads).distinct().forEach(threads -> {
            List<DirectBench> alike =
                    benches.stream().filter(bench -> bench.threads == threads).toList();
            if (alike.size() > 1) {
                report.block(
                        "The fastest peer's time over that of our defaults, threads: " + threads + "\n" + means(alike));
            }
        });
    }

    private Stream<Report> entries() {
        return results.stream().map(result -> {
            Report entry = new Report()
                    .put("matrix", matrix)
                    .put("threads", threads)
                    .put("name", result.competitor())
                    .put("status", result.status())
                    .put("detail", result.detail())
                    .put("entries", result.entries())
                    .put("relativeResidual", result.relativeResidual());
            for (Phase phase : Phase.values()) {
                entry.put(
                        phase.key(),
                        new Report()
                                .put("seconds", result.seconds(phase).median())
                                .put("spread", result.seconds(phase).spread())
                                .put("ratio", result.ratio(phase, results.getFirst())));
            }
            return entry;
        });
    }

    private Table table() {
        List<String> titles = new ArrayList<>(List.of("name", "status", "entries", "residual"));
        Arrays.stream(Phase.values()).forEach(phase -> titles.addAll(List.of(phase + " ms", "/ours")));
        titles.addAll(List.of("spread", "settings"));
        Table table = new Table(titles.toArray(String[]::new));
        for (PhaseResult result : results) {
            Object entries = result.entries() == 0 ? "-" : result.entries();
            List<Object> cells =
                    new ArrayList<>(List.of(result.competitor(), result.status(), entries, result.relativeResidual()));
            double spread = 0;
            for (Phase phase : Phase.values()) {
                cells.add(1e3 * result.seconds(phase).median());
                cells.add(Table.times(result.ratio(phase, results.getFirst())));
                spread = Math.max(spread, result.seconds(phase).spread());
            }
            cells.addAll(List.of(Table.percent(spread), result.detail()));
            table.add(cells.toArray());
        }
        return table;
    }

    private static Table means(List<DirectBench> benches) {
        Table table = new Table("phase", "matrices", "geometric mean", "median", "least");
        for (Phase phase : Phase.values()) {
            double[] ratios = benches.stream()
                    .flatMapToDouble(bench -> bench.results.stream()
                            .filter(result -> result.competitor() != Competitor.KRYLANE)
                            .mapToDouble(peer -> peer.ratio(phase, bench.results.getFirst()))
                            .filter(Double::isFinite)
                            .min()
                            .stream())
                    .sorted()
                    .toArray();
            boolean none = ratios.length == 0;
            table.add(
                    phase,
                    ratios.length,
                    Table.times(Sample.geometricMean(Arrays.stream(ratios))),
                    Table.times(none ? Double.NaN : Sample.of(ratios).median()),
                    Table.times(none ? Double.NaN : ratios[0]));
        }
        return table;
    }
}
