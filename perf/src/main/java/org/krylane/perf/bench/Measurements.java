package org.krylane.perf.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.krylane.perf.Chart;
import org.krylane.perf.Comparison;
import org.krylane.perf.Matrices;
import org.krylane.perf.Sample;
import org.krylane.perf.Table;

/** Measurements as people read them. */
public final class Measurements {
    private Measurements() {}

    private static List<Measurement> only(boolean dense, List<Measurement> results) {
        return results.stream().filter(m -> m.kernel().isDense() == dense).toList();
    }

    /** The kernels that memory limits. */
    public static Table table(List<Measurement> results) {
        Table table = new Table(
                "kernel",
                "matrix",
                "variant",
                "precision",
                "bits",
                "threads",
                "ms",
                "GB/s",
                "limit",
                "of limit",
                "peer",
                "peer/ours",
                "spread");
        for (Measurement m : only(false, results)) {
            table.add(
                    m.kernel(),
                    Matrices.shortName(m.matrix()),
                    m.variant(),
                    m.precision(),
                    m.vectorBits(),
                    m.threads(),
                    1e3 * m.seconds().median(),
                    m.bytesPerSecond() / 1e9,
                    m.streaming() / 1e9,
                    Table.percent(m.bandwidthFraction()),
                    peer(m),
                    Table.times(m.ratio().median()),
                    Table.percent(m.spread()));
        }
        return table;
    }

    /** The dense kernels. */
    public static Table denseTable(List<Measurement> results) {
        Table table = new Table(
                "kernel",
                "order",
                "precision",
                "bits",
                "threads",
                "ms",
                "GFlop/s",
                "peak",
                "of peak",
                "peer",
                "its GFlop/s",
                "peer/ours",
                "spread");
        for (Measurement m : only(true, results)) {
            table.add(
                    m.kernel(),
                    Kernel.orderOf(m.matrix()),
                    m.precision(),
                    m.vectorBits(),
                    m.threads(),
                    1e3 * m.seconds().median(),
                    m.flopsPerSecond() / 1e9,
                    m.peak() / 1e9,
                    Table.percent(m.peakFraction()),
                    peer(m),
                    m.peerFlopsPerSecond() / 1e9,
                    Table.times(m.ratio().median()),
                    Table.percent(m.spread()));
        }
        return table;
    }

    /** The peer's name, with its vector width if that is not ours. */
    private static String peer(Measurement m) {
        String width = m.peerBits() == 0 ? " (width unknown)" : " (" + m.peerBits() + " bits)";
        return Objects.toString(m.peer(), "-") + (m.peerHasOtherWidth() ? width : "");
    }

    /** A line for each user's class, on how it compares with our kernel. */
    public static List<String> verdicts(List<Measurement> results) {
        List<String> lines = new ArrayList<>();
        for (Measurement m : results) {
            Comparison versus = m.versusOurs();
            if (versus != null) {
                lines.add(m.variant() + " on " + Matrices.shortName(m.matrix()) + ", " + m.vectorBits() + " bits: "
                        + versus.verdict() + ", at " + Table.times(versus.ratio()) + " the time of Krylane's");
            }
        }
        return lines;
    }

    /** A line for each variant that was measured on several sparse matrices. */
    public static List<String> means(List<Measurement> results) {
        Map<String, List<Measurement>> groups = only(false, results).stream()
                .filter(m -> m.peer() != null)
                .collect(Collectors.groupingBy(
                        m -> m.kernel() + " (" + m.variant().replaceFirst("(:| \\().*", "") + ", " + m.vectorBits()
                                + " bits, threads: " + m.threads() + ")",
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<String> lines = new ArrayList<>();
        groups.forEach((name, group) -> {
            if (group.size() > 1) {
                double[] ratios =
                        group.stream().mapToDouble(m -> m.ratio().median()).toArray();
                lines.add(name + ": geometric mean " + Table.times(Sample.geometricMean(Arrays.stream(ratios)))
                        + " over " + group.size() + " matrices, median "
                        + Table.times(Sample.of(ratios).median()));
            }
        });
        return lines;
    }

    /** A chart for each of the two kinds of kernel that is among the results. */
    public static List<Chart> rooflines(List<Measurement> results) {
        List<Chart> charts = new ArrayList<>();
        if (!only(false, results).isEmpty()) {
            charts.add(bandwidthRoof(only(false, results)));
        }
        if (!only(true, results).isEmpty()) {
            charts.add(arithmeticRoof(only(true, results)));
        }
        return charts;
    }

    private static Chart arithmeticRoof(List<Measurement> results) {
        Chart chart = Chart.points(
                "Dense kernels under the arithmetic roof",
                "the machine's peak at the same precision, GFlop/s",
                "GFlop/s");
        for (Measurement m : results) {
            chart.add(m.kernel() + ", " + Kernel.orderOf(m.matrix()), m.peak() / 1e9, m.flopsPerSecond() / 1e9);
        }
        double top = results.stream().mapToDouble(Measurement::peak).max().orElse(0) / 1e9;
        return chart.withGuide("roof", 1.1 * top);
    }

    /** Sparse kernels do little arithmetic, so their roof is the streaming rate, which depends on the working set. */
    private static Chart bandwidthRoof(List<Measurement> results) {
        Chart chart = Chart.points(
                "Kernels under the bandwidth roof",
                "the machine's streaming rate at the same working set, GB/s",
                "GB/s");
        for (Measurement m : results) {
            chart.add(m.kernel() + ", " + m.variant(), m.streaming() / 1e9, m.bytesPerSecond() / 1e9);
        }
        double top = results.stream().mapToDouble(Measurement::streaming).max().orElse(0) / 1e9;
        return chart.withGuide("roof", 1.1 * top);
    }
}
