package org.krylane.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.perf.Comparison;
import org.krylane.perf.Matrices;
import org.krylane.perf.bench.Measurement;
import org.krylane.perf.bench.Measurements;
import org.krylane.perf.bench.Profiler;

/** What {@code bench} prints of its kernels. */
final class BenchReport {
    private BenchReport() {}

    static void describe(Report report, List<Measurement> results, @Nullable Baseline baseline) {
        report.put("results", results.stream().map(m -> keysOf(m, baseline)).toList());
        Stream.of(Measurements.table(results), Measurements.denseTable(results))
                .filter(table -> !table.rows().isEmpty())
                .forEach(report::block);
        Measurements.means(results).forEach(report::block);
        Measurements.verdicts(results).forEach(report::block);
        if (baseline != null) {
            report.block(baseline.table(results));
        }
    }

    private static Report keysOf(Measurement m, @Nullable Baseline baseline) {
        return new Report()
                .put("kernel", m.kernel())
                .put("matrix", m.matrix())
                .put("variant", m.variant())
                .put("precision", m.precision())
                .put("vectorBits", m.vectorBits())
                .put("threads", m.threads())
                .put("seconds", m.seconds().median())
                .put("bytesPerSecond", m.bytesPerSecond())
                .put("streamingBytesPerSecond", m.streaming())
                .put("bandwidthFraction", m.bandwidthFraction())
                .put("flopsPerSecond", m.flopsPerSecond())
                .put("peakFlopsPerSecond", m.peak())
                .put("peakFraction", m.peakFraction())
                .put("peer", m.peer())
                .put("peerVectorBits", m.peerBits() == 0 ? null : m.peerBits())
                .put("peerFlopsPerSecond", m.peerFlopsPerSecond())
                .put("ratio", m.ratio().median())
                .put("spread", m.spread())
                .put("versusOurs", keysOf(m.versusOurs()))
                .put("versusBaseline", baseline == null ? null : keysOf(baseline.compare(m)));
    }

    private static @Nullable Report keysOf(@Nullable Comparison comparison) {
        return comparison == null
                ? null
                : new Report().put("time", comparison.ratio()).put("tie", comparison.tie());
    }

    static void describe(Report report, List<Profiler.Profile> profiles) {
        List<Report> all = new ArrayList<>();
        for (Profiler.Profile profile : profiles) {
            report.block("The " + profile.profiler() + " of " + profile.kernel() + " (" + profile.variant() + ") on "
                            + Matrices.shortName(profile.matrix()) + ":")
                    .block(profile.text());
            all.add(new Report()
                    .put("profiler", profile.profiler())
                    .put("kernel", profile.kernel())
                    .put("matrix", profile.matrix())
                    .put("variant", profile.variant())
                    .put("text", profile.text()));
        }
        report.put("profiles", all);
    }
}
