package org.krylane.format;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the comments of a plain list say about its structure. The list is refused if they contradict how it is read, or
 * belong to another format. Comments that only describe the data have no say.
 */
final class Announcements {
    private static final Pattern OTHER_FORMAT = Pattern.compile(
            "(?i)^(%+MatrixMarket\\b|[#%]+\\s*(ndims\\s*:|type\\s*:.*\\b(matrix|struct|cell|scalar)\\b))");
    private static final Pattern SYMMETRY =
            Pattern.compile("(?i)(?<!\\b(?:non|not|un|no)[- ])\\b(symmetric|hermitian|undirected)\\b"
                    + "(?!\\s*[:=]\\s*(?:no|false|0))|^%\\s*sym\\b");
    private static final Pattern SIZE =
            Pattern.compile("(?i)^[#%]+\\s*(?:size|shape)\\s*[:=]\\s*\\(?(\\d{1,10})[ ,x]+(\\d{1,10})\\)?\\s*$");
    private static final Pattern COUNT = Pattern.compile(
            "(?i)(?:^[#%]+|[,;]|\\d)\\s*(rows|columns|cols|nnz|nonzeros)\\s*[:=]\\s*(?=(\\d{1,10})\\b)");

    private final Input input;
    private long rows = -1;
    private long columns = -1;
    private long entries = -1;
    private String symmetry = "";

    /** Held back, since a Matrix Market banner may still follow. */
    private @Nullable IOException foreign;

    Announcements(Input input) {
        this.input = input;
    }

    /** Takes a line that is a comment. Of each count, the first is kept. */
    void hear(long line, String comment) {
        if (OTHER_FORMAT.matcher(comment).find()) {
            foreign = foreign == null
                    ? input.error(
                            line,
                            "the comment " + TextScanner.quote(comment)
                                    + " belongs to a format with a header, but the file does not start as one")
                    : foreign;
        }
        symmetry = symmetry.isEmpty() && SYMMETRY.matcher(comment).find() ? comment : symmetry;
        Matcher size = SIZE.matcher(comment);
        if (size.find()) {
            take("rows", size.group(1));
            take("columns", size.group(2));
        }
        COUNT.matcher(comment).results().forEach(count -> take(count.group(1), count.group(2)));
    }

    private void take(String what, String number) {
        long count = Long.parseLong(number);
        switch (Character.toLowerCase(what.charAt(0))) {
            case 'r' -> rows = rows < 0 ? count : rows;
            case 'c' -> columns = columns < 0 ? count : columns;
            default -> entries = entries < 0 ? count : entries;
        }
    }

    /** Checks a table that was read as vectors. */
    void checkTable(long height, long width) throws IOException {
        check(height, width, height * width, "a table of");
    }

    /** Checks a list of entries. Its comments may give the size of the matrix, or that of the list itself. */
    void checkList(long height, long width, long count, boolean oneTriangle) throws IOException {
        boolean ofList = columns == 3 && (rows < 0 || rows == count);
        check(ofList ? count : height, ofList ? 3 : width, count, "a list of " + count + " entries, for a matrix of");
        if (oneTriangle && !symmetry.isEmpty()) {
            throw input.error("it lists one triangle, and its comment says " + TextScanner.quote(symmetry)
                    + "; start it with a Matrix Market banner that gives the symmetry");
        }
    }

    private void check(long height, long width, long count, String what) throws IOException {
        if (foreign != null) {
            throw foreign;
        }
        String announced = (rows >= 0 && rows != height ? ", " + rows + " rows" : "")
                + (columns >= 0 && columns != width ? ", " + columns + " columns" : "")
                + (entries >= 0 && entries != count ? ", " + entries + " entries" : "");
        if (!announced.isEmpty()) {
            throw input.error("its comments announce" + announced.substring(1) + ", but it reads as " + what + " "
                    + height + " x " + width + "; write it as Matrix Market");
        }
    }
}
