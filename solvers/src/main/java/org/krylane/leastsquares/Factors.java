package org.krylane.leastsquares;

import org.jspecify.annotations.Nullable;
import org.krylane.direct.SymbolicFactorisation;
import org.krylane.kernels.matrix.Csr;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.storage.OutOfHeapException;

/** The cheapest {@link Corrector} that passes its {@link Trial}, or else the last that has a shift. */
record Factors(Entries entries, Corrector corrector, Trial trial) {
    /** Where the normal equations fail, the smallest singular value is at most about the root of the rounding error. */
    private static final double FIRST_ALPHA = 1e-7;

    /** A smaller alpha than this would be lost in the rounding of its row. */
    private static final double LEAST_ALPHA = 1e-13;

    /** A shift hides singular values in proportion to the root of alpha, which is therefore lowered in these steps. */
    private static final double[] LOWERINGS = {1, 1e-4, 1e-8};

    /** A row is dense if its own block of the normal equations has so many times the entries of A. */
    private static final double DENSE = 4;

    /** @param check sees the counts of the factors before they are made, and may refuse them */
    static Factors of(Entries entries, SymbolicFactorisation.Counts check) {
        double alpha = FIRST_ALPHA;
        try {
            Factors first = tried(
                    entries,
                    hasDenseRow(entries)
                            ? new AugmentedSystem(entries, 1, true, check)
                            : new NormalEquations(entries, check));
            if (first.serve()) {
                return first;
            }
            alpha = Math.clamp(first.trial.smallestSingularValue(entries), LEAST_ALPHA, FIRST_ALPHA);
        } catch (OutOfHeapException e) {
            throw e;
        } catch (UnsuitableMatrixException noCholesky) {
            entries.design().team().poll();
        }
        return augmented(entries, alpha, check);
    }

    private static Factors augmented(Entries entries, double alpha, SymbolicFactorisation.Counts check) {
        double smallest = alpha;
        for (double lowering : LOWERINGS) {
            Factors shifted = tried(entries, new AugmentedSystem(entries, lowering * smallest, true, check));
            if (shifted.serve()) {
                return shifted;
            }
            smallest = Math.clamp(shifted.trial.smallestSingularValue(entries), LEAST_ALPHA, smallest);
        }
        Factors exact = tried(entries, new AugmentedSystem(entries, smallest, false, check));
        return exact.trial.verdict() == Trial.Verdict.FULL_RANK
                ? exact
                : tried(entries, new AugmentedSystem(entries, alpha, true, check));
    }

    static Factors tried(Entries entries, Corrector corrector) {
        return new Factors(entries, corrector, Trial.of(entries, corrector));
    }

    static boolean hasDenseRow(Entries entries) {
        Csr a = entries.a();
        int longest = 0;
        for (int row = 0; row < a.rows(); row++) {
            longest = Math.max(longest, a.length(row));
        }
        return (double) longest * longest > DENSE * a.nonzeros();
    }

    boolean serve() {
        return trial.verdict() != Trial.Verdict.TOO_COARSE;
    }

    boolean areDeficient() {
        return trial.verdict() == Trial.Verdict.DEFICIENT;
    }

    /** A refinement from zero. */
    AugmentedRefinement start() {
        return new AugmentedRefinement(
                entries, corrector, new double[entries.design().columns()]);
    }

    /** Takes a refinement to its end, and returns whether that is an answer. */
    boolean converge(AugmentedRefinement refinement, double @Nullable [] b, double @Nullable [] d) {
        return refinement.converge(b, d, trial.rate(), !areDeficient()) && serve();
    }
}
