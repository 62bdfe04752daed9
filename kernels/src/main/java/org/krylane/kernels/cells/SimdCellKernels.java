package org.krylane.kernels.cells;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.simd.Simd;

/** Four lanes in one 128-bit vector: one index and one load fetch all of a neighbour's unknowns, with no gather. */
final class SimdCellKernels implements CellKernels {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_128;
    private static final int L = 4;

    @Override
    public void start(CellMatrix a, float[] b, float[] x, int from, int to) {
        int[] at = a.at();
        float[] c = a.coefficient();
        for (int row = from; row < to; row++) {
            fromArray(S, b, L * row).mul(fromArray(S, c, at[row])).intoArray(x, L * row);
        }
    }

    @Override
    public void sweep(CellMatrix a, float[] b, float[] x, float[] out, int from, int to) {
        int[] start = a.graph().start();
        int[] n = a.graph().neighbour();
        int[] at = a.at();
        float[] c = a.coefficient();
        for (int row = from; row < to; row++) {
            int k = start[row];
            int w = at[row];
            if (start[row + 1] - k > CellGraph.SIDES) {
                SCALAR.sweep(a, b, x, out, row, row + 1); // rare, and a loop here would slow every row
                continue;
            }
            FloatVector sum = fromArray(S, b, L * row)
                    .add(fromArray(S, c, w + 2 * L).mul(fromArray(S, x, L * n[k])))
                    .add(fromArray(S, c, w + 3 * L).mul(fromArray(S, x, L * n[k + 1])))
                    .add(fromArray(S, c, w + 4 * L).mul(fromArray(S, x, L * n[k + 2])))
                    .add(fromArray(S, c, w + 5 * L).mul(fromArray(S, x, L * n[k + 3])))
                    .add(fromArray(S, c, w + 6 * L).mul(fromArray(S, x, L * n[k + 4])))
                    .add(fromArray(S, c, w + 7 * L).mul(fromArray(S, x, L * n[k + 5])));

            if (out == x) {
                sum.mul(fromArray(S, c, w)).intoArray(out, L * row);
            } else {
                sum.sub(fromArray(S, c, w + L).mul(fromArray(S, x, L * row))).intoArray(out, L * row);
            }
        }
    }

    @Override
    public void prolong(CellMatrix a, int[] aggregateOf, float[] coarse, float[] x, int from, int to) {
        if (!Simd.FLOAT_MASKS_AND_CASTS) {
            SCALAR.prolong(a, aggregateOf, coarse, x, from, to);
            return;
        }
        int[] at = a.at();
        float[] c = a.coefficient();
        for (int row = from; row < to; row++) {
            fromArray(S, x, L * row)
                    .add(
                            fromArray(S, coarse, L * aggregateOf[row]),
                            fromArray(S, c, at[row]).compare(VectorOperators.NE, 0f))
                    .intoArray(x, L * row);
        }
    }

    @Override
    public void restrict(int lanes, Groups aggregates, float[] r, float[] coarse, int from, int to) {
        int[] start = aggregates.start();
        int[] members = aggregates.members();
        for (int aggregate = from, k = start[from]; aggregate < to; aggregate++) {
            FloatVector sum = FloatVector.zero(S);
            for (int end = start[aggregate + 1]; k != end; k++) {
                sum = fromArray(S, r, L * members[k]).add(sum);
            }
            sum.intoArray(coarse, L * aggregate);
        }
    }
}
