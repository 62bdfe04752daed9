package org.krylane.bridge.mkl;

import java.lang.foreign.MemorySegment;

/** An operator on vectors in native memory. */
@FunctionalInterface
public interface SegmentOperator {
    void apply(MemorySegment x, MemorySegment y);
}
