package org.krylane.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** What some tests need from outside the build. Without it they are skipped, or fail if KRYLANE_NO_SKIPS is set. */
public final class Needs {
    private Needs() {}

    public static void require(boolean present, String what) {
        if (System.getenv("KRYLANE_NO_SKIPS") != null) {
            assertThat(present).as("this test needs " + what).isTrue();
        }
        assumeTrue(present, "this test needs " + what);
    }

    /** A file or folder of the public test data. */
    public static Path data(String name) {
        String root = System.getenv("KRYLANE_DATA");
        require(root != null, "the data folder that KRYLANE_DATA names");
        return Path.of(root, name);
    }
}
