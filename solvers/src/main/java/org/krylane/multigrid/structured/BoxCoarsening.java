package org.krylane.multigrid.structured;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.redblack.BoxTransfer;
import org.krylane.kernels.team.Team;

/**
 * The matrix on a grid of boxes. It is the Galerkin sum, but for the diffusion across each coarsened axis, which has
 * further to go: from one box's centre to the next. The links on that way count as resistances in series, which halves
 * a smooth coefficient and leaves a thin barrier as it is. That makes it the equation discretised anew, and keeps the
 * iterations flat where the plain sum lets them grow. Transport and reaction terms are summed as they are.
 */
public final class BoxCoarsening {
    /** Where three links in a row are this close to a straight line, their series is half the middle one. */
    private static final double SMOOTH = 0.2;

    /**
     * The way to a box's centre counts as at most this many times the link's own resistance. A longer one would cut a
     * strong link where the two cells of a box are joined only around a corner.
     */
    private static final double FURTHEST = 1.5;

    private final GridMatrix fine;
    private final GridSurvey survey;
    private final Grid grid;
    private final Grid boxes;
    private final GridMatrix coarse;

    /** Whether only one axis is coarsened. */
    private final boolean semicoarsened;

    /** A cell's x, shifted right by this, is its box's. */
    private final int shift;

    private BoxCoarsening(GridMatrix fine, GridSurvey survey, GridMatrix coarse) {
        this.fine = fine;
        this.survey = survey;
        this.grid = fine.grid();
        this.coarse = coarse;
        boxes = coarse.grid();
        semicoarsened = IntStream.range(0, 3).filter(this::isCoarsened).count() == 1;
        shift = isCoarsened(0) ? 1 : 0;
    }

    public static GridMatrix coarsen(Team team, GridMatrix fine, GridSurvey survey, Grid boxes) {
        double[][] arrays = team.allocate(new double[fine.isSymmetric() ? 4 : 7][], boxes.cells(), double[]::new);
        double[][] above = Arrays.copyOfRange(arrays, 1, 4);
        GridMatrix coarse =
                new GridMatrix(boxes, arrays[0], above, fine.isSymmetric() ? above : Arrays.copyOfRange(arrays, 4, 7));
        new BoxCoarsening(fine, survey, coarse).sum(team);
        return coarse;
    }

    /** The same into the arrays of an earlier result. */
    static void coarsenInto(Team team, GridMatrix fine, GridSurvey survey, GridMatrix coarse) {
        Arrays.fill(coarse.centre(), 0);
        for (int axis = 0; axis < 3; axis++) {
            Arrays.fill(coarse.above()[axis], 0);
            Arrays.fill(coarse.below()[axis], 0);
        }
        new BoxCoarsening(fine, survey, coarse).sum(team);
    }

    private void sum(Team team) {
        team.split(boxes.ny() * boxes.nz(), 4L * grid.cells(), this::sumLines);
        team.split(boxes.cells(), 4L * boxes.cells(), this::completeCentres);
    }

    private boolean isCoarsened(int axis) {
        return boxes.length(axis) < grid.length(axis);
    }

    private int start(int axis, int box) {
        return BoxTransfer.boxStart(box, grid.length(axis), boxes.length(axis));
    }

    private void sumLines(int from, int to) {
        for (int line = from; line < to; line++) {
            int boxY = line % boxes.ny();
            int boxZ = line / boxes.ny();
            for (int z = start(2, boxZ); z < start(2, boxZ + 1); z++) {
                for (int y = start(1, boxY); y < start(1, boxY + 1); y++) {
                    sumLine(y, z, line * boxes.nx());
                }
            }
        }
    }

    private void sumLine(int y, int z, int firstBox) {
        int first = grid.index(0, y, z);
        addLinks(0, first, firstBox, (y + z) % 2);
        for (int axis = 1; axis < 3; axis++) {
            int at = axis == 1 ? y : z;
            if (at + 1 < grid.length(axis) && (at % 2 == 1 || !isCoarsened(axis))) {
                addLinks(axis, first, firstBox, (y + z) % 2);
            }
        }
        int end = first + grid.nx();
        for (int cell = nextSink(first, end); cell < end; cell = nextSink(cell + 1, end)) {
            if (!survey.isIsolated(cell)) {
                int x = cell - first;
                coarse.centre()[firstBox + (x >> shift)] += sink(cell, x, y, z);
            }
        }
    }

    /** Any cell may leak to an isolated neighbour. Without those, only cells with a row sum do. */
    private int nextSink(int from, int to) {
        return survey.hasIsolatedCells() ? from : survey.nextUnusual(from, to);
    }

    /** Adds the links along an axis that leave the boxes of a line, whose first red cell is at {@code redX}. */
    private void addLinks(int axis, int first, int firstBox, int redX) {
        double[] above = fine.above()[axis];
        double[] below = fine.below()[axis];
        double[] coarseAbove = coarse.above()[axis];
        double[] coarseBelow = coarse.below()[axis];
        int stride = grid.stride(axis);
        boolean longer = isCoarsened(axis);
        boolean someIsolated = survey.hasIsolatedCells();
        int skipped = axis == 0 ? shift : 0;
        int end = axis == 0 ? grid.nx() - 1 : grid.nx();
        for (int x = skipped; x < end; x += 1 + skipped) {
            int cell = first + x;
            if (someIsolated && (survey.isIsolated(cell) || survey.isIsolated(cell + stride))) {
                continue;
            }
            double link = longer ? diffusion(above, below, cell) : 0;
            boolean plain = !longer || (!semicoarsened && isSmooth(above, cell, stride, link));
            double relief = plain ? link / 2 : relief(above, below, cell, stride, x % 2 == redX);
            coarseAbove[firstBox + (x >> shift)] += above[cell] + relief;
            if (coarseBelow != coarseAbove) {
                coarseBelow[firstBox + (x >> shift)] += below[cell] + relief;
            }
        }
    }

    private static boolean isSmooth(double[] links, int cell, int stride, double diffusion) {
        return Math.abs(links[cell - stride] + links[cell + stride] - 2 * links[cell]) <= SMOOTH * diffusion;
    }

    /** The part of a link between two boxes that is lost on the longer way between their centres. */
    private double relief(double[] above, double[] below, int cell, int stride, boolean red) {
        double before = diffusion(above, below, cell - stride);
        double link = diffusion(above, below, cell);
        double after = diffusion(above, below, cell + stride);
        double more = Math.min(link * toCentre(cell, cell - stride, before, red), FURTHEST)
                + Math.min(link * toCentre(cell + stride, cell + 2 * stride, after, !red), FURTHEST);
        return link * more / (1 + more);
    }

    /** The smaller of a link's two directions. The rest is transport. */
    private static double diffusion(double[] above, double[] below, int lower) {
        return above[lower] > below[lower] ? -above[lower] : -below[lower];
    }

    /**
     * The resistance from a cell to the centre of its box, given its link to the other cell on that axis. The centre
     * lies nearer to the cell with the larger diagonal entry, which under a jump sets the value of the box. When one
     * axis is coarsened it lies on the red cell, as in cyclic reduction, since the black one has just been eliminated.
     */
    private double toCentre(int cell, int partner, double link, boolean red) {
        if (link <= 0 || (semicoarsened && red)) {
            return 0;
        }
        double[] centre = fine.centre();
        return semicoarsened ? 1 / link : centre[partner] / ((centre[cell] + centre[partner]) * link);
    }

    /**
     * What a cell adds to its box's row sum. The part that leaks to a fixed value beyond a missing neighbour shows as
     * an excess over the cell on the other side, and now has to come from the centre of the box.
     */
    private double sink(int cell, int x, int y, int z) {
        double excess = totalExcess(cell);
        double sink = excess;
        double left = excess;
        for (int axis = 0; axis < 3 && left > 0; axis++) {
            int inwards = (axis == 0 ? x : axis == 1 ? y : z) % 2 == 0 ? 1 : -1;
            int partner =
                    isCoarsened(axis) && neighbour(cell, axis, -inwards) < 0 ? neighbour(cell, axis, inwards) : -1;
            if (partner >= 0) {
                double leak = Math.clamp(excess - totalExcess(partner), 0, left);
                double link = diffusion(fine.above()[axis], fine.below()[axis], Math.min(cell, partner));
                double more = Math.min(leak * toCentre(cell, partner, link, (x + y + z) % 2 == 0), 2 * FURTHEST);
                left -= leak;
                sink -= leak * more / (1 + more);
            }
        }
        return sink;
    }

    /** A link to an isolated cell leads to a fixed value, so it counts as a leak. */
    private double totalExcess(int cell) {
        double excess = survey.excess(cell);
        for (int axis = 0; axis < 3 && survey.hasIsolatedCells(); axis++) {
            excess -= neighbour(cell, axis, -1) < 0 ? fine.previous(axis, cell) : 0;
            excess -= neighbour(cell, axis, 1) < 0 ? fine.next(axis, cell) : 0;
        }
        return excess;
    }

    /** The neighbour that a cell is linked to, or -1 if there is none or it is isolated. */
    private int neighbour(int cell, int axis, int side) {
        int other = cell + side * grid.stride(axis);
        double link = side < 0 ? fine.previous(axis, cell) : fine.next(axis, cell);
        return link == 0 || survey.isIsolated(other) ? -1 : other;
    }

    private void completeCentres(int from, int to) {
        for (int box = from; box < to; box++) {
            coarse.centre()[box] -= coarse.links(box);
        }
    }
}
