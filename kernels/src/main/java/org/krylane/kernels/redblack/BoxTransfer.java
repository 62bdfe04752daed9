package org.krylane.kernels.redblack;

import java.util.Arrays;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Team;

/**
 * Moves between a grid and a coarser one whose cells are boxes of it: residuals are summed, corrections are copied. A
 * box is two cells long on each coarsened axis, and one at the end of an odd one.
 */
public final class BoxTransfer {
    private final Team team;
    private final RedBlackSmoother fine;
    private final RedBlackSmoother coarse;
    private final Grid fineGrid;
    private final Grid coarseGrid;
    private final int firstFinePlane;
    private final int firstCoarsePlane;
    private final int threads;

    private final Team.Task restrict = (part, parts) -> transfer(part, parts, true);
    private final Team.Task prolong = (part, parts) -> transfer(part, parts, false);

    /** The two smoothers must have the same scale. */
    public BoxTransfer(Team team, RedBlackSmoother fine, RedBlackSmoother coarse) {
        this(team, fine, fine.whole, coarse, coarse.whole);
    }

    /** Moves between some planes of each grid only. */
    public BoxTransfer(
            Team team, RedBlackSmoother fine, Planes finePlanes, RedBlackSmoother coarse, Planes coarsePlanes) {
        this.team = team;
        this.fine = fine;
        this.coarse = coarse;
        fineGrid = fine.board.grid().withPlanes(finePlanes.count());
        coarseGrid = coarse.board.grid().withPlanes(coarsePlanes.count());
        firstFinePlane = finePlanes.first();
        firstCoarsePlane = coarsePlanes.first();
        threads = team.partsFor(fineGrid.cells(), coarseGrid.ny() * coarseGrid.nz());
    }

    /** The first fine position of a box, or the fine length for the box after the last. */
    public static int boxStart(int box, int fineLength, int coarseLength) {
        return box == coarseLength ? fineLength : coarseLength == fineLength ? box : 2 * box;
    }

    /** Sums the fine residual into the coarse right-hand side. */
    public void restrict() {
        team.run(threads, restrict);
    }

    /** Adds the coarse iterate to the fine one. */
    public void prolong() {
        team.run(threads, prolong);
    }

    private void transfer(int part, int parts, boolean down) {
        int count = coarseGrid.ny() * coarseGrid.nz();
        for (int line = Team.share(count, part, parts), end = Team.share(count, part + 1, parts); line < end; line++) {
            transferLine(line % coarseGrid.ny(), line / coarseGrid.ny(), down);
        }
    }

    private void transferLine(int boxY, int boxZ, boolean down) {
        int boxes = coarse.board.origin(boxY, firstCoarsePlane + boxZ);
        int endY = boxStart(boxY + 1, fineGrid.ny(), coarseGrid.ny());
        int endZ = boxStart(boxZ + 1, fineGrid.nz(), coarseGrid.nz());
        if (down) {
            Arrays.fill(coarse.b, coarse.board.place(boxes), coarse.board.place(boxes) + (coarseGrid.nx() + 1) / 2, 0);
            Arrays.fill(
                    coarse.b, coarse.board.place(boxes + 1), coarse.board.place(boxes + 1) + coarseGrid.nx() / 2, 0);
        }
        for (int z = boxStart(boxZ, fineGrid.nz(), coarseGrid.nz()); z < endZ; z++) {
            for (int y = boxStart(boxY, fineGrid.ny(), coarseGrid.ny()); y < endY; y++) {
                visitRedCells(fine.board.origin(y, firstFinePlane + z), boxes, down);
            }
        }
    }

    /** When x is halved, a line has one red cell in each box. Else its red cells meet boxes of one colour. */
    private void visitRedCells(int line, int boxes, boolean down) {
        int x = Checkerboard.firstX(line, Checkerboard.RED);
        int at = fine.board.place(line + x);
        int cells = fine.board.cellsFrom(x);
        if (coarseGrid.nx() == fineGrid.nx()) {
            int box = coarse.board.place(boxes + x);
            add(down ? fine.r : coarse.x, down ? at : box, down ? coarse.b : fine.x, down ? box : at, cells);
        } else if (down) {
            addApart(fine.r, at, coarse.b, coarse.board.place(boxes), coarse.board.place(boxes + 1), cells);
        } else {
            addTogether(coarse.x, coarse.board.place(boxes), coarse.board.place(boxes + 1), fine.x, at, cells);
        }
    }

    private static void add(float[] source, int from, float[] target, int to, int count) {
        for (int k = 0; k < count; k++) {
            target[to + k] += source[from + k];
        }
    }

    private static void addApart(float[] source, int from, float[] target, int even, int odd, int count) {
        for (int k = 0; k < count / 2; k++) {
            target[even + k] += source[from + 2 * k];
            target[odd + k] += source[from + 2 * k + 1];
        }
        if (count % 2 == 1) {
            target[even + count / 2] += source[from + count - 1];
        }
    }

    private static void addTogether(float[] source, int even, int odd, float[] target, int to, int count) {
        for (int k = 0; k < count / 2; k++) {
            target[to + 2 * k] += source[even + k];
            target[to + 2 * k + 1] += source[odd + k];
        }
        if (count % 2 == 1) {
            target[to + count - 1] += source[even + count / 2];
        }
    }
}
