package org.krylane.direct;

/** The numbers in which factors are stored. */
public enum Precision {
    /** Floats where they save time or the heap demands them, and else doubles. */
    AUTO,
    /** Doubles, unless only floats fit the heap. */
    DOUBLE_IF_IT_FITS,
    DOUBLE,
    /** Floats, unless they turn out too coarse for the matrix. */
    FLOAT
}
