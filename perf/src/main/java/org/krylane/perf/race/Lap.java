package org.krylane.perf.race;

/** One solve. Copies to and from a peer's own memory are on neither clock. */
record Lap(double[] x, int iterations, double setupSeconds, double solveSeconds) {
    double seconds() {
        return setupSeconds + solveSeconds;
    }
}
