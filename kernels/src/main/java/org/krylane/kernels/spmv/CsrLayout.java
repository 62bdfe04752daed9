package org.krylane.kernels.spmv;

import org.krylane.kernels.matrix.Csr;

/** The matrix as it is: 12 bytes a nonzero and nothing to build. */
record CsrLayout(Csr a) implements Layout {
    @Override
    public String description() {
        return "csr";
    }

    @Override
    public long bytes() {
        return 12L * a.nonzeros() + 4L * a.rows();
    }

    @Override
    public void multiply(double[] x, double[] y, int from, int to) {
        int[] start = a.start();
        int[] index = a.index();
        double[] value = a.value();
        int k = start[from];
        for (int row = from; row < to; row++) {
            int end = start[row + 1];
            double sum = 0;
            // Testing with != keeps the JIT from unrolling, whose set-up costs more than a short row.
            for (; k != end; k++) {
                sum += value[k] * x[index[k]];
            }
            y[row] = sum;
        }
    }
}
