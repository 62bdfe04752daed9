package org.krylane.perf.bench;

/**
 * One way to do a kernel's work, ready to run.
 *
 * @param traffic the bytes that one run must move, counting each array once in each pass that reads or writes it
 * @param footprint the bytes that it touches
 */
record Contender(String name, String precision, Runnable work, long traffic, long footprint) {
    /** A contender in doubles that passes over its data once. */
    static Contender of(String name, long bytes, Runnable work) {
        return new Contender(name, "double", work, bytes, bytes);
    }

    static Contender peer(String name, Runnable work) {
        return of(name, 0, work);
    }
}
