package org.krylane.perf.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.krylane.perf.Sample;
import org.krylane.perf.Table;

/** The ratios in a table's last columns, of which it gives the geometric mean, the median and the least. */
final class Ratios {
    private final List<double[]> rows = new ArrayList<>();

    /** NaN stands for a missing ratio, which counts in neither average. */
    void add(double... row) {
        rows.add(row);
    }

    void addAveragesTo(Table table) {
        if (rows.size() > 1) {
            addRow(table, "geometric mean", column -> Sample.geometricMean(Arrays.stream(column)));
            addRow(
                    table,
                    "median",
                    column ->
                            column.length == 0 ? Double.NaN : Sample.of(column).median());
            addRow(table, "least", column -> Arrays.stream(column).min().orElse(Double.NaN));
        }
    }

    private void addRow(Table table, String name, ToDoubleFunction<double[]> average) {
        int columns = rows.getFirst().length;
        List<String> cells = new ArrayList<>(List.of(name));
        cells.addAll(Collections.nCopies(table.titles().size() - columns - 1, ""));
        IntStream.range(0, columns).forEach(k -> cells.add(Table.times(average.applyAsDouble(column(k)))));
        table.add(cells.toArray());
    }

    double[] column(int k) {
        return rows.stream().mapToDouble(row -> row[k]).filter(Double::isFinite).toArray();
    }
}
