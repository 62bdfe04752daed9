package org.krylane.scaling;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;

/**
 * Decides from a sample of the rows whether a matrix needs {@link Equilibration}, at far less cost than scaling it. It
 * compares the sizes of the rows, and measures the imbalance between neighbouring unknowns. A row's size is
 * its largest magnitude. Rows whose diagonal entries lie far outside the sample's range are added to the sample. Bad
 * scaling that is still missed costs time, but never the answer.
 */
public final class ScaleSurvey {
    private static final int FEWEST_SAMPLES = 128;
    private static final int MOST_SAMPLES = 2000;

    /**
     * A diagonal entry this far outside the sample's range stands out. So many of those are taken, with a neighbour.
     */
    private static final double OUTLYING = 1e3;

    private static final int MOST_OUTLIERS = 100;

    /** Coefficients alone make sizes differ by this factor, so a symmetric matrix within it is taken as it is. */
    private static final double NATURAL_SPREAD = 1e8;

    /** Without symmetry, sizes that differ by this factor may come from factors on the equations. */
    private static final double SUSPECT_SPREAD = 30;

    /** Constraints that are this much larger or smaller than the other rows are in units of their own. */
    static final double CONSTRAINT_SPREAD = 1e3;

    /** A row that fixes a value disturbs the others when it is this much larger, or the square of this smaller. */
    private static final double DISTURBING = 1e6;

    /** The imbalance that other units for the unknowns must remove to be worth a copy of the matrix. */
    private static final double WORTHWHILE = 0.3;

    /** Discretisations whose unknowns share a unit stay below this imbalance. */
    static final double BALANCED = 2;

    /** A row adds up to nothing when its sum is below this share of its terms. */
    private static final double CANCELLED = 1e-3;

    private final Csr a;
    private final @Nullable Csr remote;
    private final Ranks ranks;
    private final int[] sample;
    private final Range coupled = new Range();
    private final Range fixed = new Range();
    private final Range constraints = new Range();
    private boolean asymmetricLinks;
    private boolean negative;
    private boolean positive;
    private final boolean mixedSigns;
    private final boolean hasDiagonal;

    private final boolean uneven;

    public ScaleSurvey(SystemMatrix system) {
        this(system, sampleOf(system));
    }

    private ScaleSurvey(SystemMatrix system, int[] sample) {
        this.sample = sample;
        a = system.csr();
        ranks = system.ranks();
        boolean symmetric = system.isSymmetric();
        remote = system.ranks().areSeveral() ? system.rows().remote() : null;
        for (int row : sample) {
            include(row, symmetric);
        }
        coupled.share(ranks);
        fixed.share(ranks);
        constraints.share(ranks);
        asymmetricLinks = ranks.any(asymmetricLinks);
        hasDiagonal = constraints.count <= coupled.count + fixed.count;
        double imbalance = imbalance(column -> 1);
        boolean unknownsDiffer = symmetric
                ? imbalance > WORTHWHILE
                        && !(imbalance <= BALANCED && constantsAreSmooth())
                        && isClearlyBelow(imbalance(this::jacobiScale), imbalance - WORTHWHILE / 2)
                : imbalance > BALANCED;
        mixedSigns = ranks.sum(negative ? 1 : 0) * ranks.sum(positive ? 1 : 0) > 0;
        boolean rowsDiffer = asymmetricLinks && (spread() > SUSPECT_SPREAD || mixedSigns);
        uneven = unknownsDiffer
                || rowsDiffer
                || hasUnnaturalSpread()
                || constraintsDiffer()
                || fixedRowsDisturb(symmetric);
    }

    /** Whether the same rows of a matrix with the same pattern lead to the same decision. */
    public boolean holdsFor(SystemMatrix other) {
        return new ScaleSurvey(other, sample).uneven == uneven;
    }

    private static int[] sampleOf(SystemMatrix system) {
        Csr a = system.csr();
        Diagonals diagonals = system.structure().mostDiagonals();
        int main = diagonals == null ? -1 : diagonals.indexOf(0);
        double[] diagonal = diagonals == null || main < 0 ? system.diagonal() : diagonals.values(main);
        int count = Math.min(a.rows(), Math.clamp(a.rows() / 32, FEWEST_SAMPLES, MOST_SAMPLES));
        int[] rows = new int[count + 2 * MOST_OUTLIERS];
        Range range = new Range();
        for (int s = 0; s < count; s++) {
            rows[s] = a.sampleRow(s, count);
            range.include(Math.abs(diagonal[rows[s]]));
        }
        double low = range.smallest / OUTLYING;
        double high = range.largest * OUTLYING;
        for (int row = 0; row < a.rows() && count < rows.length; row++) {
            double size = Math.abs(diagonal[row]);
            if (size > high || (size < low && size > 0)) {
                rows[count++] = row;
                int first = a.index()[a.start()[row]];
                rows[count++] = first != row ? first : a.index()[a.start()[row + 1] - 1];
            }
        }
        return Arrays.copyOf(rows, count);
    }

    private void include(int row, boolean symmetric) {
        double diagonal = a.get(row, row);
        double others = FixedRows.offDiagonalSum(a, row, null) + (remote == null ? 0 : remote.absoluteSum(row));
        if (diagonal == 0) {
            constraints.include(others);
        } else if (FixedRows.dominates(diagonal, others)) {
            fixed.include(Math.abs(diagonal));
        } else {
            coupled.include(Math.max(Math.abs(diagonal), others));
            negative |= diagonal < 0;
            positive |= diagonal > 0;
        }
        for (int k = a.start()[row]; !symmetric && !asymmetricLinks && k < a.start()[row + 1]; k++) {
            double mirror = a.get(a.index()[k], row);
            asymmetricLinks = mirror != 0 && !Symmetriser.agree(a.value()[k], mirror);
        }
    }

    /**
     * Whether most rows add up to nothing. That shows that their unknowns share a unit, although they may be far from
     * dominant, as those of elasticity and of quadratic elements are.
     */
    private boolean constantsAreSmooth() {
        double balanced = 0;
        for (int row : sample) {
            double sum = a.sum(row) + (remote == null ? 0 : remote.sum(row));
            balanced += Math.abs(sum) < CANCELLED * a.absoluteSum(row) ? 1 : 0;
        }
        return 2 * ranks.sum(balanced) > coupled.count;
    }

    private double jacobiScale(int column) {
        return 1 / Math.sqrt(Math.abs(a.get(column, column)));
    }

    private boolean fixedRowsDisturb(boolean symmetric) {
        double top = Math.max(coupled.largest, constraints.largest);
        return top > 0
                && (fixed.largest > DISTURBING * top
                        || fixed.smallest * DISTURBING * DISTURBING < top
                        || (fixed.count > 0 && !symmetric && !asymmetricLinks));
    }

    /**
     * How far the rows are from diagonal dominance when the columns are multiplied by c: the root mean square of
     * max(0, ln(sum |a_ij| c_j / |a_ii| c_i)). Factors on the rows do not change it. It is 0 for diffusion in its own
     * units, and grows with any difference between the units of neighbours. Constraints take no part.
     */
    double imbalance(IntToDoubleFunction c) {
        double squares = 0;
        for (int row : sample) {
            double own = Math.abs(a.get(row, row));
            double others = 0;
            for (int k = a.start()[row]; own > 0 && k < a.start()[row + 1]; k++) {
                int column = a.index()[k];
                boolean counts = column != row && (constraints.count == 0 || a.get(column, column) != 0);
                double term = counts ? Math.abs(a.value()[k] * c.applyAsDouble(column)) : 0;
                others += Double.isFinite(term) ? term : 0;
            }
            double excess = others == 0 ? 0 : Math.log(others / Math.abs(own * c.applyAsDouble(row)));
            squares += excess > 0 ? excess * excess : 0;
        }
        return hasDiagonal
                ? Math.sqrt(ranks.sum(squares) / Math.max(1, coupled.count + fixed.count))
                : Double.POSITIVE_INFINITY;
    }

    static boolean isClearlyBelow(double imbalance, double other) {
        return imbalance < 0.75 * other - 0.02;
    }

    /** Whether the matrix would gain from {@link Equilibration}. */
    boolean isUneven() {
        return uneven;
    }

    boolean hasDiagonal() {
        return hasDiagonal;
    }

    boolean hasConstraints() {
        return constraints.count > 0;
    }

    boolean hasMixedSigns() {
        return mixedSigns;
    }

    boolean hasAsymmetricLinks() {
        return asymmetricLinks;
    }

    /** The largest size over the smallest, among the rows that have a diagonal entry and neighbours that matter. */
    double spread() {
        return coupled.largest / coupled.smallest;
    }

    boolean hasUnnaturalSpread() {
        return spread() > NATURAL_SPREAD;
    }

    private boolean constraintsDiffer() {
        return hasConstraints()
                && (!hasDiagonal
                        ? constraints.largest > CONSTRAINT_SPREAD * constraints.smallest
                        : constraints.smallest > CONSTRAINT_SPREAD * coupled.largest
                                || constraints.largest * CONSTRAINT_SPREAD < coupled.smallest
                                || constraints.largest > NATURAL_SPREAD * constraints.smallest);
    }

    /** The rows of one kind, and the range of their sizes. */
    private static final class Range {
        double count;
        double smallest = Double.MAX_VALUE;
        double largest;

        void include(double size) {
            if (size > 0) {
                count++;
                smallest = Math.min(smallest, size);
                largest = Math.max(largest, size);
            }
        }

        void share(Ranks ranks) {
            count = ranks.sum(count);
            smallest = -ranks.max(-smallest);
            largest = ranks.max(largest);
        }
    }
}
