package org.krylane.kernels.redblack;

/**
 * The equations of one colour: centre[i] x[i] = b[i] + the sum of link[k][i + linkShift[k]] x[i + offset[k]].
 *
 * @param link four or six arrays
 */
record Colour(float[] centre, float[][] link, int[] linkShift, int[] offset) {}
