package org.krylane.multigrid.structured;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.krylane.graph.DisjointSets;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.redblack.BoxTransfer;
import org.krylane.kernels.team.Team;

/**
 * Finds the boxes that one coarse value cannot stand for, because they hold two groups of cells that are only weakly
 * linked. A cell with a small diagonal entry follows any heavier neighbour, so a box that a jump merely cuts is sound.
 * One that holds both sides of a thin barrier, or cells that are linked along one axis only, is split.
 *
 * <p>A split box does little harm if strong links join its groups elsewhere. If none do it is severed: it ties two
 * bodies that can move apart at no cost, and each such box costs the Krylov method some three iterations.
 */
final class SplitBoxes {
    /** Two groups are one if a link between them is at least this share of the lighter one's largest diagonal entry. */
    private static final double TIED = 0.02;

    private static final double MOST_SPLIT = 0.02;

    private final GridMatrix a;
    private final GridSurvey survey;
    private final Grid grid;
    private final Grid boxes;

    /** These three are by corner of the current box. Bit k of a corner says whether it is the second along axis k. */
    private final int[] offset = new int[8];

    private final int[] group = new int[8];
    private final double[] weight = new double[8];

    /** A test, in a thread's own workspace, of the box with a given first cell and two cells along some axes. */
    @FunctionalInterface
    private interface BoxTest {
        boolean holds(SplitBoxes own, int first, int longAxes);
    }

    SplitBoxes(GridMatrix a, GridSurvey survey, Grid boxes) {
        this.a = a;
        this.survey = survey;
        this.boxes = boxes;
        grid = a.grid();
        Arrays.setAll(offset, corner -> grid.index(corner & 1, corner >> 1 & 1, corner >> 2));
    }

    /** Whether at most a fiftieth of the boxes are split, and at most so many are severed. */
    boolean areFew(Team team, int mostSevered, Supplier<DisjointSets> workspace) {
        int mostSplit = (int) (MOST_SPLIT * boxes.cells());
        int split = count(team, SplitBoxes::isSplit, mostSplit);
        if (split > mostSplit || split <= mostSevered) {
            return split <= mostSplit;
        }
        int[] bodies = joinStrongLinks(workspace.get()).roots();
        BoxTest severed = (own, first, longAxes) -> own.isSplit(first, longAxes) && own.spansBodies(first, bodies);
        return count(team, severed, mostSevered) <= mostSevered;
    }

    /** The count stops soon after it has passed the limit. */
    private int count(Team team, BoxTest test, int limit) {
        AtomicInteger count = new AtomicInteger();
        team.split(boxes.ny() * boxes.nz(), 4L * grid.cells(), (from, to) -> {
            SplitBoxes own = new SplitBoxes(a, survey, boxes);
            for (int line = from; line < to && count.get() <= limit; line++) {
                own.countLine(line % boxes.ny(), line / boxes.ny(), test, count);
            }
        });
        return count.get();
    }

    private void countLine(int y, int z, BoxTest test, AtomicInteger count) {
        int first = grid.index(0, start(1, y), start(2, z));
        int across = longAxis(1, y) | longAxis(2, z);
        for (int x = 0; x < boxes.nx(); x++) {
            if (test.holds(this, first + start(0, x), across | longAxis(0, x))) {
                count.incrementAndGet();
            }
        }
    }

    private int start(int axis, int box) {
        return BoxTransfer.boxStart(box, grid.length(axis), boxes.length(axis));
    }

    /** The axis's bit if the box has two cells along it, and else 0. */
    private int longAxis(int axis, int box) {
        return (start(axis, box + 1) - start(axis, box) - 1) << axis;
    }

    private boolean isSplit(int first, int longAxes) {
        return !hasStrongTree(first, longAxes) && groups(first, longAxes) > 1;
    }

    /** The quick test, which most boxes pass: each corner but the first is strongly linked to an earlier one. */
    private boolean hasStrongTree(int first, int longAxes) {
        double least = TIED * a.centre()[first];
        for (int corner = 1; corner < 8; corner++) {
            if ((corner & ~longAxes) == 0) {
                double link = link(Integer.numberOfTrailingZeros(corner), first + offset[corner & (corner - 1)]);
                if (link < least || link < TIED * a.centre()[first + offset[corner]]) {
                    return false;
                }
            }
        }
        return true;
    }

    private int groups(int first, int longAxes) {
        int groups = 0;
        for (int corner = 0; corner < 8; corner++) {
            boolean present = (corner & ~longAxes) == 0 && !survey.isIsolated(first + offset[corner]);
            group[corner] = present ? corner : -1;
            weight[corner] = present ? a.centre()[first + offset[corner]] : 0;
            groups += present ? 1 : 0;
        }
        for (int corner = 0; corner < 7 && groups > 1; corner++) {
            for (int axis = 0; axis < 3; axis++) {
                int other = corner | 1 << axis;
                if (other != corner && group[corner] >= 0 && group[other] >= 0) {
                    groups -= join(corner, other, link(axis, first + offset[corner])) ? 1 : 0;
                }
            }
        }
        return groups;
    }

    /** Joins the groups of two corners, if they differ and a link is strong enough. */
    private boolean join(int corner, int other, double link) {
        int one = root(corner);
        int two = root(other);
        int lighter = weight[one] < weight[two] ? one : two;
        if (one == two || link < TIED * weight[lighter]) {
            return false;
        }
        group[lighter] = one + two - lighter;
        return true;
    }

    private int root(int corner) {
        int root = corner;
        while (group[root] != root) {
            root = group[root];
        }
        return root;
    }

    private DisjointSets joinStrongLinks(DisjointSets bodies) {
        bodies.reset();
        for (int axis = 0; axis < 3; axis++) {
            for (int cell = 0, next = grid.stride(axis); next < grid.cells(); cell++, next++) {
                if (link(axis, cell) >= GridSurvey.WEAK * Math.max(a.centre()[cell], a.centre()[next])) {
                    bodies.join(cell, next);
                }
            }
        }
        return bodies;
    }

    /** Whether the heaviest cells of the current box's groups lie in different bodies. */
    private boolean spansBodies(int first, int[] bodies) {
        int body = -1;
        for (int corner = 0; corner < 8; corner++) {
            if (group[corner] == corner) {
                int own = bodies[first + offset[corner]];
                if (body >= 0 && own != body) {
                    return true;
                }
                body = own;
            }
        }
        return false;
    }

    private double link(int axis, int lower) {
        return -(a.above()[axis][lower] + a.below()[axis][lower]) / 2;
    }
}
