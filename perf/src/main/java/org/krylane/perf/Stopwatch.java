package org.krylane.perf;

import java.util.function.DoubleSupplier;

/** Reads the time since it was last read. */
public final class Stopwatch {
    private long last = System.nanoTime();

    public double lap() {
        long now = System.nanoTime();
        double seconds = (now - last) / 1e9;
        last = now;
        return seconds;
    }

    /** Repeats a task until the seconds that it returns add up to so many, as a warm-up does. Returns their mean. */
    public static double repeatFor(double seconds, DoubleSupplier task) {
        double spent = 0;
        int runs = 0;
        for (; spent < seconds; runs++) {
            spent += task.getAsDouble();
        }
        return spent / runs;
    }
}
