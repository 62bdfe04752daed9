package org.krylane.kernels.matrix;

import java.util.function.Supplier;

/** Tests of whether a square matrix is its own transpose. Absent entries count as zeros. */
final class Mirroring {
    private static final int SAMPLED_ROWS = 200;

    /** An odd number near 2^64 over the golden ratio, whose multiples are spread evenly. */
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    private Mirroring() {}

    /** Whether a sample of the rows is mirrored exactly. */
    static boolean seemsExact(Csr a) {
        int samples = Math.min(Math.ceilDiv(a.rows(), 16), SAMPLED_ROWS);
        for (int i = 0; i < samples; i++) {
            int row = a.sampleRow(i, samples);
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                if (a.value()[k] != a.get(a.index()[k], row)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** See {@link Csr#isSymmetric}. */
    static boolean holds(Csr a, double tolerance) {
        return fingerprintsAgree(a) || entriesAgree(a, tolerance);
    }

    /** See {@link Csr#isSymmetricByProbe}. */
    static boolean holdsByProbe(Csr a, double tolerance, Supplier<double[]> workspace) {
        if (seemsExact(a) && fingerprintsAgree(a)) {
            return true;
        }
        for (int row = a.rows() / 2, k = a.start()[row]; k < a.start()[row + 1]; k++) {
            if (!mirrors(a, row, k, a.find(a.index()[k], row), tolerance)) {
                return false;
            }
        }
        return productsAgree(a, tolerance, workspace.get()) || entriesAgree(a, tolerance);
    }

    /**
     * Whether S (A - A') S v is far within the tolerance for a random v, where S scales A to a unit diagonal. Assembly
     * leaves mirror images that differ in their last digits, and this passes them without looking any up.
     *
     * @param both takes S v and the product, side by side in the caches
     */
    private static boolean productsAgree(Csr a, double tolerance, double[] both) {
        for (int row = 0; row < a.rows(); row++) {
            both[2 * row] = scale(a, row) * probe(row);
            both[2 * row + 1] = 0;
        }
        int[] index = a.index();
        double[] value = a.value();
        for (int row = 0; row < a.rows(); row++) {
            double own = both[2 * row];
            double sum = 0;
            for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
                sum += value[k] * both[2 * index[k]];
                both[2 * index[k] + 1] -= value[k] * own;
            }
            both[2 * row + 1] += sum;
        }
        boolean agree = true;
        for (int row = 0; row < a.rows(); row++) {
            agree &= Math.abs(both[2 * row] / probe(row) * both[2 * row + 1]) <= tolerance / 20;
        }
        return agree;
    }

    /** An entry of v, between 1 and 2 in magnitude. */
    private static double probe(int row) {
        long bits = mix(row + 1L);
        return Math.copySign(1 + (bits & 0xffffff) * 0x1p-24, (double) bits);
    }

    /** |a_ii|^-1/2, or for a row with no diagonal what brings its largest scaled entry to 1. */
    private static double scale(Csr a, int row) {
        double diagonal = a.get(row, row);
        double size = Math.sqrt(Math.abs(diagonal));
        for (int k = a.start()[row]; diagonal == 0 && k < a.start()[row + 1]; k++) {
            double other = Math.abs(a.get(a.index()[k], a.index()[k]));
            size = other == 0 ? size : Math.max(size, Math.abs(a.value()[k]) / Math.sqrt(other));
        }
        return 1 / size;
    }

    /**
     * Compares 64-bit hashes of the two triangles in one pass, where looking up each mirror image would miss the cache.
     * The middle row is looked up all the same, which spares most other matrices the pass.
     */
    private static boolean fingerprintsAgree(Csr a) {
        int[] index = a.index();
        double[] value = a.value();
        for (int k = a.start()[a.rows() / 2], row = a.rows() / 2; row < a.rows() && k < a.start()[row + 1]; k++) {
            if (value[k] != a.get(index[k], row)) {
                return false;
            }
        }
        long difference = 0;
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row], end = a.start()[row + 1]; k != end; k++) {
                difference += fingerprint(row, index[k], value[k]);
            }
        }
        return difference == 0;
    }

    /** A hash of an entry, which that of its mirror image cancels if the two are equal. */
    static long fingerprint(int row, int column, double value) {
        long place = (long) Math.max(row, column) << Integer.SIZE | Math.min(row, column);
        return Integer.signum(column - row) * mix(place * GOLDEN + Double.doubleToRawLongBits(value));
    }

    /** Spreads every bit over all the others. */
    private static long mix(long bits) {
        long mixed = (bits ^ bits >>> 32) * GOLDEN;
        mixed = (mixed ^ mixed >>> 29) * GOLDEN;
        return mixed ^ mixed >>> 32;
    }

    private static boolean entriesAgree(Csr a, double tolerance) {
        int[] start = a.start();
        int[] index = a.index();
        int unmatched = 0; // entries below the diagonal, less those that one above it has found
        for (int row = 0; row < a.rows(); row++) {
            for (int k = start[row]; k < start[row + 1]; k++) {
                int mirror = index[k] > row ? a.find(index[k], row) : -1;
                unmatched += index[k] < row ? 1 : mirror >= 0 ? -1 : 0;
                if (index[k] > row && !mirrors(a, row, k, mirror, tolerance)) {
                    return false;
                }
            }
        }
        for (int row = 0; unmatched > 0 && row < a.rows(); row++) {
            for (int k = start[row]; k < start[row + 1] && index[k] < row; k++) {
                if (!mirrors(a, row, k, a.find(index[k], row), tolerance)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether two mirror images agree, of which at least one is stored. */
    static boolean mirrors(Csr a, int row, int column, double tolerance) {
        int k = a.find(row, column);
        return k >= 0
                ? mirrors(a, row, k, a.find(column, row), tolerance)
                : mirrors(a, column, a.find(column, row), -1, tolerance);
    }

    private static boolean mirrors(Csr a, int row, int k, int place, double tolerance) {
        double mirror = place < 0 ? 0 : a.value()[place];
        if (mirror == a.value()[k]) {
            return true;
        }
        int column = a.index()[k];
        double scale = Math.sqrt(Math.abs(a.get(row, row))) * Math.sqrt(Math.abs(a.get(column, column)));
        return Math.abs(mirror - a.value()[k]) <= tolerance * Math.max(scale, Math.abs(mirror));
    }
}
