package org.krylane.flow.deck;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Grid;

/** The cell arrays of a deck, and the box that its keywords act in. A value that is not yet given is NaN. */
final class DeckArrays {
    private static final int MAX_ARRAYS = 64;

    final Grid grid;
    private final Map<String, double[]> arrays = new HashMap<>();
    private int[] box;

    DeckArrays(Grid grid) {
        this.grid = grid;
        box = whole();
    }

    /** A box is the start and the end along x, then y, then z. */
    int[] whole() {
        return new int[] {0, grid.nx(), 0, grid.ny(), 0, grid.nz()};
    }

    int[] box() {
        return box;
    }

    void setBox(int[] chosen) {
        box = chosen;
    }

    /**
     * A box from the six items that start at one. They count from 1, and default to the grid's limits. If all six are
     * left out, it is the given box.
     */
    int[] parseBox(Items items, int from, int[] unchanged) {
        int[] usual = IntStream.range(from, from + 6).anyMatch(items::has) ? whole() : unchanged;
        int[] bounds = new int[6];
        Arrays.setAll(bounds, k -> items.integer(from + k, usual[k] + 1 - k % 2) - 1 + k % 2);
        for (int axis = 0; axis < 3; axis++) {
            if (bounds[2 * axis] < 0
                    || bounds[2 * axis] >= bounds[2 * axis + 1]
                    || bounds[2 * axis + 1] > grid.length(axis)) {
                throw new IllegalArgumentException("the box from " + (bounds[2 * axis] + 1) + " to "
                        + bounds[2 * axis + 1] + " along " + "xyz".charAt(axis) + " is empty, or outside the " + grid
                        + " grid");
            }
        }
        return bounds;
    }

    IntStream cells(int[] within) {
        return IntStream.range(within[4], within[5])
                .flatMap(z -> IntStream.range(within[2], within[3])
                        .flatMap(y -> IntStream.range(grid.index(within[0], y, z), grid.index(within[1], y, z))));
    }

    boolean has(String name) {
        return arrays.containsKey(name);
    }

    /** Whether an array is 1 until it is given. The TRAN arrays hold factors on what the rock would pass. */
    static boolean startsAtOne(String name) {
        return name.matches("ACTNUM|NTG|MULT.*|TRAN.");
    }

    /** An array, which is made if need be. */
    double[] get(String name) {
        if (!has(name) && arrays.size() == MAX_ARRAYS) {
            throw new IllegalArgumentException("the limit is " + MAX_ARRAYS + " arrays");
        }
        return arrays.computeIfAbsent(name, unused -> {
            double[] values = new double[grid.cells()];
            Arrays.fill(values, startsAtOne(name) ? 1 : Double.NaN);
            return values;
        });
    }

    /** An array's values, without making it. */
    IntToDoubleFunction view(String name) {
        double[] values = arrays.get(name);
        double usual = startsAtOne(name) ? 1 : Double.NaN;
        return values == null ? cell -> usual : cell -> values[cell];
    }

    void remove(String name) {
        arrays.remove(name);
    }

    /** Fills the box. Sizes and depths may stop after any layer. */
    void put(String name, Runs runs) {
        long layer = (long) (box[1] - box[0]) * (box[3] - box[2]);
        long cells = layer * (box[5] - box[4]);
        boolean layers = name.matches("D[XYZ]|TOPS") && runs.count() % layer == 0 && runs.count() > 0;
        if (runs.count() > cells || (runs.count() < cells && !layers)) {
            throw new IllegalArgumentException(name + " has " + runs.count() + " values, but "
                    + (cells == grid.cells() ? "the " + grid + " grid" : "the box") + " has " + cells + " cells");
        }
        double[] values = runs.expand();
        double[] array = get(name);
        int[] next = {0};
        cells(box).limit(values.length).forEachOrdered(cell -> {
            double value = values[next[0]++];
            array[cell] = Double.isNaN(value) ? array[cell] : value;
        });
    }

    /**
     * Gives those of some cells that have no size, permeability or porosity the value of the nearest cell above, as the
     * format has it. Returns whether any got one.
     */
    boolean fillDown(String name, IntStream cells) {
        if (!has(name) || !name.matches("D[XYZ]|PERM[XYZ]|PORO")) {
            return false;
        }
        double[] values = get(name);
        boolean[] filled = {false};
        cells.filter(cell -> Double.isNaN(values[cell])).forEachOrdered(cell -> {
            int above = cell;
            while (above >= grid.stride(2) && Double.isNaN(values[above])) {
                above -= grid.stride(2);
            }
            values[cell] = values[above];
            filled[0] |= !Double.isNaN(values[above]);
        });
        return filled[0];
    }
}
