package org.krylane;

/** When new values renew the preconditioner. The answer is always that of the new values. */
public enum Refresh {
    /** Once the extra iterations have cost as much as a set-up, or at once if a solve stalls. */
    AUTO,
    /** At every update. */
    ALWAYS,
    /**
     * Only on {@link Solver#refresh()}, when the values lose their symmetry, sign, scale or singularity, or when a
     * solve would fail otherwise.
     */
    NEVER
}
