package org.krylane.leastsquares;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.direct.SymbolicFactorisation;
import org.krylane.operator.Lazy;
import org.krylane.stopping.Termination;

/**
 * Least squares by {@link Factors}. Where many answers fit equally well, it gives the shortest, which is the one in the
 * range of A'. A few null vectors are found and taken out. Otherwise the part of x outside that range is the residual
 * of another least-squares problem, that of A' y = x.
 */
final class DirectFit {
    private final Entries entries;
    private final Lazy<Factors> own;
    private final Lazy<Factors> transposed;
    private final @Nullable NullSpace nullSpace;

    /** Whether every equation can be met, so that the factors of A' alone give the answer, whatever the weights. */
    private final boolean underdetermined;

    DirectFit(Entries entries, SymbolicFactorisation.Counts check) {
        this.entries = entries;
        own = Lazy.of(() -> Factors.of(entries, check));
        transposed = Lazy.of(() -> Factors.of(entries.transposed(), check));
        Design design = entries.design();
        underdetermined = design.redundancy() < 0
                && design.damping() == 0
                && transposed.get().trial().verdict() == Trial.Verdict.FULL_RANK;
        boolean deficient = !underdetermined && own.get().areDeficient();
        nullSpace = deficient ? NullSpace.find(own.get()) : null;
        if (deficient && nullSpace == null) {
            transposed.get();
        }
    }

    /** Writes the answer over x. */
    Fit solve(double[] b, double[] x) {
        Factors factors = underdetermined ? transposed.get() : own.get();
        AugmentedRefinement refinement = factors.start();
        boolean settled =
                underdetermined ? factors.converge(refinement, null, b) : factors.converge(refinement, b, null);
        // The first answer may hold so large a null vector that its rounding errors matter.
        for (int round = 0; factors.areDeficient() && round < 2; round++) {
            boolean refined = round == 0 || factors.converge(refinement, b, null);
            settled = shorten(refinement.x) && refined;
        }
        System.arraycopy(underdetermined ? refinement.s : refinement.x, 0, x, 0, x.length);
        return new Fit(
                settled ? Termination.CONVERGED : Termination.STAGNATED,
                factors.corrector().name(),
                refinement.steps(),
                underdetermined || factors.areDeficient());
    }

    private boolean shorten(double[] x) {
        if (nullSpace != null) {
            nullSpace.shorten(x);
            return true;
        }
        AugmentedRefinement projection = transposed.get().start();
        boolean settled = transposed.get().converge(projection, x, null);
        Arrays.setAll(x, j -> x[j] - projection.s[j]);
        return settled;
    }

    /** The variance of an unknown that no row has is infinite, unless there is damping. */
    double[] variances() {
        Factors factors = own.get();
        NullSpace known = underdetermined && factors.areDeficient() ? NullSpace.find(factors) : nullSpace;
        if (factors.areDeficient() && known == null) {
            throw new IllegalStateException("the matrix has more than " + NullSpace.MOST
                    + " null vectors, which is too many for the variances; add damping, or rows that fix them");
        }
        double[] variances = known == null ? Variances.of(factors) : known.variances();
        Design design = entries.design();
        Arrays.setAll(
                variances,
                j -> design.units()[j] == 0 ? 1 / design.damping() / design.damping() : Math.max(0, variances[j]));
        return variances;
    }
}
