package org.krylane.flow;

import java.util.Locale;

/** A direction of a grid. Cells are numbered with x fastest, then y, then z. */
public enum Axis {
    /** The fastest direction. */
    X,
    /** The second direction. */
    Y,
    /** The slowest direction. */
    Z;

    /** Returns the side at which this axis starts. */
    public Side low() {
        return Side.values()[2 * index()];
    }

    /** Returns the side at which this axis ends. */
    public Side high() {
        return Side.values()[2 * index() + 1];
    }

    /** Returns 0, 1 or 2. */
    public int index() {
        return ordinal();
    }

    /** Returns {@code x}, {@code y} or {@code z}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
