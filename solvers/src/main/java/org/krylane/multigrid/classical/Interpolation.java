package org.krylane.multigrid.classical;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.RowList;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.DistributedCsr;

/**
 * Multipass interpolation with one step of Jacobi relaxation (Stüben (2001)). With W for the weights of the strong
 * couplings, and from P = I on the coarse points, each pass fills the rows that are still empty:
 *
 * <pre> P_i = c_i sum of w_ij P_j,  over the rows j that are filled, where c_i restores the sum of all w_ij P_i = (1 -
 * omega) P_i + omega sum of w_ij P_j,  at last, for every fine point
 * </pre>
 *
 * <p>The last step reaches coarse points at distance two, as the extended+i formula of De Sterck, Falgout, Nolting and
 * Yang (2008) does. It reads the few entries of P where that reads whole rows of A. Each row keeps its four largest
 * entries.
 */
final class Interpolation {

    private static final double NEGLIGIBLE = 0.1;
    private static final double OMEGA = 0.75;

    private Interpolation() {}

    /** Every fine point must be within so many strong links of a coarse one. */
    static DistributedCsr of(SystemMatrix a, Csr w, boolean[] coarse, int distance) {
        DistributedCsr p = DistributedCsr.of(a.ranks(), injection(coarse));
        for (int pass = 0; pass < distance; pass++) {
            p = extend(a, w, p.withGhostRows(a.rows().halo()));
        }
        return relax(a, w, coarse, p.withGhostRows(a.rows().halo()));
    }

    private static Csr injection(boolean[] coarse) {
        RowList rows = new RowList(coarse.length, coarse.length / 3);
        for (boolean kept : coarse) {
            if (kept) {
                rows.add(rows.size(), 1);
            }
            rows.endRow();
        }
        return RowList.join(rows.size(), rows);
    }

    private static DistributedCsr extend(SystemMatrix a, Csr w, DistributedCsr known) {
        Csr p = known.local();
        return known.with(Csr.assemble(a.team(), w.rows(), p.columns(), 2L * w.rows(), (i, sum) -> {
            if (p.length(i) > 0) {
                sum.add(1, p, i);
                return;
            }
            double all = 0;
            double used = 0;
            for (int k = w.start()[i]; k != w.start()[i + 1]; k++) {
                all += w.value()[k];
                if (p.length(w.index()[k]) > 0) {
                    used += w.value()[k];
                    sum.add(w.value()[k], p, w.index()[k]);
                }
            }
            sum.truncate(0, used > 0 ? all / used : 0);
        }));
    }

    private static DistributedCsr relax(SystemMatrix a, Csr w, boolean[] coarse, DistributedCsr known) {
        Csr p = known.local();
        return known.with(Csr.assemble(a.team(), w.rows(), p.columns(), 3L * w.rows(), (i, sum) -> {
            sum.add(coarse[i] ? 1 : 1 - OMEGA, p, i);
            for (int k = w.start()[i]; !coarse[i] && k != w.start()[i + 1]; k++) {
                sum.add(OMEGA * w.value()[k], p, w.index()[k]);
            }
            sum.truncate(NEGLIGIBLE, 1);
        }));
    }
}
