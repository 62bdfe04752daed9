package org.krylane.stopping;

import org.krylane.krylov.Monitor;

/** Ends a run at its target or after a given number of iterations, of which nobody hears. */
public final class FixedIterations implements Monitor {
    private final double target;
    private int left;

    public FixedIterations(int iterations, double target) {
        this.left = iterations;
        this.target = target;
    }

    @Override
    public boolean proceed(double residualNorm) {
        return --left > 0 && residualNorm > target;
    }

    @Override
    public double target() {
        return target;
    }

    @Override
    public int remaining() {
        return left;
    }

    @Override
    public void skip(int count) {
        left -= count;
    }

    @Override
    public void stagnate() {
        left = 0;
    }
}
