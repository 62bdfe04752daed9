package org.krylane.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The row, the column and the value in a table whose titles name them among columns of text. Such text may be quoted,
 * and may then hold anything.
 */
final class TitledColumns {
    static final Pattern ROW = Pattern.compile("(?i)i|r|rows?(.?(index|idx|ind|id))?");
    static final Pattern COLUMN = Pattern.compile("(?i)j|c|col(umn)?s?(.?(index|idx|ind|id))?");
    private static final Pattern VALUE = Pattern.compile("(?i)v|x|val(ue)?s?|data");
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\.?\\d[\\d.,]*([eEdD][-+]?\\d+)?");

    final char separator;
    private final List<String> titles;
    private final int[] places;

    /** The other titled columns that have held a number, and those that have held text. */
    private final BitSet numbers = new BitSet();

    private final BitSet texts = new BitSet();

    private TitledColumns(char separator, List<String> titles, int[] places) {
        this.separator = separator;
        this.titles = titles;
        this.places = places;
    }

    /** Null unless there are over three titles, and they and the first line tell which three are wanted. */
    static @Nullable TitledColumns find(String titleLine, String firstLine) {
        char separator = ";,\t "
                .charAt(IntStream.range(0, 3)
                        .filter(k -> titleLine.indexOf(";,\t".charAt(k)) >= 0)
                        .findFirst()
                        .orElse(3));
        List<String> titles = split(titleLine, separator);
        List<String> cells = split(firstLine, separator);
        if (titleLine.startsWith("\"") && cells.size() == titles.size() + 1) {
            titles.addFirst(""); // R puts no title over its row names
        }
        int row = only(titles, k -> ROW.matcher(titles.get(k)).matches());
        int column = only(titles, k -> COLUMN.matcher(titles.get(k)).matches());
        int named = only(titles, k -> VALUE.matcher(titles.get(k)).matches());
        int value = named >= 0
                ? named
                : only(
                        titles,
                        k -> k != row
                                && k != column
                                && k < cells.size()
                                && NUMBER.matcher(cells.get(k)).matches());
        boolean others = titles.stream().filter(title -> !title.isEmpty()).count() > 3;
        return others && row >= 0 && column >= 0 && value >= 0
                ? new TitledColumns(separator, titles, new int[] {row, column, value})
                : null;
    }

    /** The one titled column that passes a test, or -1. */
    private static int only(List<String> titles, IntPredicate test) {
        int[] found = IntStream.range(0, titles.size())
                .filter(k -> !titles.get(k).isEmpty())
                .filter(test)
                .toArray();
        return found.length == 1 ? found[0] : -1;
    }

    /** Whether a line ends inside a quoted cell. */
    boolean goesOn(String line) {
        return cut(line, separator, new ArrayList<>());
    }

    /** The three cells of a line, or none if it is empty. */
    List<String> pick(String line) {
        List<String> cells = split(line, separator);
        if (cells.stream().allMatch(String::isEmpty)) {
            return List.of();
        }
        for (int k = 0; k < cells.size(); k++) {
            if (k >= titles.size() && !cells.get(k).isEmpty()) {
                throw new IllegalArgumentException(
                        "there are " + cells.size() + " cells under " + titles.size() + " titles; put text in quotes");
            }
            if (!cells.get(k).isEmpty()) {
                (NUMBER.matcher(cells.get(k)).matches() ? numbers : texts).set(k);
            }
        }
        return Arrays.stream(places)
                .mapToObj(k -> k < cells.size() ? cells.get(k) : "")
                .toList();
    }

    /** The title of a further column that holds only numbers, which could be imaginary parts, or null. */
    @Nullable
    String furtherNumbers() {
        return numbers.stream()
                .filter(k -> !texts.get(k)
                        && !titles.get(k).isEmpty()
                        && Arrays.stream(places).noneMatch(place -> place == k))
                .mapToObj(titles::get)
                .findFirst()
                .orElse(null);
    }

    private static List<String> split(String line, char separator) {
        List<String> cells = new ArrayList<>();
        cut(line, separator, cells);
        return cells;
    }

    /** A quote counts at the start of a cell, and again only in such a cell. Says whether one is left open. */
    private static boolean cut(String line, char separator, List<String> cells) {
        StringBuilder cell = new StringBuilder();
        boolean open = false;
        boolean quoted = false;
        for (int at = 0; at < line.length(); at++) {
            char next = line.charAt(at);
            if (next == '"' && (quoted || cell.toString().isBlank())) {
                open = !open;
                quoted = true;
            } else if (next != separator || open) {
                cell.append(next == '\u00a0' ? ' ' : next);
            } else if (separator != ' ' || quoted || !cell.isEmpty()) {
                cells.add(cell.toString().strip());
                cell.setLength(0);
                quoted = false;
            }
        }
        if (quoted || !cell.isEmpty()) {
            cells.add(cell.toString().strip());
        }
        return open;
    }
}
