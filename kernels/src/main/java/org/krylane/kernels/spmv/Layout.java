package org.krylane.kernels.spmv;

import org.krylane.kernels.team.Blocks;

/** A matrix stored for fast products. A layout is immutable, so threads can share it. */
public interface Layout {
    /** What users see of the layout, such as {@code diagonals (7, symmetric)}. */
    String description();

    /** The bytes of matrix data that one product reads. */
    long bytes();

    /** y = A x on the rows of one of the {@link Blocks}. */
    void multiply(double[] x, double[] y, int from, int to);
}
