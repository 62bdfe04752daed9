package org.krylane.multigrid.structured;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.graph.DisjointSets;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.matrix.LinkKernels;
import org.krylane.kernels.matrix.LinkKernels.Weights;
import org.krylane.kernels.team.Team;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.Lazy;

/** What one pass over a grid matrix tells about how to coarsen it. */
public final class GridSurvey {
    /** A link below this share of its cell's diagonal is a jump or a local anisotropy, which a box may hide. */
    static final double WEAK = 0.004;

    /** An axis is coarsened when its links are at least this share of the strongest axis's. */
    private static final double STRONG_AXIS = 0.3;

    /** The spread of diagonal entries, and the condition number, that floats are trusted with. */
    private static final double FLOAT_SPREAD = 1e12;

    private static final double FLOAT_CONDITION = 3e7;

    /** A conductor in an insulator has a mode as much softer as its entries are larger, which floats must resolve. */
    private static final double FLOAT_CONTRAST = 1e7;

    /** Aggregates under the finest grid would triple the cost of a cycle, which is worth some more iterations. */
    private static final int SEVERED_ON_FINEST = 4;

    /** The kinds of cell. Any other has neighbours and a zero row sum. */
    private static final byte LEAKY = 1;

    private static final byte ISOLATED = 2;

    private final Team team;
    private final GridMatrix a;
    private final byte[] kinds;
    private final byte[] usualLine;

    /** Workspace that only a matrix with jumps may need. */
    private final Supplier<DisjointSets> bodies;

    private final Tally total = new Tally();

    @FunctionalInterface
    private interface LineWork {
        void run(Tally tally, double[] sums, int from, int to);
    }

    /** Sums over some lines. */
    private static final class Tally {
        final Weights[] links = {new Weights(), new Weights(), new Weights()};
        double smallest = Double.POSITIVE_INFINITY;
        double largest;
        double centres;
        double excesses;
        boolean signsFit = true;
        boolean rowsDominant = true;
        boolean isolatedCells;

        void include(double size) {
            if (size < smallest && size > 0) {
                smallest = size;
            }
            if (size > largest) {
                largest = size;
            }
        }

        void add(Tally other) {
            for (int axis = 0; axis < 3; axis++) {
                links[axis].add(other.links[axis]);
                signsFit &= !other.links[axis].positive;
            }
            smallest = Math.min(smallest, other.smallest);
            largest = Math.max(largest, other.largest);
            centres += other.centres;
            excesses += other.excesses;
            signsFit &= other.signsFit;
            rowsDominant &= other.rowsDominant;
            isolatedCells |= other.isolatedCells;
        }
    }

    public GridSurvey(Team team, GridMatrix a) {
        this(team, a, new byte[a.grid().cells()], setsFor(a.grid().cells()));
    }

    private static Supplier<DisjointSets> setsFor(int cells) {
        return Lazy.of(() -> new DisjointSets(cells));
    }

    /** The survey of new values on the same grid, in this one's memory. This one is spoilt. */
    GridSurvey repeat(GridMatrix newer) {
        Arrays.fill(kinds, (byte) 0);
        return new GridSurvey(team, newer, kinds, bodies);
    }

    private GridSurvey(Team team, GridMatrix a, byte[] kinds, Supplier<DisjointSets> bodies) {
        this.team = team;
        this.bodies = bodies;
        this.a = a;
        this.kinds = kinds;
        usualLine = new byte[a.grid().nx()];
        // Most grids have no isolated cell, and then one pass is enough.
        overLines((tally, sums, from, to) -> {
            for (int line = from; line < to; line++) {
                sumRows(line, sums, tally);
                weighLinks(line, tally);
            }
        });
        if (total.isolatedCells) {
            Arrays.setAll(total.links, axis -> new Weights());
            overLines((tally, sums, from, to) -> IntStream.range(from, to).forEach(line -> weighLinks(line, tally)));
        }
    }

    private void overLines(LineWork work) {
        int lines = a.grid().ny() * a.grid().nz();
        Tally[] tallies = new Tally[Math.clamp(kinds.length / 8192, 1, Math.min(lines, 64))];
        team.split(tallies.length, 4L * kinds.length, (from, to) -> {
            double[] sums = new double[a.grid().nx()];
            for (int t = from; t < to; t++) {
                tallies[t] = new Tally();
                work.run(
                        tallies[t],
                        sums,
                        Team.share(lines, t, tallies.length),
                        Team.share(lines, t + 1, tallies.length));
            }
        });
        Arrays.stream(tallies).forEach(total::add);
    }

    private void sumRows(int line, double[] sums, Tally tally) {
        int first = line * sums.length;
        double centres = 0;
        double excesses = 0;
        a.linksOfLine(line, sums);
        for (int i = first, end = first + sums.length; i < end; i++) {
            double centre = a.centre()[i];
            double links = sums[i - first];
            if (links == 0) {
                kinds[i] = ISOLATED;
                tally.isolatedCells = true;
            } else {
                centres += centre;
                if (Math.abs(centre + links) > 2 * ConstantNullSpace.ROUNDING * centre) {
                    kinds[i] = LEAKY;
                    excesses += Math.abs(centre + links);
                    tally.signsFit &= centre > 0;
                    tally.rowsDominant &= centre + links > -1e-6 * centre;
                }
            }
            tally.include(Math.abs(centre));
        }
        tally.centres += centres;
        tally.excesses += excesses;
    }

    /** Once isolated cells are known, their links are left out. */
    private void weighLinks(int line, Tally tally) {
        Grid grid = a.grid();
        int first = line * grid.nx();
        for (int axis = 0; axis < 3; axis++) {
            if (axis > 0 && grid.coordinate(first, axis) == grid.length(axis) - 1) {
                continue;
            }
            int stride = grid.stride(axis);
            int end = first + grid.nx() - (axis == 0 ? 1 : 0);
            int from = first;
            for (int i = first; total.isolatedCells && i < end; i++) {
                if (isIsolated(i) || isIsolated(i + stride)) {
                    LinkKernels.BEST.weigh(a, axis, WEAK, tally.links[axis], from, i);
                    from = i + 1;
                }
            }
            LinkKernels.BEST.weigh(a, axis, WEAK, tally.links[axis], from, end);
        }
    }

    /** Whether a cell's equation has no neighbours, as that of a boundary value or an obstacle has not. */
    boolean isIsolated(int cell) {
        return kinds[cell] == ISOLATED;
    }

    /** The first cell of {@code from..to}, within one line, that is leaky or isolated, or else {@code to}. */
    int nextUnusual(int from, int to) {
        int found = Arrays.mismatch(kinds, from, to, usualLine, 0, to - from);
        return found < 0 ? to : from + found;
    }

    boolean hasIsolatedCells() {
        return total.isolatedCells;
    }

    /** The row sum of a cell that is leaky, which is to have both neighbours and a row sum. It is 0 for any other. */
    double excess(int cell) {
        return kinds[cell] == LEAKY ? a.centre()[cell] + a.links(cell) : 0;
    }

    /** Whether the rows add up to nothing, but for the rounding errors of a sum of up to 27 entries. */
    boolean isFloating() {
        return total.excesses <= 2 * ConstantNullSpace.ROUNDING * total.centres;
    }

    /** Whether the links are all negative and the row sums are not. */
    boolean isDiffusive() {
        return total.signsFit && total.rowsDominant && total.centres > 0;
    }

    /** Whether Gauss-Seidel in floats can smooth this matrix. */
    public boolean fitsFloats() {
        return total.signsFit && total.centres > 0 && total.largest <= FLOAT_SPREAD * total.smallest;
    }

    /** The power of two that brings the largest entry near 1. */
    public double scale() {
        return Math.scalb(1.0, -Math.getExponent(total.largest));
    }

    /** Whether coarse levels in floats could still resolve the smoothest error. */
    public boolean isWellConditioned() {
        Grid grid = a.grid();
        double longest = Math.max(grid.nx(), Math.max(grid.ny(), grid.nz()));
        return longest * longest <= FLOAT_CONDITION
                && (total.excesses == 0 || total.centres <= FLOAT_CONDITION * total.excesses);
    }

    /** The grid of boxes that halves every strong axis, or null if its boxes cannot stand for their cells. */
    public @Nullable Grid boxes(boolean finest) {
        Grid boxes = strongAxesHalved();
        if (boxes.equals(a.grid()) || !total.rowsDominant) {
            return null;
        }
        if (!halvesWeakLinks(boxes)) {
            return boxes;
        }
        boolean sound = total.largest <= FLOAT_CONTRAST * total.smallest
                && new SplitBoxes(a, this, boxes).areFew(team, finest ? SEVERED_ON_FINEST : 1, bodies);
        return sound ? boxes : null;
    }

    /** Whether an axis that boxes would halve has a weak link. */
    boolean hasWeakLinks() {
        return halvesWeakLinks(strongAxesHalved());
    }

    private boolean halvesWeakLinks(Grid boxes) {
        return IntStream.range(0, 3)
                .anyMatch(axis -> boxes.length(axis) < a.grid().length(axis) && total.links[axis].weak);
    }

    private Grid strongAxesHalved() {
        Grid grid = a.grid();
        double[] mean = new double[3];
        Arrays.setAll(mean, axis -> total.links[axis].sum() * grid.length(axis) / Math.max(1, grid.length(axis) - 1));
        double strongest = Arrays.stream(mean).max().orElse(0);
        IntUnaryOperator length =
                axis -> Math.ceilDiv(grid.length(axis), strongest > 0 && mean[axis] >= STRONG_AXIS * strongest ? 2 : 1);
        return new Grid(length.applyAsInt(0), length.applyAsInt(1), length.applyAsInt(2));
    }
}
