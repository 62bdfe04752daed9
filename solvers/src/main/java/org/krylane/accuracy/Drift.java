package org.krylane.accuracy;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;

/**
 * Finds the fields in which the unit of the unknowns may change a little from each row to the next. No single link
 * shows that, but the diagonal then spans a wide range without a jump. Materials and cell sizes can do the same, so a
 * field is cleared if many of its rows add up to zero, as they do only where neighbours share a unit.
 */
final class Drift {
    /** The powers of two, about 1e11, beyond which a drift could hide whole rows from a usual tolerance. */
    private static final int WIDE = 36;

    /** What data that were printed with six digits leave of a sum. */
    private static final double BALANCED = 1e-5;

    private static final boolean[] NONE = {};

    private Drift() {}

    /** Returns the verdict on each field, or an empty array if none can drift. All ranks call this together. */
    static boolean[] find(SystemMatrix a, Fields fields) {
        double[] diagonal = fields.diagonal();
        if (!spansWidely(a, diagonal)) {
            return NONE;
        }
        Csr own = a.csr();
        double[][] ends = new double[2][fields.count()];
        double[] jumps = new double[fields.count()];
        double[] balanced = new double[fields.count()];
        Arrays.stream(ends).forEach(end -> Arrays.fill(end, Double.NEGATIVE_INFINITY));
        boolean[] linked = new boolean[diagonal.length]; // which leaves out the penalties
        for (int row = 0; row < linked.length; row++) {
            linked[row] = Fields.isStrong(own.absoluteSum(row) - Math.abs(diagonal[row]), diagonal[row]);
        }
        for (int row = 0; row < linked.length; row++) {
            if (linked[row]) {
                int field = fields.of(row);
                int exponent = Math.getExponent(diagonal[row]);
                ends[0][field] = Math.max(ends[0][field], exponent);
                ends[1][field] = Math.max(ends[1][field], -exponent);
                balanced[field] += Math.abs(own.sum(row)) <= BALANCED * Math.abs(diagonal[row]) ? 1 : 0;
                for (int k = own.start()[row]; k < own.start()[row + 1]; k++) {
                    int other = own.index()[k];
                    boolean jump = Math.abs(Math.getExponent(diagonal[other]) - exponent) > WIDE / 2;
                    jumps[field] += jump && linked[other] && fields.of(other) == field ? 1 : 0;
                }
            }
        }
        a.ranks().max(ends[0], fields.shared());
        a.ranks().max(ends[1], fields.shared());
        a.ranks().sum(jumps, fields.shared());
        a.ranks().sum(balanced, fields.shared());
        boolean[] drifts = new boolean[fields.count()];
        for (int field = 0; field < drifts.length; field++) {
            drifts[field] = ends[0][field] + ends[1][field] > WIDE
                    && jumps[field] == 0
                    && Fields.FEW * balanced[field] < fields.population(field);
        }
        return drifts;
    }

    private static boolean spansWidely(SystemMatrix a, double[] diagonal) {
        long least = Long.MAX_VALUE;
        long most = 0; // magnitudes order as their bits do
        for (double entry : diagonal) {
            long size = Double.doubleToRawLongBits(entry) & Long.MAX_VALUE;
            least = Math.min(least, size == 0 ? Long.MAX_VALUE : size);
            most = Math.max(most, size);
        }
        return a.ranks().max(Math.getExponent(Double.longBitsToDouble(most)))
                        + a.ranks().max(-Math.getExponent(Double.longBitsToDouble(least)))
                > WIDE;
    }
}
