package org.krylane.kernels.cells;

import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.simd.Simd;

/** Loops over the rows {@code from..to} of a {@link CellMatrix}. */
interface CellKernels {
    CellKernels SCALAR = new ScalarCellKernels();
    CellKernels FOUR_LANES = Simd.allowsWidth(128) ? new SimdCellKernels() : SCALAR;

    static CellKernels best(int lanes) {
        return lanes == 4 ? FOUR_LANES : SCALAR;
    }

    /** Solves each row as if its neighbours were zero. */
    void start(CellMatrix a, float[] b, float[] x, int from, int to);

    /** Solves each row for its own unknown if {@code out} is x, and else writes b - A x there. */
    void sweep(CellMatrix a, float[] b, float[] x, float[] out, int from, int to);

    /** Adds to each active unknown the coarse value of its row's aggregate. */
    void prolong(CellMatrix a, int[] aggregateOf, float[] coarse, float[] x, int from, int to);

    /** Sums r over the members of the aggregates {@code from..to}. */
    void restrict(int lanes, Groups aggregates, float[] r, float[] coarse, int from, int to);
}
