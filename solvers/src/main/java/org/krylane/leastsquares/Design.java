package org.krylane.leastsquares;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Operator;
import org.krylane.operator.Probes;

/**
 * The problem of minimising ||W (A x - b)||^2 + D^2 ||x||^2, as far as products with A show it. All is scaled so that
 * the largest row of W A, or else D, is near 1.
 *
 * @param weights the diagonal of W
 * @param rowSizes the size of each row of A, or 0 for one that is empty or has no weight
 * @param units the inverse size of each column once the rows have the size 1, or 0 for an empty one. Unknowns are
 *     compared in these units, on which neither the weights nor the units of the equations have an effect
 */
record Design(
        Team team,
        Operator forward,
        Operator backward,
        double[] weights,
        double damping,
        double[] rowSizes,
        double[] units) {
    int rows() {
        return weights.length;
    }

    int columns() {
        return units.length;
    }

    Design withDamping(double other) {
        return new Design(team, forward, backward, weights, other, rowSizes, units);
    }

    /** The rows less the unknowns, both counted without the empty ones. */
    int redundancy() {
        return countPositive(rowSizes) - countPositive(units);
    }

    boolean hasEmptyColumn() {
        return countPositive(units) < columns();
    }

    static int countPositive(double[] values) {
        int count = 0;
        for (double value : values) {
            count += value > 0 ? 1 : 0;
        }
        return count;
    }

    /** Unknowns of the size 1 in their units, which look random. */
    double[] probe(int seed) {
        double[] x = Probes.random(columns(), seed);
        Arrays.setAll(x, j -> x[j] * units[j]);
        return x;
    }

    /** The largest unknown, in its unit. */
    double size(double[] x) {
        return largestShare(x, units);
    }

    /** The largest entry of a residual, over the size of its row. */
    double rowSize(double[] r) {
        return largestShare(r, rowSizes);
    }

    private static double largestShare(double[] values, double[] sizes) {
        double largest = 0;
        for (int i = 0; i < values.length; i++) {
            double share = sizes[i] == 0 ? 0 : Math.abs(values[i]) / sizes[i];
            largest = share <= largest ? largest : Double.isNaN(share) ? Double.POSITIVE_INFINITY : share;
        }
        return largest;
    }

    /** How far A x is from zero in any row, as a share of what x could give there. */
    double defect(double[] x) {
        return rowSize(times(x)) / size(x);
    }

    double[] times(double[] x) {
        double[] image = new double[rows()];
        forward.apply(x, image);
        return image;
    }

    /** b - A x. */
    double[] residual(double[] b, double[] x) {
        double[] r = times(x);
        for (int i = 0; i < r.length; i++) {
            r[i] = b[i] - r[i];
        }
        return r;
    }

    /** A' W^2 r - D^2 x, which vanishes at the minimum. */
    double[] gradient(double[] r, double[] x) {
        double[] s = new double[rows()];
        double[] g = new double[columns()];
        for (int i = 0; i < s.length; i++) {
            s[i] = weights[i] * weights[i] * r[i];
        }
        backward.apply(s, g);
        Arrays.setAll(g, j -> g[j] - damping * damping * x[j]);
        return g;
    }

    /** The Euclidean norm of some terms, of any size. */
    static double norm(int count, IntToDoubleFunction term) {
        double[] terms = new double[count];
        Arrays.setAll(terms, term);
        return norm(terms);
    }

    static double norm(double[] terms) {
        double largest = Checks.largest(terms);
        if (largest == 0 || !Double.isFinite(largest)) {
            return largest;
        }
        double inverse = 1 / Math.max(largest, Double.MIN_NORMAL);
        double squares = 0;
        for (double value : terms) {
            squares += (inverse * value) * (inverse * value);
        }
        return Math.sqrt(squares) / inverse;
    }

    /** ||W r||. */
    double weightedNorm(double[] r) {
        double[] terms = new double[rows()];
        for (int i = 0; i < terms.length; i++) {
            terms[i] = weights[i] * r[i];
        }
        return norm(terms);
    }
}
