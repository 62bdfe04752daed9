package org.krylane.format;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.format.MatFile.Variable;
import org.krylane.kernels.matrix.Groups;

/**
 * The numeric variables in Octave's default format. Each has comment lines with its name, type and size, and then its
 * values. A struct or a cell array is followed by the variables in it.
 */
final class OctaveText {
    private static final Pattern START =
            Pattern.compile("(?:(?:[#%].*|\\s*)\\R){0,20}?\\s*[#%] *name:.*\\R\\s*[#%] *type:");
    private static final Pattern KEY = Pattern.compile("[#%] *(\\w+): *(.*)");
    private static final Pattern NUMERIC =
            Pattern.compile("(sparse |u?int\\d+ |float )?(complex |bool )?(diagonal )?matrix"
                    + "|(u?int\\d+ |float )?(complex )?scalar|bool");
    private static final int MAX_DEPTH = 64;
    private static final int MAX_LINE = 1 << 26;

    private final Input input;
    private final TextScanner text;
    private final List<Variable> variables = new ArrayList<>();

    /** The entries of all ranges so far. */
    private long inRanges;

    OctaveText(Input input, TextScanner text) {
        this.input = input;
        this.text = text;
    }

    static boolean recognises(TextScanner text) {
        return START.matcher(text.lookAhead()).lookingAt();
    }

    List<Variable> read() throws IOException {
        while (seekName()) {
            variable("", 0);
        }
        return variables;
    }

    /** Moves to the next line that has anything on it. */
    private boolean seekLine() throws IOException {
        while (!text.hasToken()) {
            if (!text.nextLine()) {
                return false;
            }
        }
        return true;
    }

    private Matcher key() {
        return KEY.matcher(text.lookAhead().lines().findFirst().orElse(""));
    }

    private boolean isAt(String name) throws IOException {
        if (!seekLine()) {
            return false;
        }
        Matcher key = key();
        return key.matches() && key.group(1).equals(name);
    }

    /** Passes other comments. Numbers here are more than the last variable has announced. */
    private boolean seekName() throws IOException {
        while (seekLine() && !isAt("name")) {
            if (!text.atComment()) {
                throw text.error("there are more values than the variable's size announces");
            }
            text.restOfLine(MAX_LINE);
        }
        return seekLine();
    }

    /** The value on the next line, which must have this key. */
    private String value(String name) throws IOException {
        if (!isAt(name)) {
            throw text.error("expected the line '# " + name + ":' of a variable in Octave's format");
        }
        return text.restOfLine(MAX_LINE).split(":", 2)[1].strip();
    }

    private int count(String name) throws IOException {
        return checked(text.parse(value(name), "the " + name), "the " + name);
    }

    private int checked(double count, String what) throws IOException {
        if (count != Math.rint(count) || count < 0 || count > Limits.MAX_COUNT) {
            throw text.error(what + " must be a whole number from 0 to " + Limits.MAX_COUNT + ", not " + count);
        }
        return (int) count;
    }

    /** Reads one. It is kept unless the prefix of its name is null. */
    private void variable(@Nullable String prefix, int depth) throws IOException {
        String name = value("name");
        String type = value("type").replaceFirst("^global ", "");
        if (depth > MAX_DEPTH || variables.size() > MatFile.MAX_VARIABLES) {
            throw text.error("the limit is " + MatFile.MAX_VARIABLES + " variables, nested " + MAX_DEPTH + " deep");
        }
        Variable found = numbers(prefix + name, type);
        if (found != null && prefix != null) {
            variables.add(found);
        }
        long members = found != null ? 0 : skipToMembers(type);
        for (long k = 0; k < members; k++) {
            variable(prefix != null && type.equals("scalar struct") ? prefix + name + "." : null, depth + 1);
        }
    }

    /** Passes what a variable that is no array of numbers has of its own, and returns how many variables it holds. */
    private long skipToMembers(String type) throws IOException {
        if (type.equals("cell")) {
            return shape().entries();
        }
        if (type.endsWith("string") && isAt("elements")) {
            for (int rows = count("elements"); rows > 0; rows--) {
                skipCharacters(count("length"));
            }
            return 0;
        }
        while (seekLine() && !isAt("name")) {
            if (isAt("length")) {
                return count("length");
            }
            text.restOfLine(MAX_LINE);
        }
        return 0;
    }

    /** A string may span lines, and those may look like anything. */
    private void skipCharacters(long length) throws IOException {
        for (long left = length; left > 0 && text.nextLine(); left--) {
            left -= text.restOfLine(MAX_LINE).getBytes(StandardCharsets.UTF_8).length;
        }
    }

    /** @param byColumns whether the values come column after column, and not row after row */
    private record Shape(int rows, int columns, long entries, boolean byColumns) {}

    private Shape shape() throws IOException {
        if (!isAt("ndims")) {
            int rows = count("rows");
            int columns = count("columns");
            return new Shape(rows, columns, checked((double) rows * columns, "the number of entries"), false);
        }
        int[] sizes = {1, 1};
        int entries = 1;
        for (int axis = 0, axes = count("ndims"); axis < axes; axis++) {
            int size = index("a size");
            sizes[Math.min(axis, 1)] = axis < 2 ? size : sizes[1];
            entries = checked((double) entries * size, "the number of entries");
        }
        return new Shape(sizes[0], sizes[1], entries, true);
    }

    /** Null if the type is no array of numbers with two dimensions. The rest of such a variable is still to skip. */
    private @Nullable Variable numbers(String name, String type) throws IOException {
        if (type.equals("permutation matrix")) {
            return permutation(name);
        }
        if (type.matches("(double_)?range")) {
            return range(name);
        }
        if (!NUMERIC.matcher(type).matches()) {
            return null;
        }
        int parts = type.contains("complex") ? 2 : 1;
        if (type.startsWith("sparse")) {
            return sparse(name, parts);
        }
        Shape shape = type.endsWith("matrix") ? shape() : new Shape(1, 1, 1, true);
        if (type.contains("diagonal")) {
            double[] values = values(Math.min(shape.rows, shape.columns), parts);
            int[] places = IntStream.range(0, values.length / parts).toArray();
            return compressed(name, shape.rows, shape.columns, places, places, Parts.split(values, parts));
        }
        if (shape.entries != (long) shape.rows * shape.columns) {
            return null;
        }
        Limits.check(input, shape.rows, shape.columns, shape.entries);
        Parts<double[]> values = Parts.split(values(shape.entries, parts), parts);
        return new Variable(
                name,
                shape.rows,
                shape.columns,
                null,
                shape.byColumns
                        ? values
                        : values.map(byRows -> IntStream.range(0, byRows.length)
                                .mapToDouble(k -> byRows[k % shape.rows * shape.columns + k / shape.rows])
                                .toArray()));
    }

    private Variable sparse(String name, int parts) throws IOException {
        int entries = count("nnz");
        int rows = count("rows");
        int columns = count("columns");
        IntStream.Builder rowList = IntStream.builder();
        IntStream.Builder columnList = IntStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        for (int k = 0; k < entries; k++) {
            rowList.add(place("the row", rows));
            columnList.add(place("the column", columns));
            addValue(parts, values);
        }
        return compressed(
                name,
                rows,
                columns,
                rowList.build().toArray(),
                columnList.build().toArray(),
                Parts.split(values.build().toArray(), parts));
    }

    /** Each column, or each row, lists where its one is. */
    private Variable permutation(String name) throws IOException {
        int size = count("size");
        boolean byColumns = value("orient").equals("c");
        IntStream.Builder list = IntStream.builder();
        for (int k = 0; k < size; k++) {
            list.add(place("an index", size));
        }
        int[] listed = list.build().toArray();
        int[] own = IntStream.range(0, size).toArray();
        double[] ones = DoubleStream.generate(() -> 1).limit(size).toArray();
        return compressed(name, size, size, byColumns ? listed : own, byColumns ? own : listed, Parts.ofReal(ones));
    }

    /** A row from its base, limit and increment. Null if it is endless, or too long for so few bytes. */
    private @Nullable Variable range(String name) throws IOException {
        if (seekLine() && text.atComment()) {
            text.restOfLine(MAX_LINE);
        }
        double[] given = values(3, 1);
        double steps = (given[1] - given[0]) / given[2];
        double count = Math.max(0, Math.floor(steps + 4 * Math.ulp(steps)) + 1);
        if (!Double.isFinite(count) || Limits.objection(1, (long) count + inRanges, 0) != null) {
            return null;
        }
        inRanges += (long) count;
        double[] values = IntStream.range(0, (int) count)
                .mapToDouble(k -> given[0] + k * given[2])
                .toArray();
        return new Variable(name, 1, values.length, null, Parts.ofReal(values));
    }

    private Variable compressed(String name, int rows, int columns, int[] row, int[] column, Parts<double[]> values)
            throws IOException {
        Limits.check(input, rows, columns, row.length);
        Groups byColumn = Groups.of(column, columns);
        int[] order = byColumn.members();
        return new Variable(
                name,
                rows,
                columns,
                new Compressed(
                        Arrays.stream(byColumn.start()).asDoubleStream().toArray(),
                        Arrays.stream(order).mapToDouble(k -> row[k]).toArray(),
                        0),
                values.map(
                        part -> Arrays.stream(order).mapToDouble(k -> part[k]).toArray()));
    }

    private double[] values(long count, int parts) throws IOException {
        DoubleStream.Builder values = DoubleStream.builder();
        for (long k = 0; k < count; k++) {
            addValue(parts, values);
        }
        return values.build().toArray();
    }

    /** A complex one is a pair in brackets. One that is not finite is refused only if its variable is chosen. */
    private void addValue(int parts, DoubleStream.Builder values) throws IOException {
        String word = word("a value");
        boolean pair = parts == 2 && word.startsWith("(") && word.endsWith(")") && word.contains(",");
        String[] numbers = pair ? word.substring(1, word.length() - 1).split(",", 2) : new String[] {word, "0"};
        for (int part = 0; part < parts; part++) {
            String number = numbers[part];
            values.add(
                    switch (number) {
                        case "Inf" -> Double.POSITIVE_INFINITY;
                        case "-Inf" -> Double.NEGATIVE_INFINITY;
                        case "NaN", "NA" -> Double.NaN;
                        default -> text.parse(number, "a value");
                    });
        }
    }

    private int index(String what) throws IOException {
        return checked(text.parse(word(what), what), what);
    }

    /** An index that counts from 1 in the file, from 0. */
    private int place(String what, int size) throws IOException {
        int index = index(what);
        if (index < 1 || index > size) {
            throw text.error(what + " is " + index + ", but it must be from 1 to " + size);
        }
        return index - 1;
    }

    private String word(String what) throws IOException {
        if (!seekLine() || text.atComment()) {
            throw text.error("the variable ends before the values that its size announces");
        }
        return text.word(what);
    }
}
