package org.krylane.kernels.simd;

import org.jspecify.annotations.Nullable;

/**
 * Runs a family of kernels on its scalar twins until the vector versions are worth compiling. Those are some fifty
 * times slower than the twins while they wait for C2, which one short solve never wins back. The two give the same
 * bits, so no result shows the moment of the change.
 *
 * <p>Threads share the count without a lock, since a lost update only delays the change.
 *
 * @param <K> the kernels' interface
 */
public abstract class Tiered<K> {
    /** What a twin loses on a byte that streams through it. */
    protected static final double BYTE_LOSS = Rates.SCALAR_BYTE - Rates.BYTE;

    /** The nanoseconds that the change costs. The twins may lose as much, so we never lose more than twice that. */
    private static final double PATIENCE = 2e8;

    private static volatile boolean promoted = System.getProperty(Simd.WIDTH_PROPERTY) != null;

    private final K twin;
    private @Nullable K vector;
    private double lost;

    protected Tiered(K twin) {
        this.twin = twin;
    }

    /** Has every family use its vector versions from now on, because much more work is to be expected. */
    public static void promoteAll() {
        if (!promoted) {
            promoted = true;
        }
    }

    /** Makes the vector versions, which must have no state. Their class is not loaded before. */
    protected abstract K vectorised();

    /** The kernels for a call on which the twin would lose some nanoseconds. */
    public final K pick(double loss) {
        K chosen = vector;
        return chosen != null ? chosen : count(loss);
    }

    private K count(double loss) {
        lost += loss;
        if (lost < PATIENCE && !promoted) {
            return twin;
        }
        K made = vectorised();
        vector = made;
        return made;
    }
}
