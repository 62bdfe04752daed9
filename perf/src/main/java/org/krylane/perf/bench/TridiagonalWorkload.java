package org.krylane.perf.bench;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.bridge.mkl.MklDense;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.tridiagonal.Tridiagonals;

/** Solves in place on every line of a grid. MKL gets contiguous lines whatever the axis, and pays for no copy. */
final class TridiagonalWorkload implements SparseWorkload {
    @Override
    public List<String> variants() {
        return List.of("y", "x", "z");
    }

    @Override
    public Implementation ours(Fixture f, String variant) {
        int axis = "xyz".indexOf(variant);
        GridMatrix a = f.grid();
        if (a.grid().length(axis) == 1) {
            throw new IllegalArgumentException("the grid is flat along " + variant);
        }
        double[] diagonal = diagonal(a, axis);
        Tridiagonals lines = new Tridiagonals(f.team, a.grid(), axis, a.below()[axis], diagonal, a.above()[axis]);
        int arrays = a.isSymmetric() ? 3 : 4;
        return new Implementation(
                "along " + variant, "double", () -> lines.solve(f.y, f.y), f.vectors(arrays + 1), f.vectors(arrays));
    }

    /** The lines are I plus a Laplacian, so that repeated solves tend to a constant and never underflow. */
    private static double[] diagonal(GridMatrix a, int axis) {
        double[] diagonal = new double[a.grid().cells()];
        Arrays.setAll(diagonal, cell -> 1 - a.next(axis, cell) - a.previous(axis, cell));
        return diagonal;
    }

    @Override
    public @Nullable Implementation peer(Fixture f) {
        GridMatrix a = f.grid();
        if (!a.isSymmetric()) {
            return null;
        }
        double[] diagonal = diagonal(a, 0);
        MemorySegment[] bands = {f.memory.doubles(diagonal), f.memory.doubles(a.above()[0]), f.nativeY};
        long bytes = (long) a.grid().nx() * Double.BYTES;
        MemorySegment[][] lines = new MemorySegment[f.size / a.grid().nx()][3];
        MklDense[] routines = new MklDense[f.team.partsFor(2L * f.size, lines.length)];
        Arrays.setAll(routines, part -> new MklDense(f.memory, a.grid().nx()));
        for (int line = 0; line < lines.length; line++) {
            long first = line * bytes;
            Arrays.setAll(lines[line], band -> bands[band].asSlice(first, bytes));
            routines[0].factorLine(lines[line][0], lines[line][1]);
        }
        Team.Task task = (part, parts) -> {
            for (int i = Team.share(lines.length, part, parts); i < Team.share(lines.length, part + 1, parts); i++) {
                routines[part].solveLine(lines[i][0], lines[i][1], lines[i][2]);
            }
        };
        return Implementation.peer("dpttrs", () -> f.team.run(routines.length, task));
    }

    @Override
    public Contract contract(Fixture f, String variant) {
        int axis = "xyz".indexOf(variant);
        GridMatrix a = f.grid();
        return Contract.of(
                f,
                f.vectors(a.isSymmetric() ? 4 : 5),
                (b, x) -> thomas(a, axis, b, x),
                a.grid().stride(axis),
                a.grid().length(axis),
                IntStream.range(0, f.size)
                        .mapToDouble(cell -> a.previous(axis, cell))
                        .toArray(),
                diagonal(a, axis),
                Arrays.copyOf(a.above()[axis], f.size));
    }

    /** The links are zero where a line ends, so one elimination serves for all lines. */
    private static void thomas(GridMatrix a, int axis, double[] b, double[] x) {
        int stride = a.grid().stride(axis);
        double[] pivots = diagonal(a, axis);
        System.arraycopy(b, 0, x, 0, x.length);
        for (int cell = stride; cell < x.length; cell++) {
            double multiplier = a.previous(axis, cell) / pivots[cell - stride];
            pivots[cell] -= multiplier * a.next(axis, cell - stride);
            x[cell] -= multiplier * x[cell - stride];
        }
        for (int cell = x.length - 1; cell >= 0; cell--) {
            x[cell] = (x[cell] - (cell + stride < x.length ? a.next(axis, cell) * x[cell + stride] : 0)) / pivots[cell];
        }
    }
}
