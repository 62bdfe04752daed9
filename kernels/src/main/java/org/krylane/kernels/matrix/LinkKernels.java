package org.krylane.kernels.matrix;

import java.util.Arrays;
import org.krylane.kernels.simd.Simd;

/** Loops over the links along one axis of a {@link GridMatrix}, for the cells {@code from..to}. */
public interface LinkKernels {
    LinkKernels BEST = Simd.ENABLED ? new SimdLinkKernels() : new ScalarLinkKernels();

    /** What is known of the links seen so far. A link's weight is minus the mean of its two entries. */
    final class Weights {
        /** The sum in parts, one for each lane of the widest vector. */
        final double[] parts = new double[8];

        /** Whether a weight is below the given share of the centre at either end. */
        public boolean weak;

        /** Whether an entry is above zero. */
        public boolean positive;

        public double sum() {
            return Arrays.stream(parts).sum();
        }

        public void add(Weights other) {
            Arrays.setAll(parts, lane -> parts[lane] + other.parts[lane]);
            weak |= other.weak;
            positive |= other.positive;
        }
    }

    /** sums[i + shift] += A(i, i + stride) + A(i, i - stride). No cell may come before {@code stride}. */
    void add(GridMatrix a, int axis, double[] sums, int shift, int from, int to);

    /** Adds the links from each cell to its next neighbour, which must exist, to the weights. */
    void weigh(GridMatrix a, int axis, double share, Weights weights, int from, int to);
}
