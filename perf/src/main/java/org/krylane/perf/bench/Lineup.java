package org.krylane.perf.bench;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The implementations that take turns in one JVM, with their data. Its methods throw {@link IllegalArgumentException}
 * for a matrix that they do not apply to.
 */
interface Lineup extends AutoCloseable {
    Implementation ours(String variant);

    /** The same work in MKL, or null if MKL has nothing like it. */
    @Nullable
    Implementation peer();

    /** What a user's class must do, or null if it cannot stand for this kernel. */
    @Nullable
    Contract contract();

    /** The loops whose best rate is the machine's limit for a kernel that touches so many bytes. */
    List<Implementation> limits(long footprint);

    @Override
    void close();
}
