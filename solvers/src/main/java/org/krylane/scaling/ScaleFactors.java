package org.krylane.scaling;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Halo;
import org.krylane.ranks.RowBlock;

/**
 * Factors for the rows and the columns of a matrix, where null stands for ones.
 */
record ScaleFactors(double @Nullable [] rows, double @Nullable [] columns) {
    private static final int SINKHORN_SWEEPS = 60;

    /** The scaling C (R A) C, which keeps the symmetry of R A. */
    static ScaleFactors symmetric(double[] r, double[] c) {
        return new ScaleFactors(each(r.length, i -> r[i] * c[i]), c);
    }

    /** The scaling C^-1 (R A) C, which keeps the diagonal of R A. */
    static ScaleFactors similar(double[] r, double[] c) {
        return new ScaleFactors(each(r.length, i -> r[i] / c[i]), c);
    }

    /**
     * Jacobi scaling, c_i = 1 / sqrt|r_i a_ii|, which gives a symmetric R A a unit diagonal. A constraint, which is a
     * row with a zero diagonal entry, gets the factor that brings its diagonal entry in the Schur complement near 1.
     */
    static ScaleFactors jacobi(SystemMatrix system, double[] r) {
        double[] diagonal = system.diagonal();
        double[] c = new double[r.length];
        Arrays.setAll(c, i -> diagonal[i] == 0 ? 0 : 1 / Math.sqrt(Math.abs(r[i] * diagonal[i])));
        double[] sums = absoluteSums(system.rows(), c);
        return symmetric(r, each(c.length, i -> c[i] > 0 ? c[i] : 1 / Math.abs(r[i] * sums[i])));
    }

    /** Brings each row's diagonal entry to 1, or its sum of magnitudes if that is far larger. */
    static ScaleFactors unitRows(SystemMatrix system) {
        double[] diagonal = system.diagonal();
        double[] sums = absoluteSums(system.rows(), each(diagonal.length, column -> 1));
        return new ScaleFactors(
                each(sums.length, i -> Math.copySign(1 / Math.max(Math.abs(diagonal[i]), sums[i] / 4), diagonal[i])),
                null);
    }

    /**
     * The scaling of Sinkhorn and Knopp (1967), which brings the sums of magnitudes of all rows and columns towards 1.
     * It suits any matrix, but does not recover the units of the unknowns, so it is the last choice. Each sweep is
     *
     * <pre>
     * r_i = 1 / (sum over j of |a_ij| c_j),  then  c_j = 1 / (sum over i of r_i |a_ij|)
     * </pre>
     */
    static ScaleFactors sinkhorn(SystemMatrix system) {
        RowBlock block = system.rows();
        int size = system.size();
        Csr own = block.own().magnitudes().transpose();
        Csr remote = block.remote().magnitudes().transpose();
        Halo.Channel channel = block.halo().channel(1, Double.BYTES);
        double[] c = each(size, column -> 1);
        for (int sweep = 1; ; sweep++) {
            system.team().poll();
            double[] rowSums = absoluteSums(block, c); // |A| c
            double[] r = each(size, i -> 1 / rowSums[i]);
            if (sweep == SINKHORN_SWEEPS) {
                return system.isSymmetric() ? geometricMean(r, c) : new ScaleFactors(r, c);
            }
            double[] columnSums = own.times(r); // |A|' r
            channel.addToOwners(remote.times(r), 0, columnSums);
            c = each(size, j -> 1 / columnSums[j]);
        }
    }

    private static ScaleFactors geometricMean(double[] r, double[] c) {
        double[] mean = each(r.length, i -> Math.sqrt(r[i]) * Math.sqrt(c[i]));
        return new ScaleFactors(mean, mean);
    }

    double row(int row) {
        return rows == null ? 1 : rows[row];
    }

    double column(int column) {
        return columns == null ? 1 : columns[column];
    }

    /** One more factor on all the constraints and their multipliers, if they are far from the other rows in size. */
    ScaleFactors withEvenConstraints(SystemMatrix system) {
        double[] diagonal = system.diagonal();
        double[] sums = absoluteSums(system.rows(), each(diagonal.length, this::column));
        MeanExponent constraints = new MeanExponent();
        MeanExponent others = new MeanExponent();
        for (int i = 0; i < diagonal.length; i++) {
            double own = Math.abs(diagonal[i] * column(i));
            if (own == 0) {
                constraints.include(row(i) * sums[i]);
            } else if (!FixedRows.dominates(own, sums[i] - own)) {
                others.include(row(i) * own);
            }
        }
        double factor = others.size(system.ranks()) / constraints.size(system.ranks());
        if (Math.max(factor, 1 / factor) < Math.sqrt(ScaleSurvey.CONSTRAINT_SPREAD)) {
            return this;
        }
        return new ScaleFactors(
                each(diagonal.length, i -> diagonal[i] == 0 ? factor * row(i) : row(i)),
                each(diagonal.length, i -> diagonal[i] == 0 ? factor * column(i) : column(i)));
    }

    /** |A| |c|. */
    private static double[] absoluteSums(RowBlock block, double[] c) {
        double[] ghosts = block.ghostsOf(c);
        double[] sums = new double[c.length];
        Arrays.setAll(sums, row -> block.absoluteDot(row, c, ghosts));
        return sums;
    }

    /** Factors from a formula, with 1 wherever that gives nothing to multiply by. */
    static double[] each(int size, IntToDoubleFunction formula) {
        double[] factors = new double[size];
        for (int i = 0; i < size; i++) {
            double factor = formula.applyAsDouble(i);
            factors[i] = factor != 0 && Double.isFinite(factor) ? factor : 1;
        }
        return factors;
    }
}
