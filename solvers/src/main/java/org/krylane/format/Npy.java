package org.krylane.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of a NumPy array file, versions 1 to 3.
 *
 * @param type as NumPy writes it, such as {@code <f8}
 * @param fortran whether the first index is the fastest
 */
public record Npy(String type, boolean fortran, long[] shape) {
    private static final int MAX_HEADER = 1 << 16;
    private static final Pattern TYPE =
            Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([A-Za-z])(\\d{0,3})[^'\"]*['\"]");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]{0,200})\\)");

    public static boolean recognises(Input input) throws IOException {
        return input.startsWith(0x93, 'N', 'U', 'M', 'P', 'Y');
    }

    /** Reads up to the first value. */
    public static Npy readHeader(Input input) throws IOException {
        byte[] start = input.peek(12);
        if (!recognises(input) || start.length < 12 || start[6] < 1 || start[6] > 3) {
            throw input.error("expected a NumPy array of format version 1, 2 or 3");
        }
        ByteBuffer lengths = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
        int length = start[6] == 1 ? lengths.getChar(8) : lengths.getInt(8);
        input.stream().skipNBytes(start[6] == 1 ? 10 : 12);
        String header = new String(input.stream().readNBytes(Math.clamp(length, 0, MAX_HEADER)), ISO_8859_1);
        Matcher type = TYPE.matcher(header);
        Matcher order = ORDER.matcher(header);
        Matcher shape = SHAPE.matcher(header);
        if (header.length() != length || !type.find() || !order.find() || !shape.find()) {
            throw input.error("the NumPy header is damaged, or describes records and not plain numbers");
        }
        List<String> sizes = Pattern.compile("\\d+")
                .matcher(shape.group(1))
                .results()
                .map(MatchResult::group)
                .toList();
        double count = sizes.stream()
                .mapToDouble(Double::parseDouble)
                .map(size -> Math.max(1, size))
                .reduce(1, (a, b) -> a * b);
        if (count > Limits.MAX_COUNT) {
            throw input.error("the shape " + sizes + " is past the limit of " + Limits.MAX_COUNT + " values");
        }
        String mark = type.group(1).equals(">") ? ">" : "<";
        return new Npy(
                mark + type.group(2) + type.group(3),
                order.group(1).equals("True"),
                sizes.stream()
                        .mapToLong(size -> (long) Double.parseDouble(size))
                        .toArray());
    }

    public long count() {
        return Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    }

    public Element element(Input input) throws IOException {
        if (!type.matches(".(b1|[iu][1248]|f[248])")) {
            throw input.error("the NumPy type " + type + " is none of bool, integer and float of up to 64 bits");
        }
        return new Element(
                type.charAt(1),
                type.charAt(2) - '0',
                type.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    /** Reads values that may be complex, and returns them with the last index fastest. */
    Parts<double[]> readParts(Input input) throws IOException {
        if (type.charAt(1) != 'c') {
            return Parts.ofReal(readValues(input));
        }
        input.admitComplex(input::error);
        if (!type.matches(".c(8|16)")) {
            throw input.error("the NumPy type " + type + " is neither complex64 nor complex128");
        }
        Npy pairs = new Npy(type.charAt(0) + (type.endsWith("8") ? "f4" : "f8"), false, new long[] {count(), 2});
        return Parts.split(pairs.readValues(input), 2).map(this::inRowOrder);
    }

    /** The same for real values. */
    public double[] readValues(Input input) throws IOException {
        double[] stored = element(input).readAll(input, count(), "values");
        input.expectEnd(count() + " values");
        return inRowOrder(stored);
    }

    private double[] inRowOrder(double[] stored) {
        if (!fortran || shape.length < 2) {
            return stored;
        }
        double[] values = new double[stored.length];
        for (int k = 0; k < stored.length; k++) {
            long place = 0;
            long rest = k;
            for (long size : shape) {
                place = place * size + rest % size;
                rest /= size;
            }
            values[(int) place] = stored[k];
        }
        return values;
    }

    /** The columns of an array of up to two dimensions. */
    static Parts<double[][]> readColumns(Input input) throws IOException {
        Npy header = readHeader(input);
        if (header.shape.length > 2 || header.count() == 0) {
            throw input.error(
                    "expected vectors or a matrix, but the array has the shape " + Arrays.toString(header.shape));
        }
        int width = header.shape.length == 2 ? (int) header.shape[1] : 1;
        return header.readParts(input).map(values -> columnsOf(values, width));
    }

    private static double[][] columnsOf(double[] values, int width) {
        double[][] columns = new double[width][values.length / width];
        for (int k = 0; k < values.length; k++) {
            columns[k % width][k / width] = values[k];
        }
        return columns;
    }
}
