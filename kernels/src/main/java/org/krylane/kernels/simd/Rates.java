package org.krylane.kernels.simd;

/**
 * The nanoseconds that one core takes for each kind of operation. Every choice by cost multiplies counts by these, so
 * only their ratios matter. They depend on the vector width, and never on a clock.
 */
public final class Rates {
    /** A byte that streams through a scalar loop. */
    static final double SCALAR_BYTE = 0.12;

    /** The same through a vector loop, where there is one. */
    public static final double BYTE = Simd.ENABLED ? 0.06 : SCALAR_BYTE;

    /** A multiply-add in doubles with an operand that an index finds. */
    public static final double INDEXED = 0.9;

    /** The same in floats, with a vector's operands gathered together. */
    public static final double GATHERED = Simd.GATHERS && Simd.LANES >= 4 ? 0.7 : INDEXED;

    /** A step in a graph or a list, whose branch or address cannot be foreseen. */
    public static final double VISIT = 4;

    /** A multiply-add of doubles in a dense product. */
    public static final double DENSE = Simd.ENABLED ? 0.2 / Simd.LANES : 0.3;

    private Rates() {}
}
