package org.krylane.leastsquares;

/**
 * An approximate solver of the augmented system, whose first unknown is the weighted residual s = W^2 (b - A x):
 *
 * <pre>
 * [W^-2    A ] [s]   [f]
 * [ A'   -D^2] [x] = [g]
 * </pre>
 */
interface Corrector {
    /** Replaces f by s, and g by x. */
    void solve(double[] f, double[] g);

    /** What the user knows the method as. */
    String name();
}
