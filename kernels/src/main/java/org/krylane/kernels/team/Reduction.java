package org.krylane.kernels.team;

/** Adds partial results over the processes that share a vector. Every process gets the same bits. */
@FunctionalInterface
public interface Reduction {
    /** For a vector that one process holds whole. */
    Reduction NONE = (values, count) -> {};

    /** Replaces the first {@code count} values by their sums. */
    void sum(double[] values, int count);
}
