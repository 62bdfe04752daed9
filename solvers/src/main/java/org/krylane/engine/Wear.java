package org.krylane.engine;

import java.util.Map;
import org.krylane.Status;

/**
 * Decides when a preconditioner of older values should be renewed: once the iterations that it has cost, beyond those
 * of a new one, add up to the price of a set-up. That never spends more than twice what foresight would.
 */
final class Wear {
    /** What a set-up costs, in iterations, where that is far from the usual five. */
    private static final Map<String, Integer> PRICES = Map.of(
            "none", Integer.MAX_VALUE, "jacobi", 1, "amg", 12, "boomeramg", 12, "ilut", 30, "lu", 30, "pardiso", 30);

    private static final int USUAL_PRICE = 5;

    /** The iterations for each digit when the preconditioner was new, or NaN. */
    private double freshRate = Double.NaN;

    private double excess;

    void reset() {
        freshRate = Double.NaN;
        excess = 0;
    }

    void record(Engine.Outcome outcome, double tolerance) {
        double digits = Math.log10(outcome.startResidual() / Math.max(outcome.relativeResidual(), 0.1 * tolerance));
        if (!(digits >= 1) || outcome.status() != Status.CONVERGED) {
            return;
        }
        if (Double.isNaN(freshRate)) {
            freshRate = outcome.iterations() / digits;
        }
        excess += Math.max(0, outcome.iterations() - freshRate * digits - 1);
    }

    boolean isDue(String preconditioner) {
        return excess > PRICES.getOrDefault(preconditioner, USUAL_PRICE);
    }

    /** The iterations that one solve may seem to need before it is broken off for a new set-up. */
    int patience() {
        return Double.isNaN(freshRate) ? 200 : 20 + (int) (30 * freshRate);
    }
}
