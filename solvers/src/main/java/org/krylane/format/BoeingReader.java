package org.krylane.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.storage.Triplets;

/** Harwell-Boeing and Rutherford-Boeing files of assembled matrices. */
final class BoeingReader {
    /** The third line starts with the type, and the fourth with the pointers' format. */
    private static final Pattern HEADER = Pattern.compile(
            "(?i)[^\\r\\n]{0,200}\\R[ \\t\\d]{2,200}\\R[ \\t]*[RCPIQ][SUHZR][AE][ \\t][ \\t\\d]*\\R[ \\t]*\\(");

    private static final Pattern DESCRIPTOR = Pattern.compile("\\((?:[^()]|\\([^()]{0,20}\\)){0,40}\\)");

    private final Input input;
    private final TextScanner text;
    private final Parts<CheckedMatrix> matrix;
    private final int parts;
    private final List<String> formats;
    private String rhsHeader = "";

    BoeingReader(Input input, TextScanner text) throws IOException {
        this.input = input;
        this.text = text;
        text.nextLine();
        String[] cards = text.restOfLine(400).strip().split("\\s+", -1);
        text.nextLine();
        String type = text.word("the type").toUpperCase(Locale.ROOT);
        if (type.charAt(2) == 'E') {
            throw text.error("the matrix is a list of elements; assemble it first");
        }
        parts = type.charAt(0) == 'C' ? 2 : 1;
        if (parts == 2) {
            input.admitComplex(text::error);
        }
        long rows = text.integer("the number of rows");
        long columns = text.integer("the number of columns");
        long count = text.integer("the number of entries");
        Limits.check(input, rows, columns, count);
        text.nextLine();
        formats = DESCRIPTOR
                .matcher(text.restOfLine(400))
                .results()
                .map(MatchResult::group)
                .toList();
        boolean pattern = type.charAt(0) == 'P' || type.charAt(0) == 'Q';
        FortranFormat pointers = format(0);
        FortranFormat indices = format(1);
        FortranFormat reals = pattern ? indices : format(2);
        if (cards.length > 4 && !cards[4].matches("0+") && text.nextLine()) {
            rhsHeader = text.restOfLine(400).strip();
        }
        Compressed compressed = new Compressed(
                pointers.read(text, columns + 1, "column pointers"), indices.read(text, count, "row indices"), 1);
        double[] numbers = pattern ? new double[0] : reals.read(text, parts * count, "values");
        Parts<Triplets> entries = Parts.split(numbers, parts).map(values -> {
            Triplets part = new Triplets((int) rows, (int) columns);
            compressed.forEach(input, columns, (j, i, k) -> part.add(i, j, pattern ? 1 : values[k]));
            return part;
        });
        Symmetry symmetry = switch (type.charAt(1)) {
            case 'S' -> Symmetry.SYMMETRIC;
            case 'H' -> Symmetry.HERMITIAN;
            case 'Z' -> Symmetry.SKEW;
            default -> Symmetry.GENERAL;
        };
        matrix = symmetry.complete(entries);
    }

    static boolean recognises(TextScanner text) {
        return HEADER.matcher(text.lookAhead()).lookingAt();
    }

    private FortranFormat format(int place) throws IOException {
        if (place >= formats.size()) {
            throw text.error("the header has " + formats.size() + " Fortran formats, but needs " + (place + 1));
        }
        return FortranFormat.parse(text, formats.get(place));
    }

    Parts<CheckedMatrix> matrix() {
        return matrix;
    }

    /** The right-hand sides that follow the matrix in a Harwell-Boeing file. */
    Parts<double[][]> columns() throws IOException {
        int rows = matrix.real().rows();
        Matcher header = Pattern.compile("(?i)F[A-Z ]*?\\s(\\d{1,6})(\\s.*)?").matcher(rhsHeader);
        if (!header.matches() || rows == 0) {
            throw input.error("it holds a matrix, with no right-hand sides in full storage");
        }
        int count = Integer.parseInt(header.group(1));
        double[] numbers =
                format(formats.size() - 1).read(text, (long) parts * count * rows, "values of the right-hand sides");
        return Parts.split(numbers, parts)
                .map(all -> IntStream.range(0, count)
                        .mapToObj(k -> Arrays.copyOfRange(all, k * rows, (k + 1) * rows))
                        .toArray(double[][]::new));
    }
}
