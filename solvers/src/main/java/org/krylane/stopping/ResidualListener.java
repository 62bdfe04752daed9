package org.krylane.stopping;

/** Hears the relative residual of the starting guess, as iteration 0, and then that of every iteration. */
@FunctionalInterface
public interface ResidualListener {
    void onIteration(int iteration, double relativeResidual);
}
