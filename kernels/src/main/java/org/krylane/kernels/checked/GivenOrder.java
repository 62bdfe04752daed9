package org.krylane.kernels.checked;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;

/** Where the entries of a caller's compressed rows or columns went when they were sorted and repeats were added. */
public final class GivenOrder {
    private final boolean byColumns;

    /** How many entries the caller's arrays hold. */
    private final int entries;

    private final int stored;

    /** The place of each of them among the stored ones, or null if every one stayed where it was. */
    private final int @Nullable [] places;

    GivenOrder(boolean byColumns, int[] start, int[] index, Csr sorted) {
        this.byColumns = byColumns;
        entries = start[start.length - 1];
        stored = sorted.nonzeros();
        if (!byColumns && entries == stored && Arrays.equals(index, 0, entries, sorted.index(), 0, stored)) {
            places = null;
            return;
        }
        places = new int[entries];
        for (int line = 0; line + 1 < start.length; line++) {
            for (int k = start[line]; k < start[line + 1]; k++) {
                places[k] = byColumns ? sorted.find(index[k], line) : sorted.find(line, index[k]);
            }
        }
    }

    public boolean isByColumns() {
        return byColumns;
    }

    /** Whether the caller's order may not be the stored one. */
    public boolean differs() {
        return places != null;
    }

    /** Whether some values make another matrix in the caller's order than they do in the stored one. */
    public boolean mattersFor(double[] values) {
        if (places == null) {
            return false;
        }
        boolean same = entries == stored && values.length == stored;
        for (int k = 0; same && k < entries; k++) {
            same = values[places[k]] == values[k];
        }
        return !same;
    }

    public int stored() {
        return stored;
    }

    /** Writes values that are in the caller's order in the stored one. Any beyond the last entry are ignored. */
    public void arrange(double[] given, double[] arranged) {
        if (given.length < entries) {
            throw new IllegalArgumentException("there are " + given.length + " new values, but the "
                    + (byColumns ? "columns" : "rows") + " that were given hold " + entries);
        }
        if (places == null) {
            System.arraycopy(given, 0, arranged, 0, entries);
            return;
        }
        Arrays.fill(arranged, 0);
        for (int k = 0; k < entries; k++) {
            arranged[places[k]] += given[k];
        }
    }
}
