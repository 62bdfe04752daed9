package org.krylane.perf;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows of text under titles, as aligned columns or as Markdown. Columns of numbers align on the right. */
public final class Table {
    private final List<List<String>> rows = new ArrayList<>();

    public Table(String... titles) {
        rows.add(List.of(titles));
    }

    /** Adds a row. A Double gets three significant digits, and NaN a dash. */
    public void add(Object... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> cell instanceof Double value ? number(value) : cell.toString())
                .toList());
    }

    public List<String> titles() {
        return rows.getFirst();
    }

    public List<List<String>> rows() {
        return rows.subList(1, rows.size());
    }

    /** Three significant digits, with an exponent only where that is shorter. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6);
        return plain
                ? BigDecimal.valueOf(value).round(new MathContext(3)).toPlainString()
                : String.format(Locale.ROOT, "%.2e", value);
    }

    /** A ratio such as "2.31x". */
    public static String times(double ratio) {
        return Double.isFinite(ratio) ? number(ratio) + "x" : "-";
    }

    public static String percent(double share) {
        return Double.isFinite(share) ? Math.round(100 * share) + "%" : "-";
    }

    private boolean isNumeric(int column) {
        return rows().stream().allMatch(row -> row.get(column).matches("[-+]?(\\d[-+\\d.e /]*[x%]?)?|not run"));
    }

    public String toMarkdown() {
        Function<Stream<String>, String> line = cells -> cells.collect(Collectors.joining(" | ", "| ", " |\n"));
        return line.apply(titles().stream())
                + line.apply(IntStream.range(0, titles().size()).mapToObj(column -> isNumeric(column) ? "--:" : "---"))
                + rows().stream()
                        .map(row -> line.apply(row.stream().map(cell -> cell.replace("|", "\\|"))))
                        .collect(Collectors.joining());
    }

    @Override
    public String toString() {
        StringBuilder format = new StringBuilder();
        for (int column = 0; column < titles().size(); column++) {
            int at = column;
            int width =
                    rows.stream().mapToInt(row -> row.get(at).length()).max().orElse(0);
            format.append(isNumeric(column) ? "%" : "%-")
                    .append(Math.max(1, width))
                    .append("s  ");
        }
        return rows.stream()
                .map(row -> String.format(format.toString(), row.toArray()).stripTrailing() + "\n")
                .collect(Collectors.joining());
    }
}
