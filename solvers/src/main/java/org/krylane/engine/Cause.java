package org.krylane.engine;

/** What is known of why a solve failed, beyond its status. */
public enum Cause {
    NONE,
    /** No vector of doubles meets the tolerance, and x is as good as they allow. */
    ROUNDING,
    /** A left null vector has been checked on the caller's matrix, and shows that b is out of reach. */
    SINGULAR,
    /** Even the most stable factorisation has failed, and no such vector was found. */
    UNKNOWN,
    /** The heap has run out. */
    HEAP
}
