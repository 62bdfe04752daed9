package org.krylane.flow.darcy;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Grid;
import org.krylane.operator.DisjointSets;

/** The sets of cells that open faces join, and the pressure sides that each reaches. */
final class Regions {
    /** Sources that cancel to this share of their magnitudes are taken to balance. */
    private static final double BALANCE = 1e-10;

    private final MixedSystem system;
    private final int[] root;
    /** At each root, one bit for each side. */
    private final byte[] sides;

    Regions(MixedSystem system) {
        this.system = system;
        Grid grid = system.grid;
        DisjointSets sets = new DisjointSets(grid.cells());
        for (Faces across : system.faces) {
            int stride = grid.stride(across.axis);
            int period = stride * grid.length(across.axis);
            for (int slab = 0, shift = 0; slab < grid.cells(); slab += period, shift += stride) {
                for (int cell = slab + stride; cell < slab + period; cell++) {
                    if (across.diagonal[cell + shift] != 0) {
                        sets.join(cell, cell - stride);
                    }
                }
            }
        }
        root = sets.roots();
        sides = new byte[root.length];
        for (int side = 0; side < 6; side++) {
            Faces across = system.faces.get(side / 2);
            int bit = 1 << side;
            int direction = side % 2 == 0 ? -1 : 1;
            across.forEachBoundaryCell(
                    direction > 0,
                    cell -> sides[root[cell]] |= (byte) (across.diagonal[across.face(cell, direction)] == 0 ? 0 : bit));
        }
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
                        "the fluxes do not balance in the closed region of " + Reservoir.name(system.grid, cell) + ": "
                                + in[cell] * system.unit + " flows in and " + out[cell] * system.unit + " out");
            }
        }
        removeMeans(sources);
    }

    /** Takes away each closed region's mean. */
    void removeMeans(double[] values) {
        if (IntStream.range(0, root.length).allMatch(cell -> sides[root[cell]] != 0)) {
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
