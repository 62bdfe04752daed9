package org.krylane.precond;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;

/** The numerical half of a factorisation whose pattern has been analysed. It owns the factors and its workspace. */
@FunctionalInterface
interface Factorisation {
    /** Overwrites the factors with those of a matrix of the analysed pattern, and returns them. */
    Factors factor(SystemMatrix a);

    /** (I + L)(D + U), for strict triangles L and U and the pivots D. */
    record Factors(Csr lower, double[] pivots, Csr upper) {
        /** Room for factors with no fill. */
        static Factors onPatternOf(Csr a) {
            return new Factors(a.lower(), new double[a.rows()], a.upper());
        }

        /** Whether U is the upper triangle of the factored matrix, and L D its lower one to rounding. */
        boolean areSplit(Csr a) {
            for (int row = 0; row < a.rows(); row++) {
                int end = a.start()[row + 1];
                if (!Arrays.equals(
                        a.value(),
                        end - upper.length(row),
                        end,
                        upper.value(),
                        upper.start()[row],
                        upper.start()[row + 1])) {
                    return false;
                }
                for (int at = lower.start()[row], k = a.start()[row]; at < lower.start()[row + 1]; at++, k++) {
                    double entry = a.value()[k];
                    if (Math.abs(lower.value()[at] * pivots[a.index()[k]] - entry) > 1e-14 * Math.abs(entry)) {
                        return false;
                    }
                }
            }
            return true;
        }
    }
}
