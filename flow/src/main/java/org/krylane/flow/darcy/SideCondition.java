package org.krylane.flow.darcy;

import org.krylane.flow.Field;

/** A pressure, or an inflow for each unit of area, on one side. */
record SideCondition(boolean isPressure, Field value) {
    static final SideCondition CLOSED = new SideCondition(false, Field.constant(0));
}
