package org.krylane.accuracy;

import java.util.Arrays;
import org.krylane.kernels.scalar.Complex;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;

/**
 * What is asked of an answer from an iteration, beside the plain test, which a few large rows can meet while the others
 * are unsolved. With s and f for the scale and the drive of {@link RowTerms}:
 *
 * <pre>
 * |r_i| <= 10 bound s_i           in every row
 * ||D r|| <= bound ||D f||        in every one of the {@link Fields}
 * </pre>
 *
 * The row test also holds for the sum of each of the {@link TiedGroups}. D is 1 / diag(A) in a uniform field, and 1 / s
 * elsewhere. A pass over the vectors settles most uniform fields, so the matrix is read only in the rows of the others.
 *
 * <p>Vectors that are twice as long as the matrix are complex, and the matrix then holds the moduli of the caller's.
 */
final class ToleranceTest {
    /** No row is asked for a residual below this share of its terms. */
    static final double ROUNDING = 8 * Math.ulp(1.0);

    /** A residual above this share of a row's unit needs no sum of the terms to show that it is more than rounding. */
    private static final double ABOVE_ROUNDING = 1e-12;

    private final SystemMatrix a;
    private final FieldSums sums;
    private final Fields fields;
    private final RowTerms terms;
    private final double[][] moduli = new double[3][0];
    private double[] r = {};
    private double bound;
    private double rowBound;
    private double backwardError;
    private double tiedExcess;

    /** For each field: the squares of D r, of D f, and of the rounding error in D r, and the worst row's excess. */
    private double[] residual = {};

    private double[] drive = {};
    private double[] noise = {};
    private double[] rowExcess = {};
    private boolean[] open = {};

    ToleranceTest(SystemMatrix a, FieldSums sums, RowTerms terms) {
        this.a = a;
        this.sums = sums;
        this.terms = terms;
        fields = sums.fields;
    }

    /** Returns the worst residual of any row or field as a multiple of what is allowed, or else something up to 1. */
    double run(double[] givenB, double[] givenX, double[] givenR, Demand demand) {
        double[] b = sizes(givenB, 0);
        double[] x = sizes(givenX, 1);
        r = sizes(givenR, 2);
        bound = demand.bound();
        rowBound = demand.rowBound();
        sums.measure(b, x, r);

        terms.bind(b, x);
        clear();
        boolean anyOpen = false;
        for (int field = 0; field < fields.count(); field++) {
            open[field] = !sums.showWithin(field, bound, rowBound);
            backwardError = Math.max(backwardError, open[field] ? 0 : sums.error(field));
            anyOpen |= open[field];
        }
        for (int row = 0; anyOpen && row < r.length; row++) {
            if (open[fields.of(row)]) {
                include(row, fields.of(row));
            }
        }
        Ranks ranks = a.ranks();
        ranks.sum(residual, fields.shared());
        ranks.sum(drive, fields.shared());
        ranks.sum(noise, fields.shared());
        tiedExcess = bound == Double.POSITIVE_INFINITY ? 0 : fields.tied.test(a, terms, givenB, givenR, rowBound);
        double worst = tiedExcess;
        for (int field = 0; anyOpen && field < fields.count(); field++) {
            worst = Math.max(worst, Math.max(excess(field), rowExcess[field]));
        }
        return ranks.max(Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst);
    }

    /** A real vector as it is, or the moduli of a complex one. */
    private double[] sizes(double[] vector, int slot) {
        if (vector.length == a.size()) {
            return vector;
        }
        moduli[slot] = moduli[slot].length == a.size() ? moduli[slot] : new double[a.size()];
        for (int row = 0; row < a.size(); row++) {
            moduli[slot][row] = Complex.modulus(vector[2 * row], vector[2 * row + 1]);
        }
        return moduli[slot];
    }

    private void clear() {
        if (open.length < fields.count()) {
            open = new boolean[2 * fields.count()];
            residual = new double[open.length];
            drive = new double[open.length];
            noise = new double[open.length];
            rowExcess = new double[open.length];
        }
        Arrays.fill(residual, 0);
        Arrays.fill(drive, 0);
        Arrays.fill(noise, 0);
        Arrays.fill(rowExcess, 0);
        backwardError = 0;
    }

    private void include(int row, int field) {
        terms.of(row);
        double size = Math.abs(r[row]);
        double unit = sums.isUniform(field) ? unit(row) : terms.scale;
        residual[field] += square(size / unit);
        drive[field] += square(terms.drive / unit);
        noise[field] += square(Math.ulp(1.0) * terms.sum / unit);
        rowExcess[field] = Math.max(rowExcess[field], size / allowed());
        backwardError = Math.max(backwardError, size / terms.scale);
    }

    /** 1 / D. */
    private double unit(int row) {
        double own = Math.abs(fields.diagonal()[row]) * sums.largestBeside(row);
        return own > Double.MIN_NORMAL && sums.isUniform(fields.of(row)) ? own : terms.of(row).scale;
    }

    private static double square(double value) {
        return value * value;
    }

    private double allowed() {
        return Math.max(rowBound * terms.scale, ROUNDING * terms.sum);
    }

    private double excess(int field) {
        return residual[field] == 0 || bound == Double.POSITIVE_INFINITY
                ? 0
                : Math.sqrt(residual[field] / drive[field]) / bound;
    }

    /** The largest |r_i| / s_i of the last run. All ranks ask together. */
    double backwardError() {
        return a.ranks().max(backwardError < 1 ? backwardError : 1);
    }

    /** Whether a row's field failed in the last run. */
    boolean failsAround(int row) {
        return excess(fields.of(row)) > 1;
    }

    /**
     * Whether the last run would have failed much the same had the small fields been joined. All ranks ask together.
     */
    boolean failsAtLarge() {
        boolean any = false;
        double small = 0;
        for (int field = 0; field < fields.count(); field++) {
            boolean large = Fields.areMany(a, fields.population(field));
            any |= large && Math.max(excess(field), rowExcess[field]) > 1;
            small += large ? 0 : fields.population(field);
        }
        return a.ranks().all(any && !Fields.areMany(a, small));
    }

    /** Whether more than rounding error failed the last run. All ranks ask together. */
    boolean needsWork() {
        boolean any = tiedExcess > 1;
        for (int field = 0; field < fields.count(); field++) {
            any |= rowExcess[field] > 1 || normNeedsWork(field);
        }
        return a.ranks().any(any);
    }

    private boolean normNeedsWork(int field) {
        return excess(field) > 1 && residual[field] > noise[field];
    }

    /**
     * Marks the rows that are worth a correction: those that the last run objected to, or all if {@code everywhere}
     * says so, but none whose residual is rounding error.
     */
    void markUnsolved(boolean[] rows, boolean everywhere) {
        for (int field = 0; field < fields.count(); field++) {
            open[field] = normNeedsWork(field);
        }
        for (int row = 0; row < r.length; row++) {
            int field = fields.of(row);
            double size = Math.abs(r[row]);
            double unit = everywhere || open[field] || rowExcess[field] > 1 ? unit(row) : Double.POSITIVE_INFINITY;
            // The rows that do not count leave less than half of what their field is allowed, even all together.
            boolean counts = everywhere
                    || Demand.SLACK * size > rowBound * unit
                    || (open[field] && square(2 * size / unit / bound) * fields.population(field) > drive[field]);
            rows[row] = (tiedExcess > 1 && fields.tied.needsWork(row))
                    || (counts && (size > ABOVE_ROUNDING * unit || size > Math.ulp(0.25) * terms.of(row).sum));
        }
        for (int part = rows.length - 1; rows.length > r.length && part > 0; part--) {
            rows[part] = rows[part / 2];
        }
    }

    /** The norm that rounding gives to the residual. All ranks ask together. */
    double roundingError() {
        double squares = 0;
        for (int row = 0; row < r.length; row++) {
            squares += square(terms.of(row).sum);
        }
        return Math.ulp(1.0) * Math.sqrt(a.ranks().sum(squares));
    }
}
