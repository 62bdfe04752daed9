package org.krylane.direct.column;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/**
 * Selected inversion with {@link ColumnFactors}. It goes through the list of {@link MultiplyAdds} backwards, and finds
 * the transposed inverse G at every place. For a pivot p with the column l of L and the row u of U,
 *
 * <pre>
 * G_ip = -sum of G_ij u_j,    G_pj = -sum of l_i G_ij,    G_pp = 1 / p - sum of l_i G_ip
 * </pre>
 *
 * Where the matrix has an entry outside its diagonal blocks, G is zero.
 */
public final class ColumnInverse {
    private final Pivots pivots;
    private final double[] lower;
    private final MultiplyAdds list;

    private ColumnInverse(ColumnFactors factors, MultiplyAdds list) {
        pivots = factors.pivots;
        lower = factors.lower.values;
        this.list = list;
    }

    /**
     * Writes G into a matrix of the factored pattern. Returns the least |p G_pp|, or NaN if the list would be too long.
     *
     * @param fronts does the same for a matrix of the pattern of a remainder, whose number it gets too
     */
    public static double write(Team team, ColumnFactors factors, Csr g, ToDoubleBiFunction<Csr, Integer> fronts) {
        MultiplyAdds list = factors.multiplyAdds(g);
        if (list == null) {
            return Double.NaN;
        }
        Arrays.fill(list.all, 0);
        double least = 1;
        for (int r = 0, at = list.remaindersAt; r < factors.remainders.size(); r++) {
            Csr left = factors.remainders.get(r).matrix();
            double[] values = new double[left.nonzeros()];
            least = Math.min(least, fronts.applyAsDouble(left.withValues(values), r));
            System.arraycopy(values, 0, list.all, at, values.length);
            at += values.length;
        }
        ColumnInverse inverse = new ColumnInverse(factors, list);
        for (int k = factors.pivots.count - 1; k >= 0; k--) {
            team.poll(k);
            inverse.invert(k);
            least = Math.min(least, Math.abs(list.all[k] / factors.pivots.inverses[k]));
        }
        Arrays.setAll(g.value(), k -> list.all[list.places[k]]);
        return least;
    }

    private void invert(int k) {
        double[] g = list.all;
        int from = pivots.firstBelow[k];
        int to = pivots.firstBelow[k + 1];
        for (int j = pivots.start[k], t = list.firstTarget[k], width; j < pivots.start[k + 1]; j += width) {
            width = Math.min(MultiplyAdds.WIDTH, pivots.start[k + 1] - j);
            for (int i = 0; i < width; i++) {
                double u = pivots.value[j + i];
                double sum = 0;
                for (int at = from, target = t + i; at < to; at++, target += width) {
                    double entry = g[list.targets[target]];
                    g[list.lowerAt + at] -= entry * u;
                    sum -= lower[at] * entry;
                }
                g[list.upperAt + j + i] = sum;
            }
            t += width * (to - from);
        }
        double sum = pivots.inverses[k];
        for (int at = from; at < to; at++) {
            sum -= lower[at] * g[list.lowerAt + at];
        }
        g[k] = sum;
    }
}
