package org.krylane.eigen;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;

/**
 * What the entries of K and M tell about the sizes of eigenvalues and of unknowns. A change of any unknown's unit
 * leaves the former as they are.
 */
final class Scales {
    /** A diagonal entry this far below the others of its row is a zero with rounding dust. */
    private static final double NO_DIAGONAL = 1e-8;

    /** The same for a mass, beside the one that would give its unknown a typical frequency. */
    private static final double NO_MASS = 1e-13;

    private final Csr k;
    private final Csr m;
    private final double[] mass;

    /** The size of each row of K, in the unit of its diagonal entry. */
    private final double[] stiffness;

    private final double[] units;
    private final int[] massless;
    private final double typical;
    private double lowest = Double.POSITIVE_INFINITY;
    private double highest = Double.NEGATIVE_INFINITY;
    private double reach;
    private double coupling;
    private boolean semidefinite = true;

    Scales(Csr k, Csr m) {
        this.k = k;
        this.m = m;
        mass = m.diagonal();
        units = new double[k.rows()];
        int[] without = new int[k.rows()];
        int count = 0;
        for (int row = 0; row < units.length; row++) {
            units[row] = mass[row] > 0 ? 1 / Math.sqrt(mass[row]) : 0;
            without[count] = row;
            count += mass[row] > 0 ? 0 : 1;
        }
        massless = Arrays.copyOf(without, count);
        stiffness = k.diagonal();
        for (int row = 0; row < units.length; row++) {
            measure(row);
        }
        typical = lowerQuartile();
        for (int row = 0; row < units.length; row++) {
            stiffness[row] = stiffness[row] == 0 && mass[row] > 0 ? typical * mass[row] : stiffness[row];
        }
        weigh(typical, units);
        for (int row = 0; row < units.length; row++) {
            units[row] = units[row] > 0 ? 1 / Math.sqrt(units[row]) : 1;
        }
    }

    /** Takes Gershgorin's disc of a row, with the diagonal of M scaled to ones. */
    private void measure(int row) {
        double diagonal = stiffness[row];
        stiffness[row] = Math.abs(diagonal);
        if (mass[row] > 0) {
            double centre = diagonal / mass[row];
            double sum = units[row] * k.absoluteDot(row, units);
            lowest = Math.min(lowest, centre + Math.abs(centre) - sum);
            highest = Math.max(highest, centre - Math.abs(centre) + sum);
            reach = Math.max(reach, sum);
            coupling = Math.max(coupling, sum - Math.abs(centre));
            semidefinite &= centre > NO_DIAGONAL * sum || sum == 0;
            stiffness[row] = Math.abs(centre) > NO_DIAGONAL * sum ? stiffness[row] : sum * mass[row];
        }
    }

    /** Penalties and token masses make ratios too large, and never too small. Exponents are exact enough. */
    private double lowerQuartile() {
        int[] rows = new int[Double.MAX_EXPONENT - Double.MIN_EXPONENT + 3];
        int count = 0;
        for (int row = 0; row < mass.length; row++) {
            if (mass[row] > 0 && stiffness[row] > 0) {
                rows[Math.getExponent(stiffness[row] / mass[row]) - Double.MIN_EXPONENT + 1]++;
                count++;
            }
        }
        for (int bin = 0, seen = 0; bin < rows.length; bin++) {
            seen += rows[bin];
            if (4L * seen > count) {
                return Math.scalb(1.0, bin + Double.MIN_EXPONENT - 1);
            }
        }
        return 1;
    }

    /**
     * Writes the size of each row of K - lambda M, in the unit of its diagonal entry. An unknown without mass also has
     * what the elimination of its neighbours would add, which is all that a multiplier has.
     */
    void weigh(double lambda, double[] sizes) {
        for (int row = 0; row < sizes.length; row++) {
            sizes[row] = stiffness[row] + Math.abs(lambda) * Math.max(0, mass[row]);
        }
        for (int row : massless) {
            double sum = 0;
            for (int at = k.start()[row]; at < k.start()[row + 1]; at++) {
                double other = sizes[k.index()[at]];
                sum += other > 0 && k.index()[at] != row ? k.value()[at] / other * k.value()[at] : 0;
            }
            sizes[row] += sum;
        }
    }

    Csr k() {
        return k;
    }

    Csr m() {
        return m;
    }

    /** The size of each unknown in a vector to whose energy all add alike. */
    double[] units() {
        return units;
    }

    /** A diagonal entry of M, with the room that rough data needs. */
    double lenientMass(int row) {
        return (1 + Mass.ROUGH) * mass[row] + NO_MASS / (typical * units[row] * units[row]);
    }

    /** The unknowns whose row of M is zero. */
    int[] massless() {
        return massless;
    }

    /** The ratio of the largest mass to the least that is not zero. */
    double massRange() {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (double entry : mass) {
            least = entry > 0 && entry < least ? entry : least;
            most = entry > most ? entry : most;
        }
        return Math.max(1, most / least);
    }

    /** Whether the diagonal of K allows its part with mass to be positive semidefinite. */
    boolean allowsSemidefinite() {
        return semidefinite;
    }

    /** An unknown with neither mass nor a positive diagonal entry of K, but with couplings, or -1 if there is none. */
    int firstMultiplier() {
        for (int row : massless) {
            if (k.get(row, row) <= 0 && k.largest(row) > 0) {
                return row;
            }
        }
        return -1;
    }

    /** Whether a row of K has a diagonal entry and no other. */
    boolean isUncoupled(int row) {
        return k.get(row, row) != 0 && k.absoluteSum(row) == Math.abs(k.get(row, row));
    }

    /** About K_ii / M_ii of an ordinary unknown. Rounding moves an eigenvalue by some epsilons of this. */
    double typical() {
        return typical;
    }

    /** Gershgorin's bound on one side of the spectrum. It is only a guess unless M is diagonal and definite. */
    double bound(int side) {
        return side < 0 ? lowest : highest;
    }

    /** How many times stiffer than a typical unknown the stiffest link between two is. */
    double contrast() {
        return coupling / typical;
    }

    /** The largest magnitude within Gershgorin's discs, and never zero. */
    double reach() {
        return Math.max(reach, typical);
    }
}
