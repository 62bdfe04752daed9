package org.krylane.format;

import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/**
 * Who hears how the reading of a file goes.
 *
 * @param exception makes the caller's own exception for a fault of the file, from its whole message
 * @param notes hears what a reader had to assume
 * @param progress hears the share of the file that has been read, from 0 to 1
 * @param complex whether complex values are taken, and not refused
 */
public record Reading(
        Function<String, IOException> exception, Consumer<String> notes, DoubleConsumer progress, boolean complex) {
    /** A reading that reports nothing but faults. */
    public static Reading quiet(Function<String, IOException> exception) {
        return new Reading(exception, note -> {}, share -> {}, false);
    }

    public Reading withNotes(Consumer<String> listener) {
        return new Reading(exception, listener, progress, complex);
    }

    public Reading withProgress(DoubleConsumer listener) {
        return new Reading(exception, notes, listener, complex);
    }

    public Reading withComplex() {
        return new Reading(exception, notes, progress, true);
    }
}
