package org.krylane.kernels.matrix;

/** Tests of whether a square matrix is its own transpose. Absent entries count as zeros. */
final class Mirroring {
    private static final int SAMPLED_ROWS = 200;

    private Mirroring() {}

    /** Whether a sample of the rows is mirrored exactly. */
    static boolean seemsExact(Csr a) {
        int samples = Math.min(a.rows(), SAMPLED_ROWS);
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
                long place = (long) Math.max(row, index[k]) << Integer.SIZE | Math.min(row, index[k]);
                difference += Integer.signum(index[k] - row) * mix(mix(place) + Double.doubleToRawLongBits(value[k]));
            }
        }
        return difference == 0;
    }

    /** Spreads every bit over all the others. */
    private static long mix(long bits) {
        long mixed = (bits ^ bits >>> 32) * 0x9e3779b97f4a7c15L;
        mixed = (mixed ^ mixed >>> 29) * 0x9e3779b97f4a7c15L;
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
