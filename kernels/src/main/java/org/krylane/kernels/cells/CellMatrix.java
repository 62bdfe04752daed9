package org.krylane.kernels.cells;

/**
 * One or four uncoupled matrices on the same graph. A row's coefficients start at {@code at[row]}: the inverse of the
 * diagonal, the diagonal, and each neighbour's weight, which is the entry negated. Each of those has a value for every
 * lane. Equal rows can share their coefficients, and an unknown whose inverse is zero stays zero.
 */
public record CellMatrix(CellGraph graph, int lanes, int[] at, float[] coefficient) {
    /** Coefficients of a lane before the weights. */
    public static final int HEADER = 2;

    public float[] newVector() {
        return new float[Math.multiplyExact(graph.places(), lanes)];
    }

    public boolean isActive(int row, int lane) {
        return coefficient[at[row] + lane] != 0;
    }

    public float diagonal(int row, int lane) {
        return coefficient[at[row] + lanes + lane];
    }

    /** The weight of a row's k-th neighbour. */
    public float weight(int row, int k, int lane) {
        return coefficient[at[row] + (HEADER + k) * lanes + lane];
    }
}
