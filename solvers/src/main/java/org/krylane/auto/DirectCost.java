package org.krylane.auto;

import org.krylane.direct.DirectSolvers;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Rates;
import org.krylane.multigrid.amg.Amg;
import org.krylane.operator.Nodes;
import org.krylane.operator.SystemMatrix;
import org.krylane.ordering.DissectionEstimate;
import org.krylane.ordering.OrderingCosts;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Recipe;
import org.krylane.storage.HeapLimit;

/**
 * What the direct solver is expected to take, in the unit of a {@link Cost}.
 *
 * @param numeric the time of the factorisation itself
 * @param fits whether the factors are thought to fit the heap
 * @param depth about the diameter of the graph, with which the iterations of a one-level preconditioner grow
 */
record DirectCost(double analysis, double numeric, double entries, boolean fits, int depth) {
    /** A solve reads each entry twice, and is refined once. In a block, eight vectors share those passes. */
    private static final double SINGLE = 6 * Double.BYTES * Rates.BYTE;

    private static final double IN_BLOCK = SINGLE / 4;

    /** The bytes for each estimated entry. Floats may be too coarse, and the estimate too low. */
    private static final double BYTES = 14;

    /** An estimate is far too low if the multiply-adds alone take this many times as long as all was to. */
    private static final double WRONG = 4;

    static DirectCost of(SystemMatrix system) {
        Csr a = system.csr();
        Nodes nodes =
                system.properties().hasPositiveDiagonal() ? Amg.nodesOf(system) : Nodes.consecutive(1, system.size());
        Csr graph = nodes.roughGraph(a);
        DissectionEstimate factor = DissectionEstimate.of(system.team(), graph, nodes.size());
        double sides = system.isSymmetric() ? 1 : 2;
        double entries = sides * factor.entries();
        double work = sides * factor.work();
        return new DirectCost(
                Cost.visits(graph, 20, 250) + sides * Cost.visits(a, 3, 0),
                SINGLE * entries + OrderingCosts.factorisation(entries, work),
                entries,
                HeapLimit.allows(BYTES * entries + HeapLimit.bytesBeside(a)),
                factor.depth());
    }

    /** What it takes where there is next to no fill.  */
    static double atLeast(Csr a) {
        return Cost.visits(a, 10, 60);
    }

    /** A time of the multiply-adds that would show the estimate to be far too low. */
    double farTooMuch() {
        return WRONG * (analysis + numeric);
    }

    /**
     * The direct solver, which gives up after its analysis if the multiply-adds alone would take longer than some time.
     */
    static Recipe<PreconditionerFactory> within(double time) {
        return DirectSolvers.DIRECT.with(DirectSolvers.MAX_WORK, Math.ceil(time / Rates.DENSE) + 1);
    }

    double total(int solves) {
        return fits ? analysis + numeric + entries * (SINGLE + IN_BLOCK * (solves - 1)) : Double.POSITIVE_INFINITY;
    }
}
