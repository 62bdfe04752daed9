package org.krylane.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** Runs a check on a range of seeds, which {@code -Dkrylane.seed=S} starts elsewhere, and lists all that fail. */
public final class Seeds {
    private static final long FIRST = Long.getLong("krylane.seed", 0);

    private Seeds() {}

    public static void forEach(int count, LongConsumer check) {
        List<String> failures = new ArrayList<>();
        for (long seed = FIRST; seed < FIRST + count; seed++) {
            try {
                check.accept(seed);
            } catch (AssertionError | RuntimeException e) {
                failures.add("seed " + seed + ": " + e.toString().replaceAll("\\s+", " "));
            }
        }
        assertThat(failures)
                .withFailMessage(() -> failures.size() + " seeds fail:\n" + String.join("\n", failures))
                .isEmpty();
    }
}
