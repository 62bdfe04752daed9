package org.krylane.accuracy;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;

/**
 * Finds the fields in which the unit of the unknowns may change a little from each row to the next. No single link
 * shows that, but the diagonal then spans a wide range beside its jumps. If the unit of the equations changes the other
 * way, the diagonal stays even and the matrix looks like one of convection, so that only b shows the range.
 *
 * <p>Materials, cell sizes and sources can do the same, so a field is cleared if many of its rows add up to zero, as
 * they do only where neighbours share a unit. All ranks call each method together.
 */
final class Drift {
    /** The powers of two, about 1e11, beyond which a drift could hide whole rows from a usual tolerance. */
    private static final int WIDE = 36;

    /** A drive that is smaller than its field's by these powers of two, about 1e5, keeps few digits of a tolerance. */
    private static final int SMALL = WIDE / 2;

    /** One that is smaller by about these, the precision, may be rounding dust in place of a zero. */
    private static final int DUST = 54;

    /** By these, the square of the precision, it is a tail that fades to nothing, which no choice of units explains. */
    static final int FADED = 106;

    /** What data that were printed with six digits leave of a sum. */
    private static final double BALANCED = 1e-5;

    private final Fields fields;
    private boolean[] drifts = {};
    private boolean[] linked = {};

    /** Some figures for each field, whose meaning is that of the search in hand. */
    private final double[][] figures = new double[4][0];

    Drift(Fields fields) {
        this.fields = fields;
    }

    /** The verdict of the last search. */
    boolean isIn(int field) {
        return drifts[field];
    }

    void findInDiagonal(SystemMatrix a) {
        clear();
        double[] diagonal = fields.diagonal();
        if (!spansWidely(a, diagonal)) {
            return;
        }
        Csr own = a.csr();
        double[] highest = filled(0, Double.NEGATIVE_INFINITY);
        double[] lowest = filled(1, Double.NEGATIVE_INFINITY); // negated
        double[] jumps = filled(2, 0); // their heights in all, of which each end of a link adds half
        linked = linked.length == diagonal.length ? linked : new boolean[diagonal.length];
        for (int row = 0; row < linked.length; row++) { // which leaves out the penalties
            linked[row] = Fields.isStrong(own.absoluteSum(row) - Math.abs(diagonal[row]), diagonal[row]);
        }
        for (int row = 0; row < linked.length; row++) {
            int field = fields.of(row);
            int exponent = Math.getExponent(diagonal[row]);
            for (int k = own.start()[row]; linked[row] && k < own.start()[row + 1]; k++) {
                int other = own.index()[k];
                int rise = Math.getExponent(diagonal[other]) - exponent;
                jumps[field] += Math.abs(rise) > WIDE / 2 && linked[other] && fields.of(other) == field
                        ? Math.abs(rise) / 2.0
                        : 0;
                highest[field] = Math.max(highest[field], exponent);
                lowest[field] = Math.max(lowest[field], -exponent);
            }
        }
        a.ranks().max(highest, fields.shared());
        a.ranks().max(lowest, fields.shared());
        a.ranks().sum(jumps, fields.shared());
        for (int field = 0; field < fields.count(); field++) {
            drifts[field] = highest[field] + lowest[field] - jumps[field] > WIDE;
        }
        clearBalanced(a);
    }

    /**
     * Looks among the uniform fields of an unsymmetric matrix for those in which many rows have a small drive. If
     * many are tiny and few lie between, the unit may jump at one link, which no sum of the other rows rules out.
     *
     * @param squares for each field, the sum of the squares of b / diag(A)
     */
    void findInDrive(SystemMatrix a, double[] b, double[] squares) {
        clear();
        if (a.isSymmetric()) {
            return;
        }
        double[] diagonal = fields.diagonal();
        double[] usual = filled(0, 0);
        double[] small = filled(1, 0);
        double[] tiny = filled(2, 0);
        double[] faded = filled(3, 0);
        for (int field = 0; field < fields.count(); field++) {
            usual[field] = Math.getExponent(squares[field] / fields.population(field)) / 2.0;
        }
        for (int row = 0; row < b.length; row++) {
            int field = fields.of(row);
            int below = (int) usual[field] - Math.getExponent(b[row]) + Math.getExponent(diagonal[row]);
            if (below > SMALL && Math.abs(below - DUST) > SMALL / 2) {
                (below < DUST ? small : below <= FADED ? tiny : faded)[field]++;
            }
        }
        a.ranks().sum(small, fields.shared());
        a.ranks().sum(tiny, fields.shared());
        a.ranks().sum(faded, fields.shared());
        for (int field = 0; field < fields.count(); field++) {
            double rows = fields.population(field);
            boolean driven = fields.isUniform(field) && 2 * faded[field] < rows;
            drifts[field] = driven && Fields.FEW * small[field] >= rows;
            tiny[field] = driven && !drifts[field] ? tiny[field] : 0;
        }
        clearBalanced(a);
        for (int field = 0; field < fields.count(); field++) {
            drifts[field] |= Fields.FEW * tiny[field] >= fields.population(field);
        }
    }

    private void clearBalanced(SystemMatrix a) {
        boolean any = false;
        for (int field = 0; field < fields.count(); field++) {
            any |= drifts[field];
        }
        if (!a.ranks().any(any)) {
            return;
        }
        Csr own = a.csr();
        double[] diagonal = fields.diagonal();
        double[] balanced = filled(0, 0);
        for (int row = 0; row < diagonal.length; row++) {
            balanced[fields.of(row)] += Math.abs(own.sum(row)) <= BALANCED * Math.abs(diagonal[row]) ? 1 : 0;
        }
        a.ranks().sum(balanced, fields.shared());
        for (int field = 0; field < fields.count(); field++) {
            drifts[field] &= Fields.FEW * balanced[field] < fields.population(field);
        }
    }

    private void clear() {
        drifts = drifts.length >= fields.count() ? drifts : new boolean[2 * fields.count()];
        Arrays.fill(drifts, 0, fields.count(), false);
    }

    private double[] filled(int which, double value) {
        figures[which] = figures[which].length >= drifts.length ? figures[which] : new double[drifts.length];
        Arrays.fill(figures[which], 0, fields.count(), value);
        return figures[which];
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
