package org.krylane.kernels.cells;

import org.krylane.kernels.simd.Simd;

/**
 * The staggered Stokes operator in doubles, with no stored matrix. A cell holds four consecutive values: the velocities
 * on its three lower faces, and its pressure. Its neighbours are in the order -x, +x, -y, +y, -z, +z.
 *
 * @param coefficient laid out as the velocity's {@link CellMatrix}, but in the inverse's place stand the weights of the
 *     three gradients and of the divergence
 */
public record StokesRows(CellGraph graph, int[] at, double[] coefficient) {
    private static final Kernel BEST =
            Simd.DOUBLE_MASKS && Simd.allowsWidth(256) ? new SimdStokesRows() : StokesRows::multiplyPlainly;

    interface Kernel {
        void multiply(StokesRows a, double[] x, double[] y, int from, int to);
    }

    /** y = K x on some cells. 92 bytes a cell. */
    public void multiply(double[] x, double[] y, int from, int to) {
        BEST.multiply(this, x, y, from, to);
    }

    /** The plain twin of {@link SimdStokesRows}. */
    void multiplyPlainly(double[] x, double[] y, int from, int to) {
        int[] n = graph.neighbour();
        for (int cell = from; cell < to; cell++) {
            int k = CellGraph.SIDES * cell;
            int w = at[cell];
            double inflow = 0;
            for (int axis = 0; axis < 3; axis++) {
                double sum = coefficient[w + 4 + axis] * x[4 * cell + axis];
                for (int side = 0; side < CellGraph.SIDES; side++) {
                    sum -= coefficient[w + 4 * (CellMatrix.HEADER + side) + axis] * x[4 * n[k + side] + axis];
                }
                y[4 * cell + axis] = sum + coefficient[w + axis] * (x[4 * cell + 3] - x[4 * n[k + 2 * axis] + 3]);
                inflow += x[4 * cell + axis] - x[4 * n[k + 2 * axis + 1] + axis];
            }
            y[4 * cell + 3] = coefficient[w + 3] * inflow;
        }
    }
}
