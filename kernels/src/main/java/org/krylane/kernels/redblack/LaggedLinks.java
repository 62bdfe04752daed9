package org.krylane.kernels.redblack;

import java.util.Arrays;
import org.krylane.kernels.matrix.FarLinks;

/**
 * Lets a {@link RedBlackSmoother} bear {@link FarLinks}. It has their diagonal entries, and gets the rest in its
 * right-hand side, with the far unknowns as they were after the last coarse correction. What those have changed since
 * is a residual that it does not know of, and which goes to the coarse level here.
 */
public final class LaggedLinks {
    private final RedBlackSmoother fine;
    private final Coarse coarse;
    private final int[] row;
    private final int[] column;
    private final float[] weight;

    /** The places of those rows and columns on the coarse level. */
    private final int[] coarseRow;

    private final int[] coarseColumn;
    private final float[] lagged;

    /** The coarse level, in the fine one's units. */
    public interface Coarse {
        /** The place of the unknown that a fine cell belongs to, or -1 if there is none. */
        int placeOf(int cell);

        void addToRhs(int place, float residual);

        float correction(int place);
    }

    public LaggedLinks(RedBlackSmoother fine, FarLinks links, Coarse coarse) {
        this.fine = fine;
        this.coarse = coarse;
        row = Arrays.stream(links.from()).map(fine.board::placeOfCell).toArray();
        column = Arrays.stream(links.to()).map(fine.board::placeOfCell).toArray();
        coarseRow = Arrays.stream(links.from()).map(coarse::placeOf).toArray();
        coarseColumn = Arrays.stream(links.to()).map(coarse::placeOf).toArray();
        weight = new float[links.count()];
        lagged = new float[links.count()];
        for (int k = 0; k < weight.length; k++) {
            weight[k] = (float) (fine.scale() * links.weight()[k]);
        }
    }

    /** Says that the smoother starts from zero, on a new right-hand side. */
    public void restart() {
        Arrays.fill(lagged, 0);
    }

    /** Completes a restriction. */
    public void restrict() {
        for (int k = 0; k < row.length; k++) {
            if (coarseRow[k] >= 0) {
                coarse.addToRhs(coarseRow[k], weight[k] * (fine.x[column[k]] - lagged[k]));
            }
        }
    }

    /** Follows a prolongation, which has left out the black cells. */
    public void prolong() {
        follow(fine.board.base(Checkerboard.BLACK));
    }

    /** Follows some sweeps. */
    public void catchUp() {
        follow(Integer.MAX_VALUE);
    }

    private void follow(int firstLeftOut) {
        for (int k = 0; k < row.length; k++) {
            boolean leftOut = column[k] >= firstLeftOut && coarseColumn[k] >= 0;
            float value = fine.x[column[k]] + (leftOut ? coarse.correction(coarseColumn[k]) : 0);
            fine.b[row[k]] += weight[k] * (value - lagged[k]);
            lagged[k] = value;
        }
    }
}
