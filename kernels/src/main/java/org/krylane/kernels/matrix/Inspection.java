package org.krylane.kernels.matrix;

import java.util.concurrent.atomic.LongAdder;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/** What a set-up and its judge ask of every row of a square matrix, found in one pass over the entries. */
public final class Inspection {
    public static final double OUTWEIGHING = 8;

    private static final byte HAS_SUM = 1;
    private static final byte OUTWEIGHED = 2;

    private final Csr a;
    private final double rounding;
    private final double[] diagonal;
    private final byte[] marks;
    private final boolean symmetric;

    /**
     * Inspects a matrix.
     *
     * @param rounding the share of its terms below which a row's sum counts as nothing
     * @param diagonal takes the main diagonal
     */
    public Inspection(Team team, Csr a, double rounding, double[] diagonal) {
        this.a = a;
        this.rounding = rounding;
        this.diagonal = diagonal;
        marks = new byte[a.rows()];
        boolean promising = Mirroring.seemsExact(a);
        LongAdder difference = new LongAdder();
        team.split(a.rows(), a.nonzeros(), (from, to) -> {
            for (int first = from; first < to; first += Blocks.SIZE) {
                difference.add(read(first, Math.min(to, first + Blocks.SIZE), promising));
            }
        });
        symmetric = promising && difference.sum() == 0;
    }

    private long read(int from, int to, boolean fingerprint) {
        int[] index = a.index();
        double[] value = a.value();
        long difference = 0;
        for (int row = from; row < to; row++) {
            double sum = 0;
            double terms = 0;
            long own = 0;
            for (int k = a.start()[row], end = a.start()[row + 1]; k != end; k++) {
                sum += value[k];
                terms += Math.abs(value[k]);
                own |= Double.doubleToRawLongBits(value[k]) & (((index[k] ^ row) - 1L) >> (Long.SIZE - 1));
                difference += fingerprint ? Mirroring.fingerprint(row, index[k], value[k]) : 0;
            }
            diagonal[row] = Double.longBitsToDouble(own);
            marks[row] = (byte) ((Math.abs(sum) > rounding * terms ? HAS_SUM : 0)
                    | (terms > OUTWEIGHING * Math.abs(diagonal[row]) ? OUTWEIGHED : 0));
        }
        return difference;
    }

    /** Whether the matrix has been shown to be exactly its own transpose. */
    public boolean showsSymmetry() {
        return symmetric;
    }

    /** Whether a row adds up to more than rounding. */
    public boolean hasSum(int row) {
        return (marks[row] & HAS_SUM) != 0;
    }

    /** Whether a row's magnitudes add up to more than {@link #OUTWEIGHING} times its diagonal entry. */
    public boolean isOutweighed(int row) {
        return (marks[row] & OUTWEIGHED) != 0;
    }
}
