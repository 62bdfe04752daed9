package org.krylane.bridge.hypre;

import java.lang.foreign.MemorySegment;

/** A matrix with a right-hand side and a solution, in one of hypre's two interfaces. */
public sealed interface HypreSystem permits IjSystem, StructSystem {
    /** The part of hypre's function names that tells the interface: {@code ParCSR} or {@code Struct}. */
    String family();

    MemorySegment communicator();

    MemorySegment matrix();

    MemorySegment b();

    MemorySegment x();

    /** Copies b in, and sets x to zero. */
    void load(double[] values);

    /** Copies x out. */
    void fetch(double[] values);
}
