package org.krylane.perf.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.krylane.perf.Sample;
import org.krylane.perf.Table;

/** The ratios in a table's last columns, of which it gives the geometric mean and the median. */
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
        }
    }

    private void addRow(Table table, String name, ToDoubleFunction<double[]> average) {
        int columns = rows.getFirst().length;
        List<String> cells = new ArrayList<>(List.of(name));
        cells.addAll(Collections.nCopies(table.titles().size() - columns - 1, ""));
        Stream<double[]> values = IntStream.range(0, columns)
                .mapToObj(k -> rows.stream()
                        .mapToDouble(row -> row[k])
                        .filter(Double::isFinite)
                        .toArray());
        values.forEach(column -> cells.add(Table.times(average.applyAsDouble(column))));
        table.add(cells.toArray());
    }
}
