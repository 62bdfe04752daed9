package org.krylane.ordering;

import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;

/**
 * Keeps each row that has no diagonal entry beside a partner with which it makes a pivot of two rows (Duff and Pralet
 * (2005)). Otherwise an ordering may put the two far apart, and the first is then delayed through every front between.
 */
public final class PivotPairs {
    private static final int SAMPLES = 400;

    /** A diagonal entry below this share of its row's largest is of no more use as a pivot than a zero. */
    private static final double DUST = 1e-8;

    private PivotPairs() {}

    /** Whether most rows lack a diagonal entry, so that eliminating the others cannot give each of them one. */
    public static boolean areNeeded(Csr a) {
        int samples = Math.min(a.rows(), SAMPLES);
        long hollow = IntStream.range(0, samples)
                .map(i -> a.sampleRow(i, samples))
                .filter(row -> isHollow(a, row))
                .count();
        return 2 * hollow > samples;
    }

    /** Whether a row has no diagonal entry to speak of. */
    public static boolean isHollow(Csr a, int row) {
        return Math.abs(a.get(row, row)) <= DUST * a.largest(row);
    }

    /** A pattern that covers that of A, and in which partners have equal rows, so that an ordering merges them. */
    public static Csr pattern(Team team, Csr a, Scaling matching) {
        int[] partner = partners(a, matching.rowOfColumn());
        Csr pairs = Csr.assemble(team, a.rows(), a.rows(), 2L * a.rows(), (row, sum) -> {
            sum.add(row, 1);
            sum.add(partner[row], 1);
        });
        return CsrAlgebra.product(team, pairs, CsrAlgebra.product(team, a, pairs));
    }

    /** Cuts the cycles of a matching into pairs. A row that is left over is its own partner. */
    private static int[] partners(Csr a, int[] next) {
        int[] partner = IntStream.range(0, next.length).toArray();
        boolean[] seen = new boolean[next.length];
        for (int first = 0; first < next.length; first++) {
            for (int row = first; !seen[row]; row = next[row]) {
                seen[row] = true;
                int other = next[row];
                if (!seen[other] && (isHollow(a, row) || isHollow(a, other))) {
                    seen[other] = true;
                    partner[row] = other;
                    partner[other] = row;
                    row = other;
                }
            }
        }
        return partner;
    }
}
