package org.krylane.operator;

import org.krylane.kernels.matrix.Csr;
import org.krylane.ranks.Ranks;

/**
 * What a sample of a matrix's rows suggests about it. A wrong guess costs time, never the answer. Rows that only fix a
 * value have no say, and across ranks all samples count together.
 */
public final class MatrixProperties {
    private static final int FEWEST_SAMPLES = 64;
    private static final int MOST_SAMPLES = 2000;

    /**
     * A row adds up to nothing when its sum is below this share of its diagonal entry. Printing the entries with six
     * digits can leave that much.
     */
    private static final double CANCELLED = 1e-5;

    /** The same for adding up to little. */
    public static final double SMALL = 0.05;

    private final double[] totals = new double[Total.values().length];
    private double dominance;

    /** What is added up over the sampled rows. */
    private enum Total {
        ROWS,
        ZERO_DIAGONAL,
        NOT_POSITIVE_DIAGONAL,
        MISFIT,
        NO_SUM,
        NEGATIVE_SUM,
        SMALL_SUM,
        DEFICIT,
        SEVERE_DEFICIT,
        SUM_OVER_DIAGONAL,
        SKEW
    }

    /** All ranks call this together. */
    MatrixProperties(SystemMatrix system) {
        Csr a = system.csr();
        Ranks ranks = system.ranks();
        Csr remote = ranks.areSeveral() ? system.rows().remote() : null;
        boolean symmetric = system.isSymmetric();
        int samples = Math.min(a.rows(), Math.clamp(a.rows() / 16, FEWEST_SAMPLES, MOST_SAMPLES));
        for (int s = 0; s < samples; s++) {
            int row = a.sampleRow(s, samples);
            double diagonal = a.get(row, row);
            double rest = a.absoluteSum(row) - Math.abs(diagonal) + (remote == null ? 0 : remote.absoluteSum(row));
            if (rest > 0) {
                include(diagonal, rest, a.sum(row) + (remote == null ? 0 : remote.sum(row)));
                add(Total.SKEW, symmetric ? 0 : skew(a, row));
            }
        }
        ranks.sum(totals, totals.length);
        dominance = ranks.max(dominance);
    }

    private void include(double diagonal, double rest, double sum) {
        double positives = (rest + sum - diagonal) / 2;
        dominance = Math.max(dominance, rest / Math.abs(diagonal));
        add(Total.ROWS, 1);
        add(Total.ZERO_DIAGONAL, diagonal == 0 ? 1 : 0);
        add(Total.NOT_POSITIVE_DIAGONAL, diagonal > 0 ? 0 : 1);
        add(Total.MISFIT, (positives + Math.max(0, -sum)) / rest);
        if (diagonal > 0) {
            double share = sum / diagonal;
            add(Total.NO_SUM, Math.abs(share) <= CANCELLED ? 1 : 0);
            add(Total.NEGATIVE_SUM, share < -CANCELLED ? 1 : 0);
            add(Total.SMALL_SUM, Math.abs(share) < SMALL ? 1 : 0);
            add(Total.SEVERE_DEFICIT, share <= -1 ? 1 : 0);
            add(Total.DEFICIT, share <= -SMALL ? 1 : 0);
            add(Total.SUM_OVER_DIAGONAL, Math.clamp(share, -1, 1));
        }
    }

    /** How much a row's couplings differ from their mirror images, from 0 to 1. */
    private static double skew(Csr a, int row) {
        double difference = 0;
        double size = 0;
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            double mirror = a.get(a.index()[k], row);
            difference += Math.abs(a.value()[k] - mirror);
            size += a.index()[k] == row ? 0 : Math.abs(a.value()[k]) + Math.abs(mirror);
        }
        return size == 0 ? 0 : difference / size;
    }

    private void add(Total total, double term) {
        totals[total.ordinal()] += term;
    }

    private double mean(Total total) {
        return totals[total.ordinal()] / Math.max(1, totals[Total.ROWS.ordinal()]);
    }

    /** Whether every row that has entries has one on the diagonal. */
    public boolean hasFullDiagonal() {
        return mean(Total.ZERO_DIAGONAL) == 0;
    }

    public boolean hasPositiveDiagonal() {
        return mean(Total.NOT_POSITIVE_DIAGONAL) == 0;
    }

    /** The largest sum of a row's other magnitudes over its diagonal entry. */
    public double dominance() {
        return dominance;
    }

    /** Whether the couplings are mostly negative and balanced by the diagonal, as in a network or by finite volumes. */
    public boolean isNearlyAnMMatrix() {
        return hasPositiveDiagonal() && mean(Total.MISFIT) <= 0.15;
    }

    /**
     * Whether the matrix looks like a discrete diffusion or elasticity: it is nearly an M-matrix, or most of its rows
     * add up to little, as those of elements of any order do.
     */
    public boolean isElliptic() {
        return isNearlyAnMMatrix() || (hasPositiveDiagonal() && mean(Total.SMALL_SUM) > 0.5);
    }

    /** Whether most rows add up to nothing, as they do when moving a body as a whole takes no force. */
    public boolean annihilatesConstants() {
        return mean(Total.NO_SUM) > 0.5;
    }

    /**
     * Whether few diagonal entries fall short of their rows' couplings, and hardly any by half, so that a smooth error
     * is nearly constant. A thin layer in which a drift piles the solution up is enough to spoil that.
     */
    public boolean hasBalancedRows() {
        return hasPositiveDiagonal() && mean(Total.DEFICIT) < 0.1 && mean(Total.SEVERE_DEFICIT) < 0.002;
    }

    /**
     * Whether a constant vector has negative energy, as it has under a stiffness matrix less k^2 times a mass matrix.
     */
    public boolean hasNegativeShift() {
        return hasPositiveDiagonal() && mean(Total.NEGATIVE_SUM) > 0.5 && mean(Total.SUM_OVER_DIAGONAL) < 0;
    }

    /** Whether more rows add up to less than nothing than the vertices of quadratic elements do. */
    public boolean hasNegativeSums() {
        return mean(Total.NEGATIVE_SUM) > 0.25;
    }

    /** Whether couplings differ so much from their mirror images that transport outweighs diffusion on the mesh. */
    public boolean isConvective() {
        return mean(Total.SKEW) > 0.3;
    }

    /** Whether couplings differ from their mirror images by less than a hundredth, on average. */
    public boolean isNearlySymmetric() {
        return mean(Total.SKEW) < 0.01;
    }
}
