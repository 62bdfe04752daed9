package org.krylane.format;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.ranks.Span;
import org.krylane.storage.Triplets;

/** Matrix Market (Boisvert, Pozo and Remington, 1996): coordinate and array files of any field. */
final class MatrixMarketReader {
    /** The shortest entry of a coordinate file is "1 1" and its line end; that of an array file has one digit. */
    private static final int SHORTEST_ENTRY = 4;

    private final Input input;
    private final TextScanner text;
    private final boolean array;
    private final boolean pattern;
    private final boolean complex;
    private final Symmetry symmetry;
    private final int rows;
    private final int columns;
    private final int count;

    /** Reads the header. The scanner stands just after the banner's first word. */
    MatrixMarketReader(Input input, TextScanner text) throws IOException {
        this.input = input;
        this.text = text;
        boolean vector = bannerWord("object", "matrix", "vector").equals("vector");
        array = bannerWord("format", "coordinate", "array").equals("array");
        String field = field();
        complex = field.equals("complex");
        if (complex) {
            input.admitComplex(text::error);
        }
        pattern = field.equals("pattern");
        if (pattern && array) {
            throw text.error("an array file cannot have the field pattern");
        }
        symmetry = switch (bannerWord("symmetry", "general", "symmetric", "skew-symmetric", "hermitian")) {
            case "general" -> Symmetry.GENERAL;
            case "skew-symmetric" -> Symmetry.SKEW;
            case "hermitian" -> Symmetry.HERMITIAN;
            default -> Symmetry.SYMMETRIC;
        };
        if (vector && !array) {
            throw text.error("a vector must have the format array; write a sparse one as a matrix of one column");
        }
        if (!text.nextLine() || !text.seekToken()) {
            throw text.error("the file ends before its size line");
        }
        long rowCount = text.integer("the number of rows");
        long columnCount = vector && !text.hasToken() ? 1 : text.integer("the number of columns");
        long entries = array ? arrayEntries(rowCount, columnCount) : text.integer("the number of entries");
        text.expectLineEnd(array ? "rows and columns" : "rows, columns and entries");
        checkSize(rowCount, columnCount, entries);
        rows = (int) rowCount;
        columns = (int) columnCount;
        count = (int) entries;
    }

    /** Whether a word is the first of a banner. */
    static boolean isBanner(String word) {
        return word.equalsIgnoreCase("%%MatrixMarket") || word.equalsIgnoreCase("%MatrixMarket");
    }

    /** Some programs leave the field out. */
    private String field() throws IOException {
        if (text.hasToken() && text.lookAhead().matches("(?is)(general|symmetric|skew-symmetric)\\s.*")) {
            input.note("its banner names no field, so the values are read as real");
            return "real";
        }
        return bannerWord("field", "real", "double", "integer", "unsigned-integer", "pattern", "complex");
    }

    private String bannerWord(String what, String... allowed) throws IOException {
        String word = text.word("the banner's " + what);
        if (!List.of(allowed).contains(word.toLowerCase(Locale.ROOT))) {
            throw text.error("the banner's " + what + " is " + TextScanner.quote(word) + ", but it must be one of "
                    + String.join(", ", allowed));
        }
        return word.toLowerCase(Locale.ROOT);
    }

    private long arrayEntries(long rowCount, long columnCount) {
        double all = (double) Math.max(0, rowCount) * Math.max(0, columnCount);
        return (long)
                (symmetry == Symmetry.GENERAL ? all : (all + (symmetry == Symmetry.SKEW ? -1 : 1) * rowCount) / 2);
    }

    private void checkSize(long rowCount, long columnCount, long entries) throws IOException {
        String objection = Limits.objection(rowCount, columnCount, entries);
        if (objection != null) {
            throw text.error(objection);
        }
        if (symmetry != Symmetry.GENERAL && rowCount != columnCount) {
            throw text.error("a matrix with a symmetry must be square, but this is " + rowCount + " x " + columnCount);
        }
        if (entries * (array ? 2 : SHORTEST_ENTRY) > input.mostBytes()) {
            throw text.error(entries + " entries are announced, more than the file can hold");
        }
    }

    /** The matrix. An array file's zeros are stored only if {@code keepZeros}. */
    Parts<CheckedMatrix> read(boolean keepZeros, LongFunction<Span> wanted) throws IOException {
        Span kept = wanted.apply(rows);
        Parts<Triplets> entries = new Parts<>(room(kept), complex ? room(kept) : null);
        if (array) {
            readArray(entries, keepZeros);
        } else {
            int[] indices = new int[2];
            for (int k = 0; k < count; k++) {
                readEntry(entries, k, indices);
            }
        }
        if (text.seekToken()) {
            throw text.error("there is more than the " + count + " entries that the size line announces");
        }
        return symmetry.complete(entries);
    }

    private Triplets room(Span kept) {
        Triplets entries = new Triplets(rows, columns);
        entries.keepOnly(kept, symmetry != Symmetry.GENERAL);
        entries.reserve((int) (Math.min(count, input.knownBytes() / 16) * kept.length() / Math.max(1, rows)));
        return entries;
    }

    private double readImaginaryPart() throws IOException {
        return complex ? text.real("the imaginary part") : 0;
    }

    private static void add(Parts<Triplets> entries, int i, int j, double value, double imaginary) {
        entries.real().add(i, j, value);
        if (entries.imaginary() != null) {
            entries.imaginary().add(i, j, imaginary);
        }
    }

    private void readArray(Parts<Triplets> entries, boolean keepZeros) throws IOException {
        int k = 0;
        for (int j = 0; j < columns; j++) {
            int first = symmetry == Symmetry.GENERAL ? 0 : symmetry == Symmetry.SKEW ? j + 1 : j;
            for (int i = first; i < rows; i++) {
                seekEntry(k++);
                double value = text.real("the value");
                double imaginary = readImaginaryPart();
                if (columns > 1 && rows > 1) {
                    text.expectLineEnd("one value, column by column"); // rows on lines would be read transposed
                }
                if (value != 0 || imaginary != 0 || keepZeros) {
                    add(entries, i, j, value, imaginary);
                }
            }
        }
    }

    private void seekEntry(int done) throws IOException {
        if (!text.seekToken()) {
            throw text.error("the file ends after " + done + " of its " + count + " entries");
        }
    }

    private void readEntry(Parts<Triplets> entries, int done, int[] indices) throws IOException {
        double value = pattern || complex ? Double.NaN : text.plainEntry(indices);
        if (Double.isNaN(value)) {
            seekEntry(done);
            readAnyEntry(entries);
        } else {
            entries.real().add(index("the row", indices[0], rows), index("the column", indices[1], columns), value);
        }
    }

    private void readAnyEntry(Parts<Triplets> entries) throws IOException {
        int i = index("the row", text.integer("the row"), rows);
        int j = index("the column", text.integer("the column"), columns);
        double value = pattern ? 1 : text.real("the value");
        double imaginary = readImaginaryPart();
        text.expectLineEnd(pattern ? "a row and a column" : "a row, a column and a value");
        add(entries, i, j, value, imaginary);
    }

    private int index(String what, long index, int size) throws IOException {
        if (index < 1) {
            throw text.error(what + " is " + index + ", but indices start at 1");
        }
        if (index > size) {
            throw text.error(what + " is " + index + ", but the matrix is " + rows + " x " + columns);
        }
        return (int) index - 1;
    }
}
