package org.krylane.stencil;

import java.util.Arrays;
import java.util.Random;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.vector.DenseKernels;

/** Seeded white noise, smoothed by a Gaussian of a twentieth of the longest side, with mean 0 and variance 1. */
public final class RandomField {
    private RandomField() {}

    public static double[] generate(Grid grid, long seed) {
        Random random = new Random(seed); // its sequence is specified, so every JDK gives the same field
        double[] field = new double[grid.cells()];
        Arrays.setAll(field, i -> random.nextGaussian());
        double sigma = Math.max(grid.nx(), Math.max(grid.ny(), grid.nz())) / 20.0;
        double[] weights = new double[2 * (int) Math.round(4 * sigma) + 1];
        Arrays.setAll(weights, k -> StrictMath.exp(-0.5 * StrictMath.pow((k - (weights.length - 1) / 2.0) / sigma, 2)));
        for (int axis = 0; axis < 3; axis++) {
            smooth(field, grid.length(axis), grid.stride(axis), weights);
        }
        double mean = Arrays.stream(field).average().orElse(0);
        double variance =
                Arrays.stream(field).map(v -> (v - mean) * (v - mean)).average().orElse(0);
        Arrays.setAll(field, i -> variance == 0 ? 0 : (field[i] - mean) / Math.sqrt(variance));
        return field;
    }

    /** Convolves every line along one axis, mirroring it at its ends. */
    private static void smooth(double[] field, int length, int stride, double[] weights) {
        if (length == 1) {
            return;
        }
        int[] source = new int[length + weights.length - 1];
        Arrays.setAll(source, i -> {
            int folded = Math.floorMod(i - weights.length / 2, 2 * length);
            return stride * Math.min(folded, 2 * length - 1 - folded);
        });
        double[] padded = new double[source.length];
        double[] shifted = new double[length];
        double[] sum = new double[length];
        for (int line = 0; line < field.length / length; line++) {
            int first = line / stride * stride * length + line % stride;
            Arrays.setAll(padded, i -> field[first + source[i]]);
            Arrays.fill(sum, 0);
            for (int k = 0; k < weights.length; k++) {
                System.arraycopy(padded, k, shifted, 0, length);
                DenseKernels.BEST.combine(weights[k], shifted, 1, sum, sum, 0, length);
            }
            for (int i = 0; i < length; i++) {
                field[first + i * stride] = sum[i];
            }
        }
    }
}
