package org.krylane.kernels.redblack;

import java.util.Arrays;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/** Moves between a grid in floats and a coarse vector in doubles whose entries stand for any sets of cells. */
public final class AggregateTransfer {
    private final RedBlackSmoother fine;

    /** For each aggregate, the places of its red cells. */
    private final int[] start;

    private final int[] places;
    private final Blocks blocks;
    private double[] coarse = {};
    private double weight;
    private final Team.RangeTask restrict = this::restrict;
    private final Team.RangeTask prolong = this::prolong;

    /** {@code aggregateOf} gives each cell's aggregate, or -1 for none. */
    public AggregateTransfer(Team team, RedBlackSmoother fine, int[] aggregateOf, int aggregates) {
        this.fine = fine;
        Checkerboard board = fine.board;
        int[] atPlace = new int[fine.r.length];
        Arrays.fill(atPlace, -1);
        for (int line = 0; line < board.lines(); line++) {
            int x = Checkerboard.firstX(board.origin(line), Checkerboard.RED);
            int cell = line * board.grid().nx() + x;
            int at = board.place(board.origin(line) + x);
            for (int k = 0, cells = board.cellsFrom(x); k < cells; k++) {
                atPlace[at + k] = aggregateOf[cell + 2 * k];
            }
        }
        Groups groups = Groups.of(atPlace, aggregates);
        start = groups.start();
        places = groups.members();
        blocks = Blocks.balanced(team, start);
    }

    /** Sums the fine residual over each aggregate. */
    public void restrict(double[] coarseRhs) {
        coarse = coarseRhs;
        blocks.run(restrict);
    }

    /** Adds a multiple of each aggregate's correction to its cells. */
    public void prolong(double multiple, double[] correction) {
        weight = multiple;
        coarse = correction;
        blocks.run(prolong);
    }

    private void restrict(int from, int to) {
        float[] r = fine.r;
        for (int aggregate = from, k = start[from]; aggregate < to; aggregate++) {
            double sum = 0;
            for (int end = start[aggregate + 1]; k != end; k++) {
                sum += r[places[k]];
            }
            coarse[aggregate] = sum;
        }
    }

    private void prolong(int from, int to) {
        float[] x = fine.x;
        double factor = weight / fine.scale();
        for (int aggregate = from, k = start[from]; aggregate < to; aggregate++) {
            float correction = (float) (factor * coarse[aggregate]);
            for (int end = start[aggregate + 1]; k != end; k++) {
                x[places[k]] += correction;
            }
        }
    }
}
