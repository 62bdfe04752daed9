package org.krylane.kernels.spmv;

import org.krylane.kernels.vector.Multivector;

/** The plain twin of {@link SimdFloatBlockKernels}. */
final class ScalarFloatBlockKernels implements FloatBlockKernels {
    @Override
    public void multiply(FloatBlocks a, int node, double[] x, double[] sums) {
        for (int row = 0; row < a.height; row++) {
            double sum = 0;
            for (int k = a.start[node]; k < a.start[node + 1]; k++) {
                for (int j = 0; j < a.run; j++) {
                    sum += a.value[(k * a.run + j) * a.height + row] * x[a.column[k] + j];
                }
            }
            sums[row] = sum;
        }
    }

    @Override
    public void subtractEach(FloatBlocks a, int node, double factor, double[] x, double[] y, int at) {
        for (int k = a.start[node]; k < a.start[node + 1]; k++) {
            for (int entry = 0; entry < a.run * a.height; entry++) {
                double value = factor * a.value[k * a.run * a.height + entry];
                int from = Multivector.at(a.column[k] + entry / a.height);
                int to = at + Multivector.WIDTH * (entry % a.height);
                for (int lane = 0; lane < Multivector.WIDTH; lane++) {
                    y[to + lane] -= value * x[from + lane];
                }
            }
        }
    }
}
