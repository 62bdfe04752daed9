package org.krylane.kernels.spmv;

import org.krylane.kernels.matrix.BlockCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Simd;

/**
 * Rows of small dense blocks in floats, for products with vectors of doubles. A block is stored by columns, so that
 * one vector load takes a column, and up to three columns share an index. A 3 x 3 block takes 40 bytes, where CSR takes
 * 108.
 */
public final class FloatBlocks {
    private static final FloatBlockKernels K = FloatBlockKernels.BEST;

    final int height;

    /** The consecutive columns that share an index. */
    final int run;

    /** Where each node's runs begin. */
    final int[] start;

    final int[] column;
    final float[] value;
    private final int width;

    /** Makes room for the blocks {@code blockStart[i]..blockStart[i + 1]} in the row of each node i. */
    public FloatBlocks(int[] blockStart, int height, int width) {
        this.height = height;
        this.width = width;
        run = width % 3 == 0 ? 3 : width % 2 == 0 ? 2 : 1;
        start = new int[blockStart.length];
        for (int node = 0; node < start.length; node++) {
            start[node] = blockStart[node] * (width / run);
        }
        column = new int[start[start.length - 1]];
        value = new float[column.length * run * height + 2 * Simd.LANES];
    }

    /** A copy of a matrix whose entries are within the range of floats. */
    public static FloatBlocks of(BlockCsr a) {
        Csr graph = a.graph();
        FloatBlocks copy = new FloatBlocks(graph.start(), a.height(), a.width());
        for (int node = 0; node < a.nodes(); node++) {
            for (int k = graph.start()[node]; k < graph.start()[node + 1]; k++) {
                copy.set(k, a, node, k, 1);
            }
        }
        return copy;
    }

    /** The same for its transpose. */
    public static FloatBlocks ofTranspose(BlockCsr a) {
        Csr graph = a.transposedGraph();
        FloatBlocks copy = new FloatBlocks(graph.start(), a.width(), a.height());
        double[] values = a.entries().value();
        for (int k = 0; k < graph.nonzeros(); k++) {
            int node = graph.index()[k];
            copy.setNode(k, node);
            copy.setValues(k, values, a.first(node, (int) graph.value()[k]), 1, a.stride(node), 1);
        }
        return copy;
    }

    /** Stores a multiple of the block at place k of a matrix's graph, which is in the row of the given node. */
    public void set(int block, BlockCsr a, int node, int k, double factor) {
        setNode(block, a.graph().index()[k]);
        setValues(block, a.entries().value(), a.first(node, k), a.stride(node), 1, factor);
    }

    private void setNode(int block, int node) {
        int at = block * (width / run);
        for (int j = 0; j < width; j += run) {
            column[at++] = node * width + j;
        }
    }

    private void setValues(int block, double[] source, int first, int stride, int step, double factor) {
        int at = block * width * height;
        for (int top = first; top != first + width * step; top += step) {
            for (int from = top, end = at + height; at != end; from += stride) {
                value[at++] = (float) (factor * source[from]);
            }
        }
    }

    public int nodes() {
        return start.length - 1;
    }

    /** The number of the first block in a node's row. */
    public int firstBlock(int node) {
        return start[node] / (width / run);
    }

    /** A workspace for {@link #multiply}. */
    public double[] newSums() {
        return new double[height + Simd.LANES];
    }

    /** Writes the product of one node's rows with x to the start of a workspace. */
    public void multiply(int node, double[] x, double[] sums) {
        K.multiply(this, node, x, sums);
    }

    /** Takes a multiple of the product of one node's rows with a multivector from some rows of another. */
    public void subtractEach(int node, double factor, double[] x, double[] y, int at) {
        K.subtractEach(this, node, factor, x, y, at);
    }
}
