package org.krylane.multigrid;

import org.krylane.kernels.redblack.RedBlackSmoother;

/** One grid level's share of a cycle. */
interface Visit {
    RedBlackSmoother smoother();

    /** Smooths from zero, and leaves a residual. */
    void descend();

    /** Corrects from the coarser levels. */
    void correct();

    /** Smooths between two corrections, and leaves a residual. */
    void turn();

    /** Smooths after the last correction. */
    void ascend();

    /** The whole visit, from zero, with one correction or two. */
    default void run(boolean twice) {
        descend();
        correct();
        if (twice) {
            turn();
            correct();
        }
        ascend();
    }
}
