package org.krylane.series;

/** Suspends a shortcut that fails as soon as it is taken, and tries it again at growing intervals. */
final class Backoff {
    private static final int SHORTEST_INTERVAL = 8;
    private static final int LONGEST_INTERVAL = 256;

    private int interval;
    private int left;

    /** Says that the shortcut has failed, and whether it was on its first use. A later failure suspends nothing. */
    void fail(boolean atOnce) {
        interval = atOnce ? Math.clamp(4L * interval, SHORTEST_INTERVAL, LONGEST_INTERVAL) : 0;
        left = interval;
    }

    /** Counts an occasion for the shortcut, and says whether it must be let pass. */
    boolean skipsNext() {
        boolean skips = left > 0;
        left -= skips ? 1 : 0;
        return skips;
    }
}
