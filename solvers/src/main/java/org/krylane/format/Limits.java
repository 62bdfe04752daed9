package org.krylane.format;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.krylane.storage.Triplets;

/** The sizes that files may have. They are above real use, and keep a false header from taking the heap. */
public final class Limits {
    /** The most rows, columns or entries. */
    public static final int MAX_COUNT = 2_000_000_000;

    /** Up to this many rows or columns need no entries to justify them. */
    private static final int FREE_DIMENSION = 1 << 22;

    private static final int ROWS_PER_ENTRY = 16;

    private Limits() {}

    /** What is wrong with the size that a header announces, or null. */
    public static @Nullable String objection(long rows, long columns, long entries) {
        if (rows < 0 || columns < 0 || entries < 0) {
            return "a size is negative: " + rows + " rows, " + columns + " columns, " + entries + " entries";
        }
        if (rows > MAX_COUNT || columns > MAX_COUNT || entries > MAX_COUNT) {
            return rows + " rows, " + columns + " columns and " + entries + " entries are announced, but the limit for"
                    + " each is " + MAX_COUNT;
        }
        if (Math.max(rows, columns) > FREE_DIMENSION + ROWS_PER_ENTRY * entries) {
            return "a " + rows + " x " + columns + " matrix with " + entries + " entries is nearly all empty rows or"
                    + " columns; past " + FREE_DIMENSION + ", the limit is " + ROWS_PER_ENTRY + " for each entry";
        }
        return null;
    }

    /** Room for the entries of a matrix whose announced size is within the limits. */
    static Triplets triplets(Input input, long rows, long columns, long entries) throws IOException {
        check(input, rows, columns, entries);
        return new Triplets((int) rows, (int) columns);
    }

    static void check(Input input, long rows, long columns, long entries) throws IOException {
        String objection = objection(rows, columns, entries);
        if (objection != null) {
            throw input.error(objection);
        }
    }
}
