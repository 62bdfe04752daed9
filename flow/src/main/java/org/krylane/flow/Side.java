package org.krylane.flow;

/** One of the six sides of a box. */
public enum Side {
    /** Where x starts. */
    X_LOW,
    /** Where x ends. */
    X_HIGH,
    /** Where y starts. */
    Y_LOW,
    /** Where y ends. */
    Y_HIGH,
    /** Where z starts. */
    Z_LOW,
    /** Where z ends. */
    Z_HIGH;

    /** Returns 0 to 5, in the order of the constants. */
    public int index() {
        return ordinal();
    }
}
