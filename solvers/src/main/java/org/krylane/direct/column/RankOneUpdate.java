package org.krylane.direct.column;

/**
 * Subtracts multiples of one pivot's row from other rows of an {@link ActiveMatrix}. Whether a row has an entry cannot
 * be predicted, so nothing branches on it: the places are looked up, and the fill is put by and added later.
 */
final class RankOneUpdate {
    /** What is added to the counts of the pivot row's columns while they change, so that none is the least. */
    private static final int CHANGING = 1 << 30;

    /** The slots before those of U's entries: for all columns outside the pivot's row, and for the pivot's own. */
    private static final int OUTSIDE = 0;

    private static final int PIVOT = 1;
    private static final int FIRST = 2;

    private final ActiveMatrix active;
    private final Pivots pivots;
    private final int[] slotOf;

    /** For each slot, where the present row has that column. */
    private int[] places = {};

    private int[] fillRows = {};
    private int[] fillColumns = {};
    private double[] fillValues = {};
    private int fills;

    private int pivotColumn;
    private int from;
    private int width;

    /** The entry that the last row had in the pivot's column. */
    double entry;

    RankOneUpdate(ActiveMatrix active, Pivots pivots) {
        this.active = active;
        this.pivots = pivots;
        slotOf = new int[active.first.length];
    }

    /** Takes the last pivot. */
    void begin() {
        int k = pivots.count - 1;
        pivotColumn = pivots.columns[k];
        from = pivots.start[k];
        width = pivots.width(k);
        if (places.length < FIRST + width) {
            places = new int[2 * (FIRST + width) + 16];
            fillRows = new int[4 * places.length];
            fillColumns = new int[fillRows.length];
            fillValues = new double[fillRows.length];
        }
        slotOf[pivotColumn] = PIVOT;
        active.count[pivotColumn] = CHANGING;
        for (int j = 0; j < width; j++) {
            slotOf[pivots.index[from + j]] = FIRST + j;
            active.count[pivots.index[from + j]] += CHANGING - 1;
        }
    }

    /** Updates a row, and returns the least count among its columns outside the pivot's row. */
    int subtractFrom(int row) {
        if (fills + width > fillRows.length) {
            addFill();
        }
        int[] index = active.index;
        double[] value = active.value;
        int[] count = active.count;
        int[] place = places;
        int least = CHANGING;
        for (int k = active.first[row], end = k + active.length[row]; k < end; k++) {
            place[slotOf[index[k]]] = k;
            least = Math.min(least, count[index[k]]);
        }
        double factor = -value[place[PIVOT]];
        int listed = fills;
        for (int j = 0; j < width; j++) {
            int k = place[FIRST + j];
            double change = factor * pivots.value[from + j];
            place[FIRST + j] = ActiveMatrix.NOWHERE;
            value[k] += change;
            fillRows[listed] = row;
            fillColumns[listed] = pivots.index[from + j];
            fillValues[listed] = change;
            listed += (k - ActiveMatrix.NOWHERE - 1) >>> 31;
        }
        fills = listed;
        entry = active.remove(row, place[PIVOT]);
        return least;
    }

    private void addFill() {
        for (int i = 0; i < fills; i++) {
            active.add(fillRows[i], fillColumns[i], fillValues[i]);
        }
        fills = 0;
    }

    /** Completes the rows, and returns the least count among the columns of the pivot's row. */
    int end() {
        addFill();
        slotOf[pivotColumn] = OUTSIDE;
        int least = CHANGING;
        for (int at = from; at < from + width; at++) {
            slotOf[pivots.index[at]] = OUTSIDE;
            active.count[pivots.index[at]] -= CHANGING;
            least = Math.min(least, active.count[pivots.index[at]]);
        }
        return least;
    }
}
