package org.krylane.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.storage.Triplets;

/**
 * A matrix as a table of row, column and value, with no banner. It counts from 0 if any index is 0, and else from 1,
 * and is as large as its largest indices. The first line may be the rows, columns and entries of Matrix Market.
 */
final class TripletList {
    private final Input input;
    private final Announcements comments;
    private final int[] rows;
    private final int[] columns;
    private final double[] values;

    TripletList(Input input, TextScanner text, Announcements comments) throws IOException {
        this.comments = comments;
        this.input = input;
        NumberTable table = new NumberTable(input, text, comments, true);
        table.next();
        int[] place = places(text, table.titles(), table.row().length);
        IntStream.Builder rowList = IntStream.builder();
        IntStream.Builder columnList = IntStream.builder();
        DoubleStream.Builder valueList = DoubleStream.builder();
        long count = 0;
        do {
            rowList.add(index(text, "the row", table.row()[place[0]]));
            columnList.add(index(text, "the column", table.row()[place[1]]));
            valueList.add(table.row()[place[2]]);
            if (++count > Limits.MAX_COUNT) {
                throw text.error("the limit is " + Limits.MAX_COUNT + " entries");
            }
        } while (table.next());
        rows = rowList.build().toArray();
        columns = columnList.build().toArray();
        values = valueList.build().toArray();
    }

    /** Where the row, the column and the value stand in a line. R puts a number with no title before them. */
    private static int[] places(TextScanner text, List<String> titles, int width) throws IOException {
        int skipped = width == 4 && titles.size() == 3 ? 1 : 0;
        if (width - skipped != 3) {
            throw text.error("a matrix with no %%MatrixMarket banner must be a list of row, column and value, but this"
                    + " line has " + width + (width == 1 ? " number" : " numbers"));
        }
        int[] named = Stream.of(TitledColumns.ROW, TitledColumns.COLUMN)
                .mapToInt(pattern -> IntStream.range(0, titles.size() == 3 ? 3 : 0)
                        .filter(k -> pattern.matcher(titles.get(k)).matches())
                        .findFirst()
                        .orElse(-1))
                .toArray();
        int row = named[0] < 0 || named[1] < 0 ? 0 : named[0];
        int column = named[0] < 0 || named[1] < 0 ? 1 : named[1];
        return new int[] {skipped + row, skipped + column, skipped + 3 - row - column};
    }

    private static int index(TextScanner text, String what, double value) throws IOException {
        if (value != Math.rint(value) || value < 0 || value > Limits.MAX_COUNT) {
            throw text.error("in a list of row, column and value, " + what + " must be a whole number from 0 to "
                    + Limits.MAX_COUNT + ", not " + value);
        }
        return (int) value;
    }

    CheckedMatrix matrix() throws IOException {
        int base = Math.min(1, Math.min(least(rows), least(columns)));
        int first = startsWithSize(base) ? 1 : 0;
        int height = first == 1 ? rows[0] : most(rows, 0) + 1 - base;
        int width = first == 1 ? columns[0] : most(columns, 0) + 1 - base;
        if (values.length == 3 && Arrays.stream(rows).distinct().count() < height) {
            throw input.error("three lines of three numbers could be a dense matrix, or a list of row, column and value"
                    + " with empty rows; write it as Matrix Market");
        }
        Triplets entries = Limits.triplets(input, height, width, values.length - first);
        entries.reserve(values.length - first);
        for (int k = first; k < values.length; k++) {
            entries.add(rows[k] - base, columns[k] - base, values[k]);
        }
        boolean oneTriangle = !entries.hasBothTriangles() && !Arrays.equals(rows, columns);
        comments.checkList(height, width, values.length - first, oneTriangle);
        input.note("read as a list of row, column and value, counting from " + base
                + (first == 1 ? ", under a line with its size" : ""));
        if (oneTriangle) {
            input.note("it has one triangle only, and is taken as triangular; half of a symmetric matrix needs a Matrix"
                    + " Market banner that says so");
        }
        return entries.toMatrix();
    }

    /**
     * A size line bounds all the indices and counts the entries. One with a wrong count is told from an entry by lying
     * outside the others, or on one of them.
     */
    private boolean startsWithSize(int base) throws IOException {
        int entries = values.length - 1;
        if (entries == 0
                || values[0] != Math.rint(values[0])
                || values[0] < 1
                || rows[0] < most(rows, 1) + 1 - base
                || columns[0] < most(columns, 1) + 1 - base) {
            return false;
        }
        boolean repeated = IntStream.rangeClosed(1, entries)
                .anyMatch(k -> rows[k] + 1 - base == rows[0] && columns[k] + 1 - base == columns[0]);
        boolean needed = rows[0] > most(rows, 1) + 1 - base && columns[0] > most(columns, 1) + 1 - base;
        if (values[0] == entries && !needed) {
            return true;
        }
        if (values[0] == entries
                || (values[0] >= Math.max(rows[0], columns[0]) && (repeated || (needed && values[0] > entries)))) {
            throw input.error("its first line could be an entry, or could announce a " + rows[0] + " x " + columns[0]
                    + " matrix with " + (long) values[0] + " entries, of which " + entries
                    + " follow; write it as Matrix Market");
        }
        return false;
    }

    private static int least(int[] indices) {
        return Arrays.stream(indices).min().orElseThrow();
    }

    private static int most(int[] indices, int from) {
        return Arrays.stream(indices, from, indices.length).max().orElseThrow();
    }
}
