package org.krylane.leastsquares;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.vector.Space;

/** The null space of a matrix that has few null vectors, such as the shifts and turns of a free network. */
final class NullSpace {
    /** Each vector takes a few solves, so beyond this many a second factorisation is cheaper. */
    static final int MOST = 16;

    /** A null vector is new if more than this share of it lies outside the known ones. */
    private static final double NEW = 1e-7;

    private final Factors factors;
    private final Space space;

    /** Orthonormal in the caller's units. */
    private final List<double[]> basis = new ArrayList<>();

    private NullSpace(Factors factors) {
        this.factors = factors;
        space = new Space(
                factors.entries().design().team(), factors.entries().design().columns());
    }

    /** Turns random vectors into null vectors until one is not new. Returns null if there are too many. */
    static @Nullable NullSpace find(Factors factors) {
        Entries entries = factors.entries().undamped();
        Design design = entries.design();
        if (-design.redundancy() > MOST) {
            return null;
        }
        NullSpace found = new NullSpace(factors);
        double[] units = design.units();
        List<double[]> even = new ArrayList<>(); // orthonormal in the design's units, where nothing is hidden
        for (int seed = 1; even.size() <= MOST; seed++) {
            double[] v =
                    Trial.run(entries, factors.corrector(), design.probe(seed)).left();
            Arrays.setAll(v, j -> units[j] == 0 ? 0 : v[j] / units[j]);
            if (!found.extend(even, v, NEW)) {
                even.forEach(vector -> Arrays.setAll(vector, j -> vector[j] * units[j]));
                even.forEach(vector -> found.extend(found.basis, vector, 0));
                return found;
            }
        }
        return null;
    }

    /** Adds what is new in v to an orthonormal list, if that is more than a share of it. */
    private boolean extend(List<double[]> vectors, double[] v, double share) {
        double before = Design.norm(v);
        remove(vectors, v);
        double after = Design.norm(v);
        if (after > share * before) {
            space.scale(1 / after, v, v);
            vectors.add(v);
        }
        return after > share * before;
    }

    private void remove(List<double[]> vectors, double[] v) {
        for (int pass = 0; pass < 2; pass++) {
            vectors.forEach(known -> space.axpy(-space.dot(known, v), known, v));
        }
    }

    int dimension() {
        return basis.size();
    }

    /** Leaves the shortest of the vectors that differ from x by a null vector. */
    void shorten(double[] x) {
        remove(basis, x);
    }

    /**
     * The variances of the shortest answer. With G for the inverse of the normal matrix once a datum is fixed, and Z
     * for the basis, they are the diagonal of (I - Z Z') G (I - Z Z'). Damping adds Z Z' / D^2.
     */
    double[] variances() {
        Factors fixed = Factors.of(factors.entries().withDatum(datum()), (entries, work) -> {});
        double[] variances = Variances.of(fixed);
        double damping = factors.entries().design().damping();
        for (double[] z : basis) {
            AugmentedRefinement refinement = fixed.start();
            fixed.converge(
                    refinement, null, Arrays.stream(z).map(entry -> -entry).toArray());
            double[] image = refinement.x; // G z
            double[] outside = image.clone();
            shorten(outside);
            double along = damping == 0 ? 0 : 1 / damping / damping;
            Arrays.setAll(variances, j -> variances[j] - z[j] * (image[j] + outside[j] - along * z[j]));
        }
        return variances;
    }

    /** Unknowns that fix every null vector, by elimination with the largest pivots. */
    private int[] datum() {
        double[][] left = basis.stream().map(double[]::clone).toArray(double[][]::new);
        int[] unknowns = new int[left.length];
        for (int k = 0; k < left.length; k++) {
            for (int j = 0; j < space.size(); j++) {
                unknowns[k] = Math.abs(left[k][j]) > Math.abs(left[k][unknowns[k]]) ? j : unknowns[k];
            }
            for (int later = k + 1; later < left.length; later++) {
                space.axpy(-left[later][unknowns[k]] / left[k][unknowns[k]], left[k], left[later]);
            }
        }
        return unknowns;
    }
}
