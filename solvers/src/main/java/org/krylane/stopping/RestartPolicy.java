package org.krylane.stopping;

import org.jspecify.annotations.Nullable;

/**
 * Decides, after each run of a method, whether to restart it from the true residual or to give it up. The caller says
 * what counts as help, since that depends on its test of convergence.
 */
public final class RestartPolicy {
    private final int mostFailedRestarts;
    private int failedRestarts;

    /** A method has stagnated once so many runs in a row have not helped. */
    public RestartPolicy(int mostFailedRestarts) {
        this.mostFailedRestarts = mostFailedRestarts;
    }

    /** Starts afresh, for a new solve or a new method. */
    public void reset() {
        failedRestarts = 0;
    }

    /**
     * Judges a run that has not met the test. Returns how the method has failed, or null to restart it.
     *
     * @param end how the run ended; {@link Termination#ITERATION_LIMIT} stands for the run's own limit
     */
    public @Nullable Termination judge(Termination end, boolean helped) {
        failedRestarts = helped ? 0 : failedRestarts + 1;
        return switch (end) {
            case CONVERGED, ITERATION_LIMIT -> failedRestarts < mostFailedRestarts ? null : Termination.STAGNATED;
            case BREAKDOWN -> helped ? null : end;
            default -> end;
        };
    }
}
