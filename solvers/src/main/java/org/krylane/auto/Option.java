package org.krylane.auto;

import java.util.function.IntFunction;

/**
 * A candidate that suits the matrix, before it is weighed against the direct solver.
 *
 * @param cost given the depth of the matrix's graph
 */
record Option(Candidate candidate, Odds odds, IntFunction<Cost> cost) {
    /** How likely the candidate is to take no more than its expected iterations. */
    enum Odds {
        /** So likely, and so cheap, that estimating the direct solver would not pay for one solve. */
        OBVIOUS,
        LIKELY,
        DOUBTFUL,
        UNLIKELY
    }

    Option(Candidate candidate, Odds odds, Cost cost) {
        this(candidate, odds, depth -> cost);
    }

    boolean isDoubtful() {
        return odds == Odds.DOUBTFUL || odds == Odds.UNLIKELY;
    }

    /** The candidate with its own budget. */
    Candidate unranked() {
        return candidate.with(candidate.budget(), cost.apply(0));
    }
}
