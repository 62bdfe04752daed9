package org.krylane.kernels.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Memory for dense matrices, handed out and taken back like a stack. It is a list of long arrays, so it may hold more
 * than 2^31 entries, and the garbage collector never copies it. Arrays are made when they are first needed, and kept.
 */
public final class Arena<V> {
    private static final int LONGEST = 1 << 24;

    private final StripKernels<V> kernels;
    private final long expected;
    private final int skew;
    private final List<V> arrays = new ArrayList<>();
    private int[] lengths = new int[4];

    /** The entries that were in use before each array. */
    private long[] before = new long[4];

    private int current;
    private int top;

    /** {@code expected} is the most entries that will be in use at once. More are granted if they are asked for. */
    public Arena(StripKernels<V> kernels, long expected) {
        this.kernels = kernels;
        this.expected = expected;
        skew = kernels.skew();
    }

    /** Reserves entries, which hold anything, and returns where they begin in {@link #array}. */
    int reserve(int length) {
        if (current < arrays.size() && top + length > lengths[current]) {
            grow();
            before[current + 1] = before[current] + top;
            current++;
            top = 0;
        }
        if (current == arrays.size() || length > lengths[current]) {
            lengths[current] =
                    Math.max(length, Math.clamp(Math.max(expected - before[current], expected / 16), 0, LONGEST));
            V made = kernels.allocate(skew + lengths[current]);
            if (current == arrays.size()) {
                arrays.add(made);
            } else {
                arrays.set(current, made);
            }
        }
        top += length;
        return skew + top - length;
    }

    private void grow() {
        if (current + 1 == lengths.length) {
            lengths = Arrays.copyOf(lengths, 2 * lengths.length);
            before = Arrays.copyOf(before, lengths.length);
        }
    }

    /** The array of the last reservation. */
    V array() {
        return arrays.get(current);
    }

    /** The state to which {@link #release} can return. That of an empty arena is 0. */
    public long mark() {
        return (long) current << Integer.SIZE | top;
    }

    /** Takes back all that was reserved since a mark. */
    public void release(long mark) {
        current = (int) (mark >> Integer.SIZE);
        top = (int) mark;
    }
}
