package org.krylane.kernels.sweep;

import org.jspecify.annotations.Nullable;

/**
 * The coefficients for a stretch of rows in which x[i] = scale[i] b[i] + near[i + nearShift] x[i - step] + the sum of
 * far[k][i] x[i + offset[k]].
 *
 * @param step 1 for a forward sweep, -1 for a backward one
 * @param scale null for ones
 * @param offset each at least a vector long, so that a vector never reads what it is about to write
 */
public record Stretch(
        int step, double @Nullable [] scale, double[] near, int nearShift, double[][] far, int[] offset) {}
