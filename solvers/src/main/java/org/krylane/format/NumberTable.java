package org.krylane.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plain rows of numbers, as scripts and spreadsheets write them. Cells may be quoted, and are separated by blanks,
 * commas or semicolons. Lines of titles may come first. Where semicolons separate, a comma is a decimal mark.
 */
final class NumberTable {
    private static final int MAX_LINE = 1 << 26;
    private static final int MAX_TITLE_LINES = 5;
    private static final int MAX_LINES_IN_A_CELL = 100;
    private static final Pattern ANY_NUMBER = Pattern.compile("(^|[\\s,;\"])\\d+([\\s,;\".]|$)");
    private static final char BLANK = ' ';
    private static final Pattern VALUE = Pattern.compile("(?i)[-+\\u2212]?(\\.?\\d.*|nan|inf|infinity|n/?a|Err:\\d+)");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("\"?[-+]?\\d+(,\\d+([eE][-+]?\\d+)?)?\"?");

    private final Input input;
    private final TextScanner text;
    private final Announcements comments;
    private final boolean ofEntries;
    private @Nullable TitledColumns picked;
    private List<String> titles = List.of();
    private String titleLine = "";
    private int titleLines;
    private double[] row = {};
    private boolean mayBeDecimalCommas = true;
    private boolean hasCommas;
    private boolean indexed;
    private long emptyRow;

    /** @param ofEntries whether titles may pick a row, a column and a value from among columns of text */
    NumberTable(Input input, TextScanner text, Announcements comments, boolean ofEntries) {
        this.comments = comments;
        this.ofEntries = ofEntries;
        this.input = input;
        this.text = text;
    }

    static double[][] readColumns(Input input, TextScanner text, Announcements comments) throws IOException {
        NumberTable table = new NumberTable(input, text, comments, false);
        DoubleStream.Builder values = DoubleStream.builder();
        while (table.next()) {
            if (table.emptyRow > 0) {
                throw input.error(table.emptyRow, "the row is empty, but more numbers follow");
            }
            for (double value : table.row) {
                values.add(value);
            }
        }
        int width = table.row.length;
        double[] all = values.build().toArray();
        comments.checkTable(all.length / width, width);
        double[][] columns = new double[width][all.length / width];
        for (int k = 0; k < all.length; k++) {
            columns[k % width][k / width] = all[k];
        }
        return columns;
    }

    /** Moves to the next row of numbers, of which there must be one at least. False after the last. */
    boolean next() throws IOException {
        do {
            if (text.hasToken() && text.atComment()) {
                comments.hear(text.line(), text.lookAhead().lines().findFirst().orElse(""));
            } else if (text.hasToken() && takeLine(text.restOfLine(MAX_LINE))) {
                return true;
            }
        } while (text.nextLine());
        String further = picked == null ? null : picked.furtherNumbers();
        if (further != null) {
            throw input.error("beside the row, the column and the value it has numbers under "
                    + TextScanner.quote(further) + "; take that column out");
        }
        if (row.length == 0) {
            throw input.error("there are no numbers in it");
        }
        if (hasCommas && mayBeDecimalCommas) {
            throw input.error("its commas could be decimal marks or could separate two columns; write decimals with a"
                    + " point, or separate the columns by spaces");
        }
        return false;
    }

    /** The current row. The array is used again for the next. */
    double[] row() {
        return row;
    }

    /** The cells of the last line of titles, without that over an index. None if they have picked the cells. */
    List<String> titles() {
        if (picked != null) {
            return List.of();
        }
        return indexed ? titles.subList(1, titles.size()) : titles;
    }

    private boolean takeLine(String line) throws IOException {
        if (ofEntries
                && row.length == 0
                && !titles.isEmpty()
                && ANY_NUMBER.matcher(line).find()) {
            picked = TitledColumns.find(titleLine, line);
        }
        return picked == null ? take(withoutComment(line)) : takePicked(picked, line);
    }

    private boolean takePicked(TitledColumns columns, String start) throws IOException {
        String line = start;
        for (int more = 0; columns.goesOn(line); more++) {
            if (more == MAX_LINES_IN_A_CELL || !text.nextLine()) {
                throw text.error("a quote is never closed");
            }
            line += " " + text.restOfLine(MAX_LINE / MAX_LINES_IN_A_CELL);
        }
        List<String> cells;
        try {
            cells = columns.pick(line);
        } catch (IllegalArgumentException e) {
            throw text.error(Objects.toString(e.getMessage()));
        }
        row = row.length == 0 ? new double[cells.size()] : row;
        for (int k = 0; k < cells.size(); k++) {
            if (cells.get(k).isEmpty()) {
                throw text.error("the " + List.of("row", "column", "value").get(k) + " is missing");
            }
            row[k] = parse(cells.get(k), k, columns.separator);
        }
        return !cells.isEmpty();
    }

    private static String withoutComment(String line) {
        for (int at = 1; at < line.length(); at++) {
            if ((line.charAt(at) == '#' || line.charAt(at) == '%')
                    && isBlank(line.charAt(at - 1))
                    && !TextScanner.startsWithSheetError(line.substring(at, Math.min(line.length(), at + 32)))) {
                return line.substring(0, at);
            }
        }
        return line;
    }

    private boolean take(String line) throws IOException {
        char separator = separatorOf(line);
        List<String> cells = split(line, separator);
        if (cells.isEmpty()) {
            emptyRow = row.length > 0 && separator != BLANK && emptyRow == 0 ? text.line() : emptyRow;
            return false;
        }
        if (row.length == 0 && isTitle(cells) && ++titleLines <= MAX_TITLE_LINES) {
            indexed = cells.size() > 1 && cells.getFirst().isEmpty();
            titles = cells;
            titleLine = line;
            return false;
        }
        List<String> numbers = indexed ? cells.subList(1, cells.size()) : cells;
        if (row.length == 0) {
            checkTitled(line, separator == BLANK ? '\t' : separator);
            row = new double[numbers.size()];
        }
        if (numbers.size() != row.length || numbers.isEmpty()) {
            throw text.error("there are " + numbers.size() + " values, but the lines before have " + row.length);
        }
        hasCommas |= separator == ',';
        mayBeDecimalCommas = mayBeDecimalCommas && isDecimalComma(line.strip());
        for (int k = 0; k < row.length; k++) {
            row[k] = parse(numbers.get(k), k, separator);
        }
        return true;
    }

    private static char separatorOf(String line) {
        return line.indexOf(';') >= 0 ? ';' : line.indexOf(',') >= 0 ? ',' : BLANK;
    }

    private double parse(String cell, int column, char separator) throws IOException {
        if (cell.isEmpty()) {
            throw text.error("column " + (column + 1) + " is empty");
        }
        boolean decimalComma = separator == ';' && cell.indexOf(',') >= 0 && isDecimalComma(cell);
        return text.parse(decimalComma ? cell.replace(',', '.') : cell, "a value");
    }

    /** Looks in the first row of numbers for a column that has a title and nothing under it. */
    private void checkTitled(String line, char separator) throws IOException {
        List<String> names = split(titleLine, separator);
        List<String> cells = split(line, separator);
        long places = line.chars().filter(next -> next == separator).count() + 1;
        if (names.size() <= cells.stream().filter(cell -> !cell.isEmpty()).count() || names.size() < 2) {
            return;
        }
        for (int k = 0; k < names.size() && places >= names.size(); k++) {
            if (!names.get(k).isEmpty() && (k >= cells.size() || cells.get(k).isEmpty())) {
                throw text.error("column " + (k + 1) + ", " + TextScanner.quote(names.get(k))
                        + ", is empty; fill it, or take it out");
            }
        }
        if (places > 1 && places < names.size()) {
            input.note("it has " + names.size() + " titles, but only " + cells.size() + " columns of numbers");
        }
    }

    private static boolean isDecimalComma(String cell) {
        return DECIMAL_COMMA.matcher(cell).matches();
    }

    /** A title has no number in it, except that pandas numbers its columns from 0, after an empty cell. */
    private static boolean isTitle(List<String> cells) {
        boolean numbered = cells.getFirst().isEmpty()
                && IntStream.range(1, cells.size()).allMatch(k -> cells.get(k).equals(Integer.toString(k - 1)));
        return numbered
                || cells.stream()
                        .noneMatch(cell -> VALUE.matcher(cell).matches() || TextScanner.startsWithSheetError(cell));
    }

    /** The cells without padding and quotes, up to the last that holds anything. Blanks in a row separate once. */
    private static List<String> split(String line, char separator) {
        List<String> cells = new ArrayList<>();
        for (int from = 0, to = 0; to <= line.length(); to++) {
            if (to == line.length() || (separator == BLANK ? isBlank(line.charAt(to)) : line.charAt(to) == separator)) {
                if (separator != BLANK || to > from) {
                    cells.add(unpadded(line, from, to));
                }
                from = to + 1;
            }
        }
        while (!cells.isEmpty() && cells.getLast().isEmpty()) {
            cells.removeLast();
        }
        return cells;
    }

    private static String unpadded(String line, int from, int to) {
        int start = from;
        int end = to;
        while (start < end && (isBlank(line.charAt(start)) || line.charAt(start) == '"')) {
            start++;
        }
        while (end > start && (isBlank(line.charAt(end - 1)) || line.charAt(end - 1) == '"')) {
            end--;
        }
        return line.substring(start, end);
    }

    /** A no-break space and DOS's end mark count as blanks. */
    private static boolean isBlank(char next) {
        return next == ' ' || (next >= '\t' && next <= '\r') || next == 0x1a || next == 0xa0;
    }
}
