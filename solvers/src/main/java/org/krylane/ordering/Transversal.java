package org.krylane.ordering;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/**
 * A matching of every row of a pattern to a column of its own, by the depth-first searches with a look ahead of Pothen
 * and Fan (1990). The searches of one round share their marks, so a round is one pass, and they turn round each time.
 */
final class Transversal {
    private final int[] start;
    private final int[] index;
    private final int[] rowOfColumn;

    /** For each row, its first entry whose column may still be free. */
    private final int[] ahead;

    private final int[] roundOfRow;

    /** The rows on the path of a search, each with the entry by which it goes on. */
    private final int[] path;

    private Transversal(Csr a, int[] rowOfColumn) {
        start = a.start();
        index = a.index();
        this.rowOfColumn = rowOfColumn;
        ahead = Arrays.copyOf(start, a.rows());
        roundOfRow = new int[a.rows()];
        path = new int[2 * a.rows()];
    }

    /** The row of each column, or null if there is no such matching. The diagonal is kept where it can be. */
    static int @Nullable [] of(Team team, Csr a) {
        int[] rowOfColumn = new int[a.rows()];
        int[] free = new int[a.rows()];
        int count = 0;
        for (int row = 0; row < free.length; row++) {
            rowOfColumn[row] = a.find(row, row) < 0 ? -1 : row;
            free[count] = row;
            count += rowOfColumn[row] >>> 31;
        }
        return count == 0 || new Transversal(a, rowOfColumn).matchAll(team, free, count) ? rowOfColumn : null;
    }

    private boolean matchAll(Team team, int[] free, int count) {
        int left = count;
        for (int round = 1, before = left + 1; left > 0 && left < before; round++) {
            team.poll();
            before = left;
            left = 0;
            for (int i = 0; i < before; i++) {
                free[left] = free[i];
                left += augment(free[i], round) ? 0 : 1;
            }
        }
        return left == 0;
    }

    private boolean augment(int root, int round) {
        int step = round % 2 == 1 ? 1 : -1;
        int top = 0;
        for (int next = root; top >= 0; ) {
            if (next >= 0) {
                roundOfRow[next] = round;
                path[top] = next;
                if (hasFreeColumn(next)) {
                    path[top + 1] = ahead[next];
                    for (; top >= 0; top -= 2) {
                        rowOfColumn[index[path[top + 1]]] = path[top];
                    }
                    return true;
                }
                path[top + 1] = step > 0 ? start[next] - 1 : start[next + 1];
            }
            next = unseen(top, step, round);
            top += next < 0 ? -2 : 2;
        }
        return false;
    }

    private boolean hasFreeColumn(int row) {
        while (ahead[row] < start[row + 1] && rowOfColumn[index[ahead[row]]] >= 0) {
            ahead[row]++;
        }
        return ahead[row] < start[row + 1];
    }

    /** The next row that one on the path leads to and that this round has not seen, or -1. */
    private int unseen(int top, int step, int round) {
        int row = path[top];
        for (int k = path[top + 1] + step; k >= start[row] && k < start[row + 1]; k += step) {
            if (roundOfRow[rowOfColumn[index[k]]] != round) {
                path[top + 1] = k;
                return rowOfColumn[index[k]];
            }
        }
        return -1;
    }
}
