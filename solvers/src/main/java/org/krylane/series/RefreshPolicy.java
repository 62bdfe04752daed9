package org.krylane.series;

/**
 * Decides when a preconditioner of older values should be renewed: once the iterations that it has cost, beyond those
 * of a new one, add up to the price of a set-up. That never spends more than twice what foresight would. Where one
 * change of the values is enough to spoil it, it is renewed for every change, and reuse is tried again at growing
 * intervals.
 */
final class RefreshPolicy {
    private final Backoff reuse = new Backoff();

    /** The iterations for each digit when the preconditioner was new, or NaN. */
    private double freshRate = Double.NaN;

    private double excess;

    /** Changes of the values since the last renewal. */
    private int age;

    /** Starts over with a renewed preconditioner. */
    void reset() {
        freshRate = Double.NaN;
        excess = 0;
        age = 0;
    }

    /** Says that the preconditioner has failed on newer values. */
    void fail() {
        reuse.fail(age <= 1);
    }

    /** Records a solve that has shrunk its residual by so many digits. */
    void record(int iterations, double digits) {
        if (Double.isNaN(freshRate)) {
            freshRate = iterations / digits;
        }
        excess += Math.max(0, iterations - freshRate * digits - 1);
    }

    /** Counts a change of the values, and says whether a renewal that costs so many iterations is due for it. */
    boolean isDueAfterChange(int setUpCost) {
        boolean due = excess > setUpCost;
        if (due && age > 0) {
            fail();
        }
        age++;
        return reuse.skipsNext() || due;
    }

    /** The iterations that one solve may seem to need before it is broken off for a new set-up. */
    int budget() {
        return budgetAt(freshRate);
    }

    /** That budget for a preconditioner that took so many iterations for each digit when it was new. */
    static int budgetAt(double rate) {
        return Double.isNaN(rate) ? 200 : 20 + (int) (30 * rate);
    }
}
