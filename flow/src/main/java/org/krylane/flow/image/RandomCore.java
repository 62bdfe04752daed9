package org.krylane.flow.image;

import java.util.Arrays;
import java.util.Random;
import org.krylane.kernels.matrix.Grid;
import org.krylane.stencil.GridSizes;

/** Uniform noise on four grids, interpolated tricubically, summed, and cut at a porosity. */
final class RandomCore {
    /** The noise grids of a core of 120 voxels. */
    private static final int[] NOISE_GRIDS = {14, 20, 40, 60};

    private static final int OPEN_LAYERS = 2;

    private RandomCore() {}

    static VoxelImage generate(int n, long seed, double porosity) {
        Grid grid = GridSizes.of(n, n, n + 2L * OPEN_LAYERS);
        Random random = new Random(seed);
        float[] field = new float[grid.cells()];
        for (int usual : NOISE_GRIDS) {
            int m = Math.max(2, (int) Math.round(usual * n / 120.0));
            float[] noise = new float[m * m * m];
            for (int i = 0; i < noise.length; i++) {
                noise[i] = random.nextFloat();
            }
            float[] lines = stretch(noise, 1, m, n, new float[n * m * m]);
            stretch(stretch(lines, n, m, n, new float[n * n * m]), n * n, m, grid.nz(), field);
        }
        float[] sorted = field.clone();
        Arrays.sort(sorted);
        int solid = (int) Math.round((1 - porosity) * sorted.length);
        float cut = solid == 0 ? Float.NEGATIVE_INFINITY : sorted[solid - 1];
        return VoxelImage.of(
                n,
                n,
                grid.nz(),
                (x, y, z) -> z < OPEN_LAYERS || z >= n + OPEN_LAYERS || field[grid.index(x, y, z)] > cut);
    }

    /**
     * Adds to {@code target} the Catmull-Rom interpolation, between cell centres, along the axis with the given stride.
     */
    private static float[] stretch(float[] source, int stride, int length, int stretched, float[] target) {
        for (int i = 0; i < stretched; i++) {
            double position = (i + 0.5) * length / stretched - 0.5;
            int below = (int) Math.floor(position);
            double t = position - below;
            double[] weights = {
                t * (-1 + t * (2 - t)), 2 + t * t * (3 * t - 5), t * (1 + t * (4 - 3 * t)), t * t * (t - 1)
            };
            for (int slab = 0; slab < source.length / (stride * length); slab++) {
                for (int k = 0; k < weights.length; k++) {
                    int from = (slab * length + Math.clamp(below - 1L + k, 0, length - 1)) * stride;
                    int to = (slab * stretched + i) * stride;
                    for (int j = 0; j < stride; j++) {
                        target[to + j] += (float) (weights[k] / 2) * source[from + j];
                    }
                }
            }
        }
        return target;
    }
}
