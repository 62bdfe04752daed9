package org.krylane.scaling;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;

/**
 * Finds row factors r with r_i a_ij = r_j a_ji. They exist when a symmetric matrix has had its rows or columns scaled,
 * and they let conjugate gradients be used on it again. Along a spanning tree of the matrix's graph, each follows from
 * the one before as r_j = r_i a_ij / a_ji, and a sample of the other links checks them.
 *
 * <p>A link with a_ji = 0 says nothing about the factors. So a coupled system falls into a part for each field, and
 * each part is scaled to a diagonal near 1.
 */
public final class Symmetriser {
    private static final double TOLERANCE = 1e-9;

    /** A link with a_ij a_ji below this share of a_ii a_jj may be all rounding error, and ties nothing. */
    private static final double NEGLIGIBLE = 1e-16;

    /** Beyond the first rows that are reached, one in so many checks its links. */
    private static final int CHECKED = 64;

    private final Csr a;
    private final double[] diagonal;
    private final boolean symmetric;
    private final double[] r;
    private final int[] queue;
    private int reached;

    private Symmetriser(SystemMatrix system) {
        a = system.csr();
        diagonal = system.diagonal();
        symmetric = system.isSymmetric();
        r = new double[a.rows()];
        queue = new int[a.rows()];
    }

    /** Returns the factors, or null if there are none. The matrix must be on one rank. */
    static double @Nullable [] of(SystemMatrix system) {
        Symmetriser symmetriser = new Symmetriser(system);
        for (int root = 0; root < system.size(); root++) {
            if (symmetriser.r[root] == 0 && !symmetriser.scalePartOf(root)) {
                return null;
            }
        }
        return symmetriser.r;
    }

    static boolean agree(double entry, double mirror) {
        return Math.abs(entry - mirror) <= TOLERANCE * Math.abs(entry);
    }

    private boolean scalePartOf(int root) {
        int first = reached;
        r[root] = 1;
        queue[reached++] = root;
        for (int next = first; next < reached; next++) {
            if (!spreadFrom(queue[next], next - first < CHECKED * CHECKED || next % CHECKED == 0)) {
                return false;
            }
        }
        normalise(first);
        return true;
    }

    private boolean spreadFrom(int i, boolean checked) {
        for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
            int j = a.index()[k];
            double entry = a.value()[k];
            if (entry == 0 || (r[j] != 0 && (symmetric || !checked))) {
                continue;
            }
            double mirror = symmetric ? entry : a.get(j, i);
            if (mirror == 0 || (!symmetric && Math.abs(entry / diagonal[i] * (mirror / diagonal[j])) < NEGLIGIBLE)) {
                continue;
            }
            double factor = r[i] * (entry / mirror);
            if (r[j] == 0 && Math.abs(Math.getExponent(factor)) < Double.MAX_EXPONENT / 2) {
                r[j] = factor;
                queue[reached++] = j;
            } else if (!agree(factor, r[j])) {
                return false;
            }
        }
        return true;
    }

    /** Multiplies a part by the signed power of two that makes its typical diagonal entry positive and near 1. */
    private void normalise(int first) {
        MeanExponent mean = new MeanExponent();
        double signs = 0;
        for (int at = first; at < reached; at++) {
            int row = queue[at];
            double entry = r[row] * (diagonal[row] == 0 && reached - first == 1 ? a.absoluteSum(row) : diagonal[row]);
            mean.include(entry);
            signs += Math.signum(entry);
        }
        double factor = (signs < 0 ? -1 : 1) / mean.size(Ranks.ALONE);
        for (int at = first; at < reached; at++) {
            r[queue[at]] *= factor;
        }
    }

    /**
     * Makes the entries that nearly equal their mirror images exactly so, in place, and keeps the row sums.
     *
     * @param nextUpper workspace, for each row
     */
    public static void mirror(Csr a, int[] nextUpper) {
        int[] start = a.start();
        int[] index = a.index();
        double[] value = a.value();
        for (int row = 0; row < a.rows(); row++) {
            double lost = 0;
            int k = start[row];
            for (; k < start[row + 1] && index[k] < row; k++) {
                int at = nextUpper[index[k]];
                int end = start[index[k] + 1];
                while (at < end && index[at] < row) {
                    at++;
                }
                nextUpper[index[k]] = at;
                if (at < end && index[at] == row && agree(value[k], value[at])) {
                    lost += value[k] - value[at];
                    value[k] = value[at];
                }
            }
            nextUpper[row] = k;
            if (k < start[row + 1] && index[k] == row && value[k] != 0) {
                value[k] += lost;
            }
        }
    }
}
