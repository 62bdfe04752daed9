package org.krylane.flow;

/** A value at each point, with the box's lowest corner as the origin. */
@FunctionalInterface
public interface Field {
    /** Returns the value at a point, which must be finite. */
    double at(double x, double y, double z);

    /** Returns the field that has one value everywhere. */
    static Field constant(double value) {
        return (x, y, z) -> value;
    }
}
