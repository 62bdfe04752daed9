package org.krylane.operator;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.matrix.Inspection;
import org.krylane.kernels.team.Team;

/**
 * The main diagonal of a matrix, and its regular structure if it has one: a few full diagonals, and the grid that they
 * may describe. Each fact is found when it is first asked for, and again, in the same memory, when it is asked for
 * after new values.
 */
public final class Structure {
    /** The search samples some hundred rows, each at the cost of ten. */
    private static final int LARGE = 2000;

    private final Team team;
    private final Csr a;
    private @Nullable Diagonals diagonals;
    private @Nullable Grid grid;
    private boolean diagonalsKnown;
    private boolean gridKnown;
    private double[] main = {};
    private boolean mainKnown;
    private @Nullable Inspection inspection;

    /** The last view of the grid. Only a matrix whose values change keeps one. */
    private @Nullable GridMatrix view;

    private boolean changing;

    Structure(Team team, Csr a) {
        this.team = team;
        this.a = a;
    }

    /** Says that the values have been overwritten, and whether a layout has already refilled the diagonals. */
    void outdate(boolean refilled) {
        changing = true;
        diagonalsKnown &= refilled || diagonals == null; // a pattern with no diagonals never gains them
        gridKnown = false;
        mainKnown = false;
        inspection = null;
    }

    /** Inspects the rows, which also finds the main diagonal. */
    Inspection inspect() {
        main = main.length == a.rows() ? main : new double[a.rows()];
        inspection = new Inspection(team, a, ConstantNullSpace.ROUNDING, main);
        mainKnown = true;
        return inspection;
    }

    /** What that has found, if it has been done for the present values. */
    public @Nullable Inspection inspection() {
        return inspection;
    }

    double[] mainDiagonal() {
        if (!mainKnown) {
            main = main.length == a.rows() ? main : new double[a.rows()];
            a.diagonal(main);
            mainKnown = true;
        }
        return main;
    }

    /** The diagonals, if they hold all entries or nearly all. */
    public @Nullable Diagonals mostDiagonals() {
        if (!diagonalsKnown && (diagonals == null || !diagonals.refill(a))) {
            diagonals = Diagonals.findMost(team, a);
            diagonals = diagonals == null ? Diagonals.find(team, a) : diagonals;
            view = null;
        }
        diagonalsKnown = true;
        return diagonals;
    }

    /** Diagonals that hold all entries. */
    public @Nullable Diagonals diagonals() {
        Diagonals most = mostDiagonals();
        return most == null || most.strays().count() == 0 ? most : Diagonals.find(team, a);
    }

    /** The diagonals if they are known, or if the search takes no longer than a pass or two over the matrix. */
    @Nullable
    Diagonals diagonalsIfLarge() {
        return diagonalsKnown || diagonals != null || a.rows() >= LARGE ? mostDiagonals() : null;
    }

    /** Whether diagonals are in use and show exact symmetry, which filling them in finds out at no cost. */
    boolean hasSymmetricDiagonals() {
        Diagonals current = diagonals == null ? null : mostDiagonals();
        return current != null && current.isSymmetric();
    }

    public @Nullable Grid grid() {
        if (!gridKnown) {
            Diagonals found = mostDiagonals();
            grid = found == null || found.strays().count() > 0 ? null : Grid.find(found);
            gridKnown = true;
        }
        return grid;
    }

    /** The grid under a matrix that is not just that of a grid's face neighbours, or null. */
    public @Nullable Grid nearGrid() {
        Diagonals found = mostDiagonals();
        return found == null || grid() != null ? null : Grid.findUnder(found);
    }

    /** The grid, where a diagonal matrix counts as one line of cells. */
    public @Nullable Grid gridOrLine() {
        Diagonals found = diagonals();
        boolean line = a.rows() == 0 || (found != null && found.count() == 1 && found.offset(0) == 0);
        return line ? new Grid(a.rows(), 1, 1) : grid();
    }

    /** The matrix by its grid's links, or null if it has no grid. */
    public @Nullable GridMatrix gridMatrix() {
        Grid box = grid();
        if (box == null || diagonals == null) {
            return null;
        }
        if (view != null) {
            view.refill(diagonals);
            return view;
        }
        GridMatrix made = GridMatrix.of(box, diagonals);
        view = changing ? made : null;
        return made;
    }
}
