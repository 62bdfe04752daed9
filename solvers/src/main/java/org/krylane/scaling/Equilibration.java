package org.krylane.scaling;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/**
 * The matrix R A C on which methods iterate in place of a badly scaled A, where R and C are diagonal. It is used when
 * {@link ScaleSurvey} finds that rows or unknowns differ in their units, and {@link ScaleChoice} picks the factors. The
 * scaled matrix only supplies corrections, and the residual is always that of A:
 *
 * <pre>
 * x += C (R A C)^-1 R (b - A x)
 * </pre>
 *
 * <p>The {@link FixedRows} are cut off from the others in the scaled matrix, so it differs a little from R A C. That is
 * harmless, since the next correction removes the error.
 */
public final class Equilibration {
    private static final int SAMPLES = 1000;

    private final ScaleFactors factors;

    private final FixedRows fixed;
    private final double[] ghostColumns;

    /** One more factor on every row, which brings the typical diagonal entry near the 1 of the fixed rows. */
    private final double unit;

    private Equilibration(SystemMatrix system, ScaleFactors factors) {
        RowBlock block = system.rows();
        this.factors = factors;

        ghostColumns = block.halo().fetch(this::column);
        fixed = new FixedRows(system.size());

        fixed.find(block, factors.columns(), ghostColumns);
        MeanExponent typical = new MeanExponent();
        for (int s = 0, samples = Math.min(system.size(), SAMPLES); s < samples; s++) {
            int row = block.own().sampleRow(s, samples);
            typical.include(
                    fixed.contains(row) ? 0 : factors.row(row) * block.own().get(row, row) * column(row));
        }
        unit = 1 / typical.size(system.ranks());
    }

    /** Returns null if nothing would be gained. */
    public static @Nullable Equilibration of(SystemMatrix system, ScaleSurvey survey) {
        if (!survey.isUneven()) {
            return null;
        }
        Equilibration found = new Equilibration(system, ScaleChoice.of(system, survey));
        return found.isScaled() || system.ranks().any(found.fixed.count() > 0) ? found : null;
    }

    /** Whether there are any factors, and not just fixed rows. */
    public boolean isScaled() {
        return factors.rows() != null || factors.columns() != null;
    }

    /** Finds the fixed rows of new values, under the old factors. On one rank this allocates nothing. */
    public void follow(SystemMatrix given) {
        fixed.find(given.rows(), factors.columns(), ghostColumns);
    }

    /** What becomes of an entry in this rank's own columns. */
    public double entry(int row, int column, double value) {
        if (fixed.contains(row) || fixed.contains(column)) {
            return column == row ? 1 : 0;
        }
        return unit * factors.row(row) * column(column) * value;
    }

    /** What becomes of the entries in other ranks' columns. All ranks ask together. */
    public Csr remote(RowBlock block) {
        double[] free = new double[block.own().rows()];
        Arrays.setAll(free, row -> fixed.contains(row) ? 0 : row(row));
        return block.remote().scaled(free, block.ghostsOf(row -> fixed.contains(row) ? 0 : column(row)));
    }

    /** R's entry. */
    public double row(int row) {
        return fixed.contains(row) ? 1 / fixed.pivot(row) : unit * factors.row(row);
    }

    /** C's entry. */
    public double column(int column) {
        return factors.column(column);
    }

    public FixedRows fixedRows() {
        return fixed;
    }

    /** Says what was done, for the user. All ranks ask together. */
    public String describe(Ranks ranks) {
        long count = (long) ranks.sum(fixed.count());
        String scaled =
                factors.columns() == null ? "the equations were rescaled" : "the equations and unknowns were rescaled";
        String cut = count + (count == 1 ? " row that only fixes a value was" : " rows that only fix a value were")
                + " taken out";
        return !isScaled() ? cut : count == 0 ? scaled : scaled + ", and " + cut;
    }
}
