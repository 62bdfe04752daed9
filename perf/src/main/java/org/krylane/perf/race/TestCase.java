package org.krylane.perf.race;

import java.util.Arrays;
import org.krylane.operator.SystemMatrix;
import org.krylane.perf.Operand;
import org.krylane.ranks.Ranks;
import org.krylane.stopping.Controls;

/** The system that every competitor solves, and the terms. */
public record TestCase(Operand a, double[] b, double tolerance, int threads) {
    /** Peers that are not converging are stopped here. */
    static final int PEER_ITERATIONS = 2000;

    /** The test case for a matrix's default right-hand side, on one core. */
    public static TestCase of(Operand a) {
        return new TestCase(a, a.defaultRhs(), Controls.TOLERANCE.fallback(), 1);
    }

    SystemMatrix problem() {
        return a.problem();
    }

    Ranks ranks() {
        return a.rows().ranks();
    }

    /** The right-hand side that goes with a problem's scale. */
    double[] rhsFor(SystemMatrix problem) {
        return Arrays.stream(b).map(value -> value * problem.context().unit()).toArray();
    }
}
