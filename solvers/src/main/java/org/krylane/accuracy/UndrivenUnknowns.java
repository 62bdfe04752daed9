package org.krylane.accuracy;

import org.krylane.graph.Components;
import org.krylane.ranks.RowBlock;

/**
 * Sets to zero the unknowns that nothing drives. A solver leaves noise in place of such zeros, and corrections only
 * make it smaller, while a row that holds nothing else never comes nearer to passing a relative test.
 *
 * <p>Unknowns belong together if their terms show beside each other in some row. Those that belong with no row of
 * nonzero b can all be zero: their own rows then read 0 = 0, and no other row changes by more than rounding.
 */
public final class UndrivenUnknowns {
    private UndrivenUnknowns() {}

    /**
     * Returns whether x has changed. All ranks call this together.
     *
     * @param share a term below this share of its row does not show, nor does one that is lost in rounding
     */
    public static boolean clear(RowBlock block, double[] b, double[] x, double share) {
        double[] ghosts = block.ghostsOf(x);
        Components groups = new Components(x.length);
        int[] members = new int[x.length];
        for (int row = 0; row < x.length; row++) {
            double rounding = Math.max(share, Math.ulp(1.0)) * block.absoluteDot(row, x, ghosts);
            members[row] = groups.joinColumns(
                    block, row, (i, j, entry) -> Math.abs(entry * (j < 0 ? ghosts[~j] : x[j])) > rounding);
        }
        int[] groupOf = new int[x.length];
        double[] drive = new double[groups.number(block, groupOf)];
        for (int row = 0; row < x.length; row++) {
            drive[groupOf[members[row]]] += Math.abs(b[row]);
        }
        block.ranks().sum(drive, groups.shared());
        boolean changed = false;
        for (int column = 0; column < x.length; column++) {
            changed |= x[column] != 0 && drive[groupOf[column]] == 0;
            x[column] = drive[groupOf[column]] == 0 ? 0 : x[column];
        }
        return block.ranks().any(changed);
    }
}
