package org.krylane.direct.column;

import java.util.Arrays;
import java.util.List;
import org.krylane.graph.DisjointSets;
import org.krylane.kernels.matrix.Groups;

/**
 * The sweeps for one vector that is mostly zeros. Going forward, a pivot whose entry is still zero is passed over, and
 * going back, so is every diagonal block that nothing has reached. Within a block that has been reached, the answer has
 * no zeros but by chance.
 */
final class SparseSweeps extends Sweeps {
    /** The block of each row. */
    private final int[] blockOf;

    private final boolean[] reached;

    /** The couplings by rows and by columns. */
    private final List<Groups> couplings;

    SparseSweeps(ColumnFactors factors) {
        super(factors, 1);
        blockOf = blocks(factors);
        reached = new boolean[factors.size()];
        couplings = List.of(factors.couplings.grouped(0, y.length), factors.couplings.grouped(1, y.length));
    }

    /** A remainder counts as one block, with all that lead to it. */
    private static int[] blocks(ColumnFactors factors) {
        Pivots pivots = factors.pivots;
        DisjointSets blocks = new DisjointSets(factors.size());
        int[] rowOfColumn = new int[factors.size()];
        for (Remainder left : factors.remainders) {
            for (int i = 0; i < left.rows().length; i++) {
                rowOfColumn[left.columns()[i]] = left.rows()[i];
                blocks.join(left.rows()[0], left.rows()[i]);
            }
        }
        for (int k = pivots.count - 1; k >= 0; k--) {
            rowOfColumn[pivots.columns[k]] = pivots.rows[k];
            for (int at = pivots.start[k]; at < pivots.start[k + 1]; at++) {
                blocks.join(pivots.rows[k], rowOfColumn[pivots.index[at]]);
            }
            for (int at = pivots.firstBelow[k]; at < pivots.firstBelow[k + 1]; at++) {
                blocks.join(pivots.rows[k], factors.lower.rows[at]);
            }
        }
        return blocks.roots();
    }

    @Override
    void load(double[][] b, int first) {
        super.load(b, first);
        Arrays.fill(x, 0);
        Arrays.fill(reached, false);
    }

    @Override
    void forward(int stage) {
        int[] ids = transposed ? pivots.columns : pivots.rows;
        for (int k = factors.firstPivot[stage], end = factors.firstPivot[stage + 1]; k < end; k++) {
            if (y[ids[k]] != 0) {
                reached[blockOf[pivots.rows[k]]] = true;
                if (transposed) {
                    pivots.substituteTransposed(k, k + 1, y, x);
                } else {
                    factors.lower.subtract(pivots.firstBelow[k], pivots.firstBelow[k + 1], y, y);
                }
            }
        }
    }

    @Override
    void scatter(Remainder left, double[][] vectors, int first) {
        super.scatter(left, vectors, first);
        for (int id : transposed ? left.rows() : left.columns()) {
            if (x[id] != 0) {
                reached[blockOf[left.rows()[0]]] = true;
                handOn(id);
            }
        }
    }

    @Override
    void backward(int stage) {
        for (int k = factors.firstPivot[stage + 1] - 1, first = factors.firstPivot[stage]; k >= first; k--) {
            if (!reached[blockOf[pivots.rows[k]]]) {
                continue;
            }
            if (transposed) {
                factors.lower.subtractTransposed(pivots.firstBelow[k], pivots.firstBelow[k + 1], x, x);
            } else {
                pivots.substitute(k, k + 1, y, x);
            }
            handOn(transposed ? pivots.rows[k] : pivots.columns[k]);
        }
    }

    /** Takes an unknown that has been found out of the equations of the stages to come. */
    private void handOn(int unknown) {
        Groups entries = couplings.get(transposed ? 0 : 1);
        int[] equations = transposed ? factors.couplings.columns : factors.couplings.rows;
        for (int m = entries.start()[unknown], end = entries.start()[unknown + 1]; m < end; m++) {
            y[equations[entries.members()[m]]] -= factors.couplings.values[entries.members()[m]] * x[unknown];
        }
    }
}
