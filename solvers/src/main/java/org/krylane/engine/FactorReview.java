package org.krylane.engine;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Witness;
import org.krylane.auto.FallbackSequence;
import org.krylane.direct.SparseFactors;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;

/** What one solve asks of a complete factorisation, and does about it if its answer is not right to rounding. */
final class FactorReview {
    private static final int MOST_REGULARISATIONS = 4;

    private final Iterate iterate;
    private final FallbackSequence fallback;
    private final Supplier<Polish> polish;
    private boolean polished;
    private int regularisations;

    FactorReview(Iterate iterate, FallbackSequence fallback, Supplier<Polish> polish) {
        this.iterate = iterate;
        this.fallback = fallback;
        this.polish = polish;
    }

    /** With a known null space, some row must take what rounding leaves of the others, and so cannot pass. */
    private boolean wantsPolish() {
        return fallback.isDirect()
                && !iterate.judge().demand().isPlain()
                && fallback.system().nullSpace() == null;
    }

    /** Whether one step of a method is enough of a start. More would go by a norm that may hide small rows. */
    boolean needsOneStep() {
        SparseFactors factors = fallback.factors();
        return wantsPolish() && fallback.choosesMethod() && (factors == null || !factors.isInFloats());
    }

    /** Polishes the answer if the preconditioner is such a one. Returns whether that has led to better factors. */
    boolean mendsFactors() {
        polished = false;
        if (!wantsPolish() && (!fallback.isDirect() || iterate.judge().accepts())) {
            return false;
        }
        SparseFactors factors = fallback.factors();
        if (fallback.system().nullSpace() != null) {
            return factors != null && factors.awaitsALook() && factors.isSingular();
        }
        polished = polish.get().run();
        if (factors == null || factors.isKnownSingular()) { // the row of a null pivot need not pass
            return false;
        }
        return (!polished || (factors.awaitsALook() && !Witness.isVeryFine(given().rows())))
                && fallback.strengthen(!polished);
    }

    /** Whether that has just made every row right to rounding. */
    boolean hasPolished() {
        return polished;
    }

    /** A checked left null vector along which b has a share if it has one along any, or null if none is known. */
    double @Nullable [] leftNullVector() {
        SparseFactors factors = fallback.factors();
        return factors == null || !fallback.isDirect() || fallback.system().isAltered()
                ? null
                : factors.leftNullVector(iterate.b);
    }

    /**
     * Gives a singular matrix's factors another inverse. It weighs the rows by their entries at first, and then evenly
     * if the plain test still fails. Once there is an answer to go by, it weighs them by their terms, so that all take
     * the same share of what rounding leaves out of reach.
     */
    boolean regularise() {
        SparseFactors factors = fallback.factors();
        if (factors == null || !fallback.isDirect() || regularisations == MOST_REGULARISATIONS) {
            return false;
        }
        Csr a = given().csr();
        boolean evenly = regularisations == 1
                && iterate.norm() > iterate.judge().demand().target();
        double[] terms = new double[a.rows()];
        Arrays.setAll(terms, row -> evenly ? 1 : Math.abs(iterate.b[row]) + a.absoluteDot(row, iterate.x));
        factors.regularise(regularisations++ == 0 ? null : terms);
        return true;
    }

    /** Whether x is about the least answer of a singular system, which alone shows what doubles allow. */
    boolean hasLeastAnswer() {
        return regularisations > 1;
    }

    void endSolve() {
        SparseFactors factors = fallback.factors();
        if (factors != null) {
            factors.endRegularising();
        }
        regularisations = 0;
    }

    private SystemMatrix given() {
        return iterate.judge().system().matrix("a factorisation");
    }
}
