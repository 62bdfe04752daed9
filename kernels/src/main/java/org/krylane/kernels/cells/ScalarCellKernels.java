package org.krylane.kernels.cells;

import org.krylane.kernels.matrix.Groups;

/**
 * The plain twin of {@link SimdCellKernels}. With one lane there is nothing to put in a vector, so it also serves
 * those.
 */
final class ScalarCellKernels implements CellKernels {
    @Override
    public void start(CellMatrix a, float[] b, float[] x, int from, int to) {
        int lanes = a.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            for (int row = from; row < to; row++) {
                x[row * lanes + lane] = b[row * lanes + lane] * a.coefficient()[a.at()[row] + lane];
            }
        }
    }

    @Override
    public void sweep(CellMatrix a, float[] b, float[] x, float[] out, int from, int to) {
        if (a.lanes() == 1) {
            sweepOneLane(a, b, x, out, from, to);
            return;
        }
        int[] start = a.graph().start();
        for (int i = from * a.lanes(); i < to * a.lanes(); i++) {
            int row = i / a.lanes();
            int lane = i % a.lanes();
            float sum = b[i];
            for (int k = start[row]; k < start[row + 1]; k++) {
                sum += a.weight(row, k - start[row], lane) * x[a.graph().neighbour()[k] * a.lanes() + lane];
            }
            out[i] = out == x ? sum * a.coefficient()[a.at()[row] + lane] : sum - a.diagonal(row, lane) * x[i];
        }
    }

    private static void sweepOneLane(CellMatrix a, float[] b, float[] x, float[] out, int from, int to) {
        int[] start = a.graph().start();
        int[] n = a.graph().neighbour();
        int[] at = a.at();
        float[] c = a.coefficient();
        for (int row = from; row < to; row++) {
            int k = start[row];
            int w = at[row];
            float sum = b[row]
                    + (c[w + 2] * x[n[k]] + c[w + 3] * x[n[k + 1]])
                    + (c[w + 4] * x[n[k + 2]] + c[w + 5] * x[n[k + 3]])
                    + (c[w + 6] * x[n[k + 4]] + c[w + 7] * x[n[k + 5]]);
            for (int extra = CellGraph.SIDES, length = start[row + 1] - k; extra != length; extra++) {
                sum += c[w + CellMatrix.HEADER + extra] * x[n[k + extra]];
            }
            out[row] = out == x ? sum * c[w] : sum - c[w + 1] * x[row];
        }
    }

    @Override
    public void prolong(CellMatrix a, int[] aggregateOf, float[] coarse, float[] x, int from, int to) {
        int lanes = a.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            for (int row = from; row < to; row++) {
                x[row * lanes + lane] += a.isActive(row, lane) ? coarse[aggregateOf[row] * lanes + lane] : 0;
            }
        }
    }

    @Override
    public void restrict(int lanes, Groups aggregates, float[] r, float[] coarse, int from, int to) {
        int[] start = aggregates.start();
        int[] members = aggregates.members();
        for (int lane = 0; lane < lanes; lane++) {
            for (int aggregate = from, k = start[from]; aggregate < to; aggregate++) {
                float sum = 0;
                for (int end = start[aggregate + 1]; k != end; k++) {
                    sum += r[members[k] * lanes + lane];
                }
                coarse[aggregate * lanes + lane] = sum;
            }
        }
    }
}
