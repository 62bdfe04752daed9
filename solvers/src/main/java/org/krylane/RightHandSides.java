package org.krylane;

import java.util.IdentityHashMap;
import org.krylane.kernels.checked.Checks;

/** Refuses the vectors of a solve with a {@link Factorisation} before any of them is changed. */
final class RightHandSides {
    private RightHandSides() {}

    /** Each x must also be an array of its own, or its own right-hand side. */
    static void check(int size, double[][] b, double[][] x) {
        if (b.length != x.length) {
            throw new IllegalArgumentException("there are " + b.length + " right-hand sides, but x has " + x.length);
        }
        IdentityHashMap<double[], Integer> owners = new IdentityHashMap<>();
        for (int k = 0; k < b.length; k++) {
            check(size, "b[" + k + "]", b[k], "x[" + k + "]", x[k]);
            owners.put(x[k], k);
        }
        for (int k = 0; k < b.length && size > 0; k++) {
            int owner = owners.getOrDefault(x[k], k);
            owner = owner == k ? owners.getOrDefault(b[k], k) : owner;
            if (owner != k) {
                throw new IllegalArgumentException("x[" + owner + "] must be an array of its own");
            }
        }
    }

    static void check(int size, String bName, double[] b, String xName, double[] x) {
        Checks.length(bName, b, size);
        Checks.length(xName, x, size);
        Checks.largest(bName, b);
    }
}
