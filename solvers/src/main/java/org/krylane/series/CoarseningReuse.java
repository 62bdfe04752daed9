package org.krylane.series;

/**
 * Decides whether multigrid may be renewed in place. That keeps the aggregates, which were chosen for the values of the
 * last full set-up, so it is allowed only while it converges nearly as fast as that set-up did.
 */
final class CoarseningReuse {
    /** A renewal may need this multiple of the iterations, and one more, since they are whole numbers. */
    private static final double SLOWDOWN = 1.3;

    private final Backoff backoff = new Backoff();

    /** The iterations for each digit of the last full set-up on its own values, or NaN. */
    private double fullRate = Double.NaN;

    private int reuses;
    private boolean outdated;

    /** Starts over after a full set-up. */
    void reset() {
        fullRate = Double.NaN;
        reuses = 0;
        outdated = false;
    }

    /** Counts a renewal that has kept the aggregates. */
    void countReuse() {
        reuses++;
    }

    boolean isReused() {
        return reuses > 0;
    }

    /** Whether the aggregates have proved not to suit the values. */
    boolean isOutdated() {
        return outdated;
    }

    /** Records a solve with the very values that the preconditioner was set up or renewed for. */
    void record(int iterations, double digits) {
        if (Double.isNaN(fullRate)) {
            fullRate = iterations / digits;
        } else if (isReused() && iterations > SLOWDOWN * fullRate * digits + 1) {
            fail();
        }
    }

    /** Says that the aggregates do not suit the values. */
    void fail() {
        if (!outdated) {
            backoff.fail(reuses == 1);
        }
        outdated = true;
    }

    /** Whether the renewal that is now due may keep the aggregates. With no rate to judge it by, it may not. */
    boolean allowsNext() {
        return !backoff.skipsNext() && !outdated && !Double.isNaN(fullRate);
    }

    /** The iterations that a solve with kept aggregates may seem to need before it is broken off for a new set-up. */
    int budget() {
        return RefreshPolicy.budgetAt(fullRate);
    }
}
