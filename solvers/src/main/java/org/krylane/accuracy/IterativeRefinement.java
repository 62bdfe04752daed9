package org.krylane.accuracy;

import java.util.ArrayList;
import java.util.List;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.vector.Space;

/**
 * Improves answers by x += M (b - A x), where M is a complete factorisation, until the {@link Judge} finds them right
 * to rounding in every row (Skeel (1980)). Rows that pass are left out of the residual, so the corrections come down to
 * the scale of the smallest rows. All answers that need a correction share one solve.
 */
public final class IterativeRefinement {
    /** Answers that are refined together. It is fixed, so that the bits do not depend on the threads. */
    public static final int BATCH = 64;

    /** A correction gains six digits or more on the way down to the smallest rows, so this many span all doubles. */
    private static final int MOST_STEPS = 100;

    /**
     * An answer is given up after so many corrections that neither halve its error, nor mend a row, nor make the
     * residuals fall.
     */
    private static final int PATIENCE = 3;

    /** Rows that still hold only noise gain if their residuals fall by this power of two. */
    private static final int FALL = 10;

    private final List<Column> columns = new ArrayList<>();
    private final List<Column> open = new ArrayList<>();
    private double[][] residuals = {};

    /** An approximate inverse. */
    @FunctionalInterface
    public interface Inverse {
        void applyInPlace(double[][] vectors);
    }

    private static final class Column {
        double[] b = {};
        double[] x = {};

        /** The residual, and then its correction. */
        double[] r = {};

        double size;
        int fewestFailing;
        double leastError;
        double leastExponent;
        int idleSteps;
    }

    /**
     * Refines the first {@code count} answers in place, and returns whether all are right. If not, any may be spoilt.
     */
    public boolean refine(Judge judge, Inverse inverse, double[][] b, double[][] x, int count) {
        open.clear();
        for (int v = 0; v < count; v++) {
            if (v == columns.size()) {
                columns.add(new Column());
            }
            Column column = columns.get(v);
            column.b = b[v];
            column.x = x[v];
            column.r = column.r.length == x[v].length ? column.r : new double[x[v].length];
            column.fewestFailing = Integer.MAX_VALUE;
            column.leastError = Double.POSITIVE_INFINITY;
            column.leastExponent = Double.POSITIVE_INFINITY;
            open.add(column);
        }
        for (int step = 0; step < MOST_STEPS; step++) {
            for (int v = open.size() - 1; v >= 0; v--) {
                Column column = open.get(v);
                if (passes(judge, column)) {
                    open.remove(v);
                } else if (column.idleSteps == PATIENCE) {
                    return false;
                }
            }
            if (open.isEmpty()) {
                return true;
            }
            correct(judge.system().space(), inverse);
        }
        return false;
    }

    private static boolean passes(Judge judge, Column column) {
        ComponentwiseTest test = judge.componentwise();
        int failing = test.run(column.b, column.x, column.r);
        if (test.worst() == Double.POSITIVE_INFINITY) {
            column.idleSteps = PATIENCE;
            return false;
        }
        if (test.worst() > ComponentwiseTest.GROSS
                && UndrivenUnknowns.clear(judge.system().matrix("refinement").rows(), column.b, column.x, 0)) {
            failing = test.run(column.b, column.x, column.r);
        }
        double exponent = failing == 0 ? 0 : meanExponent(column.r);
        boolean gained = exponent < column.leastExponent - FALL
                || failing < column.fewestFailing
                || test.worst() < column.leastError / 2;
        column.leastExponent = Math.min(column.leastExponent, exponent);
        column.idleSteps = gained ? 0 : column.idleSteps + 1;
        column.fewestFailing = Math.min(column.fewestFailing, failing);
        column.leastError = Math.min(column.leastError, test.worst());
        return failing == 0;
    }

    private static double meanExponent(double[] r) {
        double sum = 0;
        int count = 0;
        for (double entry : r) {
            sum += entry == 0 ? 0 : Math.getExponent(entry);
            count += entry == 0 ? 0 : 1;
        }
        return sum / count;
    }

    /** Each residual is brought near 1 for the solve, so that nothing underflows on the way to the smallest rows. */
    private void correct(Space space, Inverse inverse) {
        residuals = residuals.length == open.size() ? residuals : new double[open.size()][];
        for (int v = 0; v < residuals.length; v++) {
            Column column = open.get(v);
            column.size =
                    Math.scalb(1.0, Math.clamp(Math.getExponent(Checks.largest(column.r)), Double.MIN_EXPONENT, 0));
            space.scale(1 / column.size, column.r, column.r);
            residuals[v] = column.r;
        }
        inverse.applyInPlace(residuals);
        for (int v = 0; v < residuals.length; v++) {
            space.axpy(open.get(v).size, residuals[v], open.get(v).x);
        }
    }
}
