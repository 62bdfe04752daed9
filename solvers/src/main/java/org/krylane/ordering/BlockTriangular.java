package org.krylane.ordering;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Team;

/**
 * The block triangular form of a pattern (Duff and Reid (1978)). A maximum matching of rows to columns fills the
 * diagonal, and the blocks are then the strongly connected components of the graph, by the search of Tarjan (1972).
 * Blocks that do not wait for each other share a stage, so that there are as few stages as can be.
 *
 * @param rows the rows of each stage. They have no entry in the columns of a later one
 * @param columnOfRow the matching, which gives each stage as many columns as rows
 */
public record BlockTriangular(Groups rows, int[] columnOfRow, int[] stageOfColumn) {
    /** The form of a square pattern, or null if no values could make it regular. */
    public static @Nullable BlockTriangular of(Team team, Csr a) {
        int[] rowOfColumn = Transversal.of(team, a);
        if (rowOfColumn == null) {
            return null;
        }
        int[] stageOfRow = new Search(a, rowOfColumn).run(team);
        int stages = 0;
        int[] stageOfColumn = new int[rowOfColumn.length];
        for (int column = 0; column < stageOfColumn.length; column++) {
            stageOfColumn[column] = stageOfRow[rowOfColumn[column]];
            stages = Math.max(stages, stageOfColumn[column] + 1);
        }
        return new BlockTriangular(
                Groups.of(stageOfRow, stages), EliminationTree.positions(rowOfColumn), stageOfColumn);
    }

    /** The form that takes a matrix whole. */
    public static BlockTriangular whole(int size) {
        int[] all = new int[size];
        Arrays.setAll(all, row -> row);
        return new BlockTriangular(new Groups(new int[] {0, size}, all), all, new int[size]);
    }

    /** A depth-first search, in which a row leads to the rows that are matched to its columns. */
    private static final class Search {
        /** What stands for the number of a row whose block is finished, plus its stage. */
        private static final int DONE = Integer.MIN_VALUE;

        private final Csr a;
        private final int[] rowOfColumn;

        /** 0 for a row that has not been met, and then the least number that it is known to reach. */
        private final int[] reach;

        /** The rows of unfinished blocks, in the order of their numbers. */
        private final int[] open;

        /** For each row on the path: its place among those, its next entry, and the stage that it must wait for. */
        private final int[] path;

        private int opened;

        Search(Csr a, int[] rowOfColumn) {
            this.a = a;
            this.rowOfColumn = rowOfColumn;
            reach = new int[a.rows()];
            open = new int[a.rows()];
            path = new int[3 * a.rows()];
        }

        int[] run(Team team) {
            for (int root = 0; root < reach.length; root++) {
                team.poll(root);
                if (reach[root] == 0) {
                    enter(root, 0);
                    for (int top = 0; top >= 0; ) {
                        top = advance(top);
                    }
                }
            }
            for (int row = 0; row < reach.length; row++) {
                reach[row] -= DONE;
            }
            return reach;
        }

        private void enter(int row, int top) {
            path[top] = opened;
            path[top + 1] = a.start()[row];
            path[top + 2] = 0;
            open[opened++] = row;
            reach[row] = opened;
        }

        /** Goes on from the row at the end of the path, and returns the new end. */
        private int advance(int top) {
            int row = open[path[top]];
            int least = reach[row];
            int stage = path[top + 2];
            int[] index = a.index();
            for (int k = path[top + 1], end = a.start()[row + 1]; k < end; k++) {
                int other = reach[rowOfColumn[index[k]]];
                if (other == 0) {
                    reach[row] = least;
                    path[top + 1] = k; // it is looked at again on the way back
                    path[top + 2] = stage;
                    enter(rowOfColumn[index[k]], top + 3);
                    return top + 3;
                }
                least = other > 0 ? Math.min(least, other) : least;
                stage = other < 0 ? Math.max(stage, other - DONE + 1) : stage;
            }
            reach[row] = least;
            if (least <= path[top]) {
                path[top - 1] = Math.max(path[top - 1], stage);
            }
            while (least > path[top] && opened > path[top]) {
                reach[open[--opened]] = DONE + stage;
            }
            return top - 3;
        }
    }
}
