package org.krylane.multigrid.structured;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.FarLinks;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.redblack.BoxTransfer;
import org.krylane.kernels.redblack.RedBlackSmoother;
import org.krylane.kernels.team.Team;
import org.krylane.multigrid.Level;

/** The way from a grid to the grid of its boxes: residuals are summed, and corrections are copied. */
final class BoxLink implements GridLevel.Link {
    private final Team team;
    private final Grid boxes;
    private final Grid cells;
    private final GridLevel coarse;
    private final BoxTransfer transfer;

    /** Kept from the first renewal on. */
    private @Nullable GridMatrix renewed;

    BoxLink(GridMethod method, RedBlackSmoother fine, GridLevel.Values values, Grid boxes) {
        this.boxes = boxes;
        team = method.team();
        GridMatrix matrix = BoxCoarsening.coarsen(team, values.a(), values.survey(), boxes);
        cells = values.a().grid();
        coarse = new GridLevel(
                method,
                new GridLevel.Values(matrix, coarsen(values.a(), values.links()), new GridSurvey(team, matrix), null),
                false);
        transfer = new BoxTransfer(team, fine, coarse.smoother());
    }

    private int boxOf(int cell) {
        int box = 0;
        for (int axis = 0; axis < 3; axis++) {
            box += boxes.stride(axis) * (cells.coordinate(cell, axis) >> (isHalved(axis) ? 1 : 0));
        }
        return box;
    }

    private boolean isHalved(int axis) {
        return boxes.length(axis) < cells.length(axis);
    }

    /** As for the grid's own links, the way on to the centres of the two boxes counts as a resistance in series. */
    private FarLinks coarsen(GridMatrix a, FarLinks links) {
        FarLinks.Builder summed = new FarLinks.Builder();
        for (int k = 0; k < links.count(); k++) {
            int from = links.from()[k];
            int to = links.to()[k];
            int axis = 2; // that on which a periodic link runs
            while (axis > 0 && cells.coordinate(from, axis) == cells.coordinate(to, axis)) {
                axis--;
            }
            double further = isHalved(axis) ? toCentre(a, from, axis) + toCentre(a, to, axis) : 0;
            summed.add(boxOf(from), boxOf(to), 1 / (1 / links.weight()[k] + further));
        }
        return summed.build();
    }

    private static double toCentre(GridMatrix a, int cell, int axis) {
        double link = -Math.min(a.next(axis, cell), a.previous(axis, cell));
        return link > 0 ? 0.5 / link : 0;
    }

    @Override
    public int placeOf(int cell) {
        return coarse.smoother().board().placeOfCell(boxOf(cell));
    }

    @Override
    public void addToRhs(int place, float residual) {
        coarse.smoother().rhs()[place] += residual;
    }

    @Override
    public float correction(int place) {
        return coarse.smoother().iterate()[place];
    }

    @Override
    public Level coarse() {
        return coarse;
    }

    @Override
    public void restrict() {
        transfer.restrict();
    }

    @Override
    public void prolong() {
        transfer.prolong();
    }

    @Override
    public boolean renew(GridLevel.Values fine) {
        if (renewed == null) {
            renewed = BoxCoarsening.coarsen(team, fine.a(), fine.survey(), boxes);
        } else {
            BoxCoarsening.coarsenInto(team, fine.a(), fine.survey(), renewed);
        }
        coarse.assign(renewed, null);
        return true;
    }
}
