package org.krylane.perf;

/** Reads the time since it was last read. */
public final class Stopwatch {
    private long last = System.nanoTime();

    public double lap() {
        long now = System.nanoTime();
        double seconds = (now - last) / 1e9;
        last = now;
        return seconds;
    }
}
