package org.krylane.multigrid;

/** Moves vectors between a level and the next coarser one. */
interface Transfer {
    void restrict(double[] fine, double[] coarse);

    /** Adds the coarse correction to the fine vector. */
    void prolong(double[] coarse, double[] fine);
}
