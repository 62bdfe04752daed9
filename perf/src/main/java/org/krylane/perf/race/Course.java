package org.krylane.perf.race;

import java.util.Arrays;
import org.krylane.SparseMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Problem;

/** The system that every racer solves, and the terms. */
public record Course(SparseMatrix a, double[] b, double tolerance, int threads) {
    /** Peers that are not converging are stopped here. */
    static final int PEER_ITERATIONS = 2000;

    /** The matrix as our own set-up sees it, so that no peer suffers from its scale or its sign. */
    Problem problem() {
        return Problem.of(Team.SERIAL, a, "csr", note -> {});
    }

    /** The right-hand side that goes with a problem's scale. */
    double[] rhsFor(Problem problem) {
        return Arrays.stream(b).map(value -> value * problem.unit()).toArray();
    }
}
