package org.krylane.auto;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Rates;

/**
 * The time that an iterative solver is expected to take: what it does for each entry and each row of the matrix, at the
 * machine's {@link Rates}.
 *
 * @param iteration the time of one
 * @param iterations how many a solve usually takes
 */
record Cost(double setUp, double iteration, double iterations) {
    /** A step of conjugate gradients reads or writes a dozen doubles for each row. */
    private static final double VECTORS = 12 * Double.BYTES * Rates.BYTE;

    /** The samples and the bookkeeping of a set-up, which do not shrink with the matrix. */
    private static final double FIXED = 20_000 * Rates.VISIT;

    /** One product. */
    static Cost ofJacobi(Csr a, double iterations) {
        return new Cost(visits(a, 1, 2), passes(a, 1, Rates.INDEXED), iterations);
    }

    /** A product and two sweeps, each over half of the entries. Without symmetry a step has two of each. */
    static Cost ofIncompleteFactors(Csr a, boolean symmetric, double iterations) {
        double elimination = Rates.INDEXED * a.nonzeros() * a.nonzeros() / (4.0 * a.rows());
        double step = passes(a, 2, Rates.INDEXED) + visits(a, 0, 2);
        return new Cost(visits(a, 2, 10) + elimination, symmetric ? step : 2 * step, iterations);
    }

    /** A cycle streams each entry five times, as a float with no index. */
    static Cost ofGridMultigrid(Csr a) {
        return new Cost(visits(a, 2, 5), passes(a, 5, Float.BYTES * Rates.BYTE), 8);
    }

    /** A product, and two passes on each level. The coarse levels and the transfers are as large as the matrix. */
    static Cost ofMultigrid(Csr a, double iterations) {
        return new Cost(visits(a, 14, 200), passes(a, 5, Rates.GATHERED), iterations);
    }

    /** The same on blocks, which share their indices. */
    static Cost ofSmoothedAggregation(Csr a, double iterations) {
        return new Cost(visits(a, 16, 120), passes(a, 5, Double.BYTES * Rates.BYTE), iterations);
    }

    /** What is spent beside the iterations: on the scaling, the null space and the judge's fields. */
    static double ofInspection(Csr a, boolean symmetric) {
        return FIXED + (symmetric ? visits(a, 3, 10) : visits(a, 20, 60)); // each mirror image must be searched for
    }

    /** So many times the work, as transport and saddle points need of their multigrid. */
    Cost times(double factor) {
        return new Cost(factor * setUp, factor * iteration, iterations);
    }

    private static double passes(Csr a, double count, double rate) {
        return count * rate * a.nonzeros() + VECTORS * a.rows();
    }

    static double visits(Csr a, double perEntry, double perRow) {
        return Rates.VISIT * (perEntry * a.nonzeros() + perRow * a.rows());
    }

    double solve() {
        return iteration * iterations;
    }

    double total(int solves) {
        return setUp + solves * solve();
    }
}
