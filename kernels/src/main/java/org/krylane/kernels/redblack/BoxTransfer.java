package org.krylane.kernels.redblack;

import java.util.Arrays;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Team;

/**
 * Moves between a grid and a coarser one whose cells are boxes of it: residuals are summed, corrections are copied. A
 * box is two cells long on each coarsened axis, and one at the end of an odd one.
 */
public final class BoxTransfer {
    private static final RedBlackKernels K = RedBlackKernels.BEST;

    private final Team team;
    private final RedBlackSmoother fine;
    private final RedBlackSmoother coarse;
    private final Grid fineGrid;
    private final Grid coarseGrid;
    private final int firstFineLine;
    private final int firstCoarseLine;

    /** For each thread, one coarse line in natural order. */
    private final float[][] lines;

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
        firstFineLine = finePlanes.first() * fineGrid.ny();
        firstCoarseLine = coarsePlanes.first() * coarseGrid.ny();
        // The slack keeps two threads' lines out of one cache line.
        lines = new float[team.partsFor(fineGrid.cells(), coarseGrid.ny() * coarseGrid.nz())][coarseGrid.nx() + 32];
    }

    /** The first fine position of a box, or the fine length for the box after the last. */
    public static int boxStart(int box, int fineLength, int coarseLength) {
        return box == coarseLength ? fineLength : coarseLength == fineLength ? box : 2 * box;
    }

    /** Sums the fine residual into the coarse right-hand side. */
    public void restrict() {
        team.run(lines.length, restrict);
    }

    /** Adds the coarse iterate to the fine one. */
    public void prolong() {
        team.run(lines.length, prolong);
    }

    private void transfer(int part, int parts, boolean down) {
        float[] buffer = lines[part];
        int nx = coarseGrid.nx();
        int count = coarseGrid.ny() * coarseGrid.nz();
        for (int line = Team.share(count, part, parts); line < Team.share(count, part + 1, parts); line++) {
            if (down) {
                Arrays.fill(buffer, 0, nx, 0);
                visitFineLines(line, buffer, true);
                exchange(firstCoarseLine + line, buffer, true);
            } else {
                exchange(firstCoarseLine + line, buffer, false);
                visitFineLines(line, buffer, false);
            }
        }
    }

    private void visitFineLines(int coarseLine, float[] buffer, boolean down) {
        int boxY = coarseLine % coarseGrid.ny();
        int boxZ = coarseLine / coarseGrid.ny();
        int endY = boxStart(boxY + 1, fineGrid.ny(), coarseGrid.ny());
        int endZ = boxStart(boxZ + 1, fineGrid.nz(), coarseGrid.nz());
        for (int z = boxStart(boxZ, fineGrid.nz(), coarseGrid.nz()); z < endZ; z++) {
            for (int y = boxStart(boxY, fineGrid.ny(), coarseGrid.ny()); y < endY; y++) {
                visitRedCells(firstFineLine + z * fineGrid.ny() + y, buffer, down);
            }
        }
    }

    /** When x is coarsened, a line has one red cell in each box, so the two run side by side. */
    private void visitRedCells(int line, float[] buffer, boolean down) {
        int at = fine.board.firstPlace(line, Checkerboard.RED);
        int cells = fine.board.cellsOf(line, Checkerboard.RED);
        if (coarseGrid.nx() == fineGrid.nx()) {
            for (int k = 0, x = fine.board.firstX(line, Checkerboard.RED); k < cells; k++, x += 2) {
                if (down) {
                    buffer[x] += fine.r[at + k];
                } else {
                    fine.x[at + k] += buffer[x];
                }
            }
        } else if (down) {
            K.add(fine.r, at, buffer, 0, cells);
        } else {
            K.add(buffer, 0, fine.x, at, cells);
        }
    }

    private void exchange(int line, float[] buffer, boolean down) {
        for (int colour = 0; colour < 2; colour++) {
            int at = coarse.board.firstPlace(line, colour);
            int first = coarse.board.firstX(line, colour);
            for (int k = 0, cells = coarse.board.cellsOf(line, colour); k < cells; k++) {
                if (down) {
                    coarse.b[at + k] = buffer[first + 2 * k];
                } else {
                    buffer[first + 2 * k] = coarse.x[at + k];
                }
            }
        }
    }
}
