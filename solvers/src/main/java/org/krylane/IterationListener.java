package org.krylane;

/** Follows a solve. It is called on the solving thread, and what it throws ends the solve with x unchanged. */
@FunctionalInterface
public interface IterationListener {
    /**
     * Called with iteration 0 for the starting guess, and then after every iteration.
     *
     * @param relativeResidual the method's own running value of ||b - A x|| / ||b||
     */
    void onIteration(int iteration, double relativeResidual);
}
