package org.krylane.kernels.matrix;

import java.util.Arrays;

/**
 * The blocks on the diagonal of a matrix, and their inverses. An unknown that depends on the earlier ones of its block
 * is left out of the inverse, which so gives it 0.
 */
public final class DiagonalBlocks {
    /** A pivot below this share of its diagonal entry is rounding error. */
    private static final double VANISHED = 1e-12;

    private final int size;
    private final double[] blocks;
    private final double[] inverses;

    public DiagonalBlocks(BlockCsr a) {
        size = a.height();
        blocks = new double[Math.multiplyExact(a.nodes(), size * size)];
        inverses = new double[blocks.length];
        refill(a);
    }

    /** Takes new values on the same pattern. */
    public void refill(BlockCsr a) {
        for (int node = 0; node < a.nodes(); node++) {
            int k = a.graph().find(node, node);
            for (int row = 0; row < size && k >= 0; row++) {
                int from = a.first(node, k) + row * a.stride(node);
                System.arraycopy(a.entries().value(), from, blocks, (node * size + row) * size, size);
            }
        }
        System.arraycopy(blocks, 0, inverses, 0, blocks.length);
        for (int at = 0; at < inverses.length; at += size * size) {
            invert(at);
        }
    }

    /** Gauss-Jordan elimination in place. */
    private void invert(int at) {
        double[] m = inverses;
        for (int p = 0; p < size; p++) {
            int pivotRow = at + p * size;
            double pivot = m[pivotRow + p];
            if (!(Math.abs(pivot) > VANISHED * Math.abs(blocks[pivotRow + p]))) {
                Arrays.fill(m, pivotRow, pivotRow + size, 0);
                pivot = Double.POSITIVE_INFINITY;
            }
            m[pivotRow + p] = 1;
            for (int j = 0; j < size; j++) {
                m[pivotRow + j] /= pivot;
            }
            for (int row = at; row < at + size * size; row += size) {
                if (row != pivotRow) {
                    double factor = m[row + p];
                    m[row + p] = 0;
                    for (int j = 0; j < size; j++) {
                        m[row + j] -= factor * m[pivotRow + j];
                    }
                }
            }
        }
    }

    /** The blocks, or their inverses, as a matrix that shares their values. */
    public Csr asMatrix(boolean inverted) {
        int[] start = new int[blocks.length / size + 1];
        int[] index = new int[blocks.length];
        Arrays.setAll(start, row -> row * size);
        Arrays.setAll(index, k -> k / (size * size) * size + k % size);
        return new Csr(start.length - 1, start.length - 1, start, index, inverted ? inverses : blocks);
    }

    /** An entry of a node's inverse. */
    public double inverse(int node, int row, int column) {
        return inverses[(node * size + row) * size + column];
    }

    /** The largest magnitude on a node's diagonal. */
    public double largest(int node) {
        double largest = 0;
        for (int row = 0; row < size; row++) {
            largest = Math.max(largest, Math.abs(blocks[(node * size + row) * size + row]));
        }
        return largest;
    }

    /** Writes a node's part of x = D^-1 b, where that part of b stands in an array from {@code at}. */
    public void solve(int node, double[] b, int at, double[] x) {
        multiply(inverses, node, b, at, x);
    }

    /** Writes a node's part of y = D x. */
    public void multiply(int node, double[] x, double[] y) {
        multiply(blocks, node, x, node * size, y);
    }

    private void multiply(double[] m, int node, double[] x, int at, double[] y) {
        int k = node * size * size;
        if (size == 3) { // most nodes, and loops this short cost more than their work
            y[3 * node] = m[k] * x[at] + m[k + 1] * x[at + 1] + m[k + 2] * x[at + 2];
            y[3 * node + 1] = m[k + 3] * x[at] + m[k + 4] * x[at + 1] + m[k + 5] * x[at + 2];
            y[3 * node + 2] = m[k + 6] * x[at] + m[k + 7] * x[at + 1] + m[k + 8] * x[at + 2];
            return;
        }
        for (int row = node * size; row != (node + 1) * size; row++) {
            double sum = 0;
            for (int j = at; j != at + size; j++) {
                sum += m[k++] * x[j];
            }
            y[row] = sum;
        }
    }
}
