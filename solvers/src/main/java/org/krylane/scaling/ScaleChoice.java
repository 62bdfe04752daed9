package org.krylane.scaling;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;

/**
 * Chooses the factors for a badly scaled matrix. Multigrid needs more than entries near 1: it needs the unknowns back
 * in the units in which a smooth error is nearly constant, and the symmetry if there was any. So the candidates are
 * tried from the plainest on, and a later one wins only if it is clearly better by {@link ScaleSurvey#imbalance}:
 *
 * <ol>
 *   <li>factors on the rows alone;
 *   <li>factors on the columns alone;
 *   <li>one factor for each field of unknowns;
 *   <li>a factor for each unknown, from the diagonal, or from all entries if the matrix has no symmetry to restore.
 * </ol>
 */
final class ScaleChoice {
    /** Nonsymmetric rows that differ by less than this are left as they are, since coefficients may be the cause. */
    private static final double ROW_SPREAD = 1e3;

    private final SystemMatrix system;
    private final ScaleSurvey survey;
    private final int size;

    /** The factors that make the matrix symmetric, if it needs any and they were found. */
    private final double @Nullable [] symmetrising;

    private ScaleFactors best;
    private double imbalance;

    private ScaleChoice(SystemMatrix system, ScaleSurvey survey) {
        this.system = system;
        this.survey = survey;
        size = system.size();
        boolean worthSearching = survey.hasAsymmetricLinks() || survey.hasUnnaturalSpread();
        symmetrising = worthSearching && !system.ranks().areSeveral() ? Symmetriser.of(system) : null;
        best = rowsAlone();
        imbalance = survey.imbalance(best::column);
    }

    static ScaleFactors of(SystemMatrix system, ScaleSurvey survey) {
        if (!survey.hasDiagonal()) {
            return ScaleFactors.sinkhorn(system);
        }
        ScaleChoice choice = new ScaleChoice(system, survey);
        if (ScaleSurvey.isClearlyBelow(0, choice.imbalance)) {
            choice.scaleColumns();
        }
        return survey.hasConstraints() ? choice.best.withEvenConstraints(system) : choice.best;
    }

    private ScaleFactors rowsAlone() {
        ScaleFactors none = new ScaleFactors(null, null);
        ScaleFactors symmetric = new ScaleFactors(symmetrising, null);
        // Uniform convection can be symmetrised too, but only by factors that grow exponentially along the flow.
        if (system.isSymmetric() || (symmetrising != null && spread(symmetric) <= 4 * spread(none))) {
            return symmetric;
        }
        boolean wanted = survey.hasAsymmetricLinks() ? survey.spread() > ROW_SPREAD : survey.hasUnnaturalSpread();
        return wanted || survey.hasMixedSigns() ? ScaleFactors.unitRows(system) : none;
    }

    private void scaleColumns() {
        double[] r = symmetrising != null ? symmetrising : ScaleFactors.each(size, row -> 1);
        double[] diagonal = system.diagonal();
        double[] rows = ScaleFactors.each(size, best::row);
        if (symmetrising != null && !system.isSymmetric()) {
            offer(ScaleFactors.symmetric(r, ScaleFactors.each(size, j -> 1 / r[j])));
        }
        if (!system.isSymmetric() && !survey.hasConstraints()) {
            offer(new ScaleFactors(null, ScaleFactors.each(size, j -> 1 / diagonal[j])));
        }
        if (symmetrising != null || !survey.hasAsymmetricLinks()) {
            ScaleFactors jacobi = ScaleFactors.jacobi(system, r);
            offerMeansOverFields(jacobi, r);
            offer(jacobi);
        }
        if (imbalance > ScaleSurvey.BALANCED && !system.isSymmetric()) {
            offerBalancedFields(symmetrising != null ? rows : ScaleFactors.each(size, i -> 1 / diagonal[i]));
        }
        if (imbalance > ScaleSurvey.BALANCED && !system.isSymmetric()) {
            offer(ScaleFactors.sinkhorn(system));
        }
    }

    private void offer(ScaleFactors candidate) {
        double own = survey.imbalance(candidate::column);
        if (ScaleSurvey.isClearlyBelow(own, imbalance)) {
            best = candidate;
            imbalance = own;
        }
    }

    /** Offers the mean of a symmetric scaling's factors over each field. */
    private void offerMeansOverFields(ScaleFactors pointwise, double[] r) {
        double reachable = survey.imbalance(pointwise::column);
        if (!ScaleSurvey.isClearlyBelow(reachable, imbalance)) {
            return;
        }
        UnitFields fields = new UnitFields(system);
        ScaleFactors candidate = ScaleFactors.symmetric(r, fields.means(pointwise::column));
        if (survey.imbalance(candidate::column) <= reachable + 0.1) {
            offer(candidate);
        }
    }

    private void offerBalancedFields(double[] unitRows) {
        double[] c = new UnitFields(system).balance();
        if (c != null) {
            offer(ScaleFactors.similar(unitRows, c));
        }
    }

    /** The largest of |r_i a_ii| over the smallest, among the rows that do more than fix a value. */
    private double spread(ScaleFactors factors) {
        Csr a = system.csr();
        double[] diagonal = system.diagonal();
        double smallest = Double.MAX_VALUE;
        double largest = 0;
        for (int row = 0; row < size; row++) {
            double entry = Math.abs(factors.row(row) * diagonal[row]);
            boolean extreme = entry > 0 && (entry < smallest || entry > largest);
            if (extreme && !FixedRows.dominates(diagonal[row], FixedRows.offDiagonalSum(a, row, null))) {
                smallest = Math.min(smallest, entry);
                largest = Math.max(largest, entry);
            }
        }
        return largest / smallest;
    }
}
