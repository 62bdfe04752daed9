package org.krylane.perf.race;

/** A direct solver on one system, whose {@link Phase phases} can be timed apart. Its other methods are not timed. */
interface PhasedSolver extends AutoCloseable {
    void analyse();

    void factor();

    void factorAgain();

    /** Puts the right-hand side back, for a solver that overwrites it. */
    default void restoreRightHandSide() {}

    void solve();

    double[] answer();

    /** The nonzeros of the factors. */
    long entries();

    /** Frees the analysis and the factors, so that the next analysis does not pay for it. */
    void release();

    @Override
    void close();
}
