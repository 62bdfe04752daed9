package org.krylane;

import java.util.Locale;

/** What a solver's solves have taken so far. It does not change afterwards. */
public final class Statistics {
    static final Statistics NONE = new Statistics(0, 0, 0, 0, 0, 0, 0, 0, 0);

    private final long solves;
    private final long failures;
    private final int fewest;
    private final int most;
    private final double mean;
    /** The sum of the squared distances from the mean, kept by Welford's recurrence. */
    private final double squares;

    private final double solveSeconds;
    private final double setupSeconds;
    private final int setups;

    private Statistics(
            long solves,
            long failures,
            int fewest,
            int most,
            double mean,
            double squares,
            double solveSeconds,
            double setupSeconds,
            int setups) {
        this.solves = solves;
        this.failures = failures;
        this.fewest = fewest;
        this.most = most;
        this.mean = mean;
        this.squares = squares;
        this.solveSeconds = solveSeconds;
        this.setupSeconds = setupSeconds;
        this.setups = setups;
    }

    Statistics plus(SolveResult result) {
        int count = result.iterations();
        double next = mean + (count - mean) / (solves + 1);
        return new Statistics(
                solves + 1,
                failures + (result.converged() ? 0 : 1),
                solves == 0 ? count : Math.min(fewest, count),
                Math.max(most, count),
                next,
                squares + (count - mean) * (count - next),
                solveSeconds + result.solveSeconds(),
                setupSeconds,
                setups);
    }

    Statistics withSetups(int count, double seconds) {
        return new Statistics(solves, failures, fewest, most, mean, squares, solveSeconds, seconds, count);
    }

    /** Returns the number of solves. */
    public long solves() {
        return solves;
    }

    /** Returns the number of solves that did not converge. */
    public long failures() {
        return failures;
    }

    /** Returns the fewest iterations of a solve. */
    public int minIterations() {
        return fewest;
    }

    /** Returns the most iterations of a solve. */
    public int maxIterations() {
        return most;
    }

    /** Returns the mean of the iterations. */
    public double meanIterations() {
        return mean;
    }

    /** Returns the standard deviation of the iterations, with the number of solves as the divisor. */
    public double iterationDeviation() {
        return solves == 0 ? 0 : Math.sqrt(squares / solves);
    }

    /** Returns how often the preconditioner was set up for new values, the first time included. */
    public int setups() {
        return setups;
    }

    /** Returns the time of all set-ups and updates. */
    public double setupSeconds() {
        return setupSeconds;
    }

    /** Returns the time of all solves, without any set-up. */
    public double solveSeconds() {
        return solveSeconds;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%d solves (%d failed) of %d to %d iterations, mean %.1f, deviation %.1f, in %.3g s; %d"
                        + " set-ups in %.3g s",
                solves,
                failures,
                fewest,
                most,
                mean,
                iterationDeviation(),
                solveSeconds,
                setups,
                setupSeconds);
    }
}
