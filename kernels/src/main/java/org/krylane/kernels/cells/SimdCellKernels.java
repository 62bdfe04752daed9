package org.krylane.kernels.cells;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.krylane.kernels.matrix.Groups;

/** Four lanes in one 128-bit vector: one index and one load fetch all of a neighbour's unknowns, with no gather. */
final class SimdCellKernels implements CellKernels {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_128;
    private static final int L = 4;

    @Override
    public void start(CellMatrix a, float[] b, float[] x, int from, int to) {
        int[] at = a.at();
        float[] c = a.coefficient();
        for (int row = from; row < to; row++) {
            load(b, L * row).mul(load(c, at[row])).intoArray(x, L * row);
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
            FloatVector sum = load(b, L * row)
                    .add(load(c, w + 2 * L).mul(load(x, L * n[k])))
                    .add(load(c, w + 3 * L).mul(load(x, L * n[k + 1])))
                    .add(load(c, w + 4 * L).mul(load(x, L * n[k + 2])))
                    .add(load(c, w + 5 * L).mul(load(x, L * n[k + 3])))
                    .add(load(c, w + 6 * L).mul(load(x, L * n[k + 4])))
                    .add(load(c, w + 7 * L).mul(load(x, L * n[k + 5])));

            if (out == x) {
                sum.mul(load(c, w)).intoArray(out, L * row);
            } else {
                sum.sub(load(c, w + L).mul(load(x, L * row))).intoArray(out, L * row);
            }
        }
    }

    @Override
    public void prolong(CellMatrix a, int[] aggregateOf, float[] coarse, float[] x, int from, int to) {
        int[] at = a.at();
        float[] c = a.coefficient();
        for (int row = from; row < to; row++) {
            load(x, L * row)
                    .add(load(coarse, L * aggregateOf[row]), load(c, at[row]).compare(VectorOperators.NE, 0f))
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
                sum = sum.add(load(r, L * members[k]));
            }
            sum.intoArray(coarse, L * aggregate);
        }
    }

    private static FloatVector load(float[] array, int i) {
        return FloatVector.fromArray(S, array, i);
    }
}
