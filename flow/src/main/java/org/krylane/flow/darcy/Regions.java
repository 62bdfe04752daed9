package org.krylane.flow.darcy;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.graph.DisjointSets;
import org.krylane.stencil.GridSizes;

/** The sets of cells that open faces join, and the pressure sides that each reaches. */
final class Regions {
    /** Sources that cancel to this share of their magnitudes are taken to balance. */
    private static final double BALANCE = 1e-10;

    private final MixedSystem system;
    private final int[] root;
    /** At each root, one bit for each side. */
    private final byte[] sides;

    private final boolean allOpen;

    Regions(MixedSystem system) {
        this.system = system;
        root = roots(system, Double.POSITIVE_INFINITY);
        sides = new byte[root.length];
        for (int side = 0; side < 6; side++) {
            Faces across = system.faces.get(side / 2);
            int bit = 1 << side;
            int direction = side % 2 == 0 ? -1 : 1;
            across.forEachBoundaryCell(
                    direction > 0,
                    cell -> sides[root[cell]] |= (byte) (across.diagonal[across.face(cell, direction)] == 0 ? 0 : bit));
        }
        allOpen = IntStream.range(0, root.length).allMatch(cell -> sides[root[cell]] != 0);
    }

    /** For each cell, one cell of the set that it belongs to when faces of at most some resistance join them. */
    static int[] roots(MixedSystem system, double most) {
        DisjointSets sets = new DisjointSets(system.grid.cells());
        for (Faces across : system.faces) {
            across.forEachOpenFace((before, after, resistance) -> {
                if (before >= 0 && after >= 0 && resistance <= most) {
                    sets.join(after, before);
                }
            });
        }
        return sets.roots();
    }

    /** For each cell, the lowest pressure that is given around its region, or 0 in a closed one. */
    double[] lowestPressures() {
        double[] lowest = new double[root.length];
        Arrays.fill(lowest, Double.POSITIVE_INFINITY);
        for (int side = 0; side < 6; side++) {
            Faces across = system.faces.get(side / 2);
            int direction = side % 2 == 0 ? -1 : 1;
            across.forEachBoundaryCell(direction > 0, cell -> {
                int face = across.face(cell, direction);
                if (across.diagonal[face] != 0) {
                    lowest[root[cell]] = Math.min(lowest[root[cell]], -direction * across.force[face]);
                }
            });
        }
        double[] pressures = new double[root.length];
        Arrays.setAll(pressures, cell -> sides[root[cell]] == 0 ? 0 : lowest[root[cell]]);
        return pressures;
    }

    /** Whether some region reaches both ends of an axis. */
    boolean span(int axis) {
        return IntStream.range(0, sides.length).anyMatch(cell -> (sides[cell] >> (2 * axis) & 3) == 3);
    }

    /** Refuses a closed region whose sources do not balance, and takes the rounding error out of those that do. */
    void balanceSources() {
        double[] sources = system.sources();
        if (IntStream.range(0, root.length).allMatch(cell -> sides[root[cell]] != 0 || sources[cell] == 0)) {
            return;
        }
        double[] in = new double[root.length];
        double[] out = new double[root.length];
        for (int cell = 0; cell < root.length; cell++) {
            (sources[cell] > 0 ? in : out)[root[cell]] += Math.abs(sources[cell]);
        }
        for (int cell = 0; cell < root.length; cell++) {
            if (sides[cell] == 0 && Math.abs(in[cell] - out[cell]) > BALANCE * in[cell]) {
                throw new IllegalArgumentException(
                        "the fluxes do not balance in the closed region of " + GridSizes.cellName(system.grid, cell)
                                + ": " + in[cell] * system.unit + " flows in and " + out[cell] * system.unit + " out");
            }
        }
        balance(sources);
    }

    /**
     * Makes each closed region's sum zero by changing its values in proportion to their size. An even share would swamp
     * the small ones of tight rock.
     */
    void balance(double[] values) {
        if (allOpen) {
            return;
        }
        double[] sums = new double[root.length];
        double[] sizes = new double[root.length];
        for (int cell = 0; cell < root.length; cell++) {
            sums[root[cell]] += values[cell];
            sizes[root[cell]] += Math.abs(values[cell]);
        }
        for (int cell = 0; cell < root.length; cell++) {
            if (sides[root[cell]] == 0 && values[cell] != 0) {
                values[cell] -= Math.abs(values[cell]) * (sums[root[cell]] / sizes[root[cell]]);
            }
        }
    }

    /** Takes away each closed region's mean. */
    void removeMeans(double[] values) {
        if (allOpen) {
            return;
        }
        double[] sums = new double[root.length];
        int[] counts = new int[root.length];
        for (int cell = 0; cell < root.length; cell++) {
            sums[root[cell]] += values[cell];
            counts[root[cell]]++;
        }
        Arrays.setAll(
                values, cell -> values[cell] - (sides[root[cell]] == 0 ? sums[root[cell]] / counts[root[cell]] : 0));
    }
}
