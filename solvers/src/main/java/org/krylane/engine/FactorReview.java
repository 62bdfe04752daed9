package org.krylane.engine;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Judge;
import org.krylane.accuracy.Witness;
import org.krylane.auto.FallbackSequence;
import org.krylane.direct.SparseFactors;
import org.krylane.operator.SystemMatrix;

/** What one solve asks of a complete factorisation, and does about it if its answer is not right to rounding. */
final class FactorReview {
    private final Iterate iterate;
    private final FallbackSequence fallback;
    private final Supplier<Polish> polish;
    private boolean polished;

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
        if (!fallback.isDirect()
                || (iterate.judge().demand().isPlain() && iterate.judge().accepts())) {
            return false;
        }
        SparseFactors factors = fallback.factors();
        if (fallback.system().nullSpace() != null) {
            return findsNullPivots(factors);
        }
        polished = polish.get().run();
        if (factors == null || factors.isKnownSingular()) { // the row of a null pivot need not pass
            return false;
        }
        if (polished
                && !factors.isDoubted()
                && (!iterate.judge().accepts() || iterate.judge().mayHideImbalance())) {
            factors.doubt();
        }
        return (!polished || (factors.awaitsALook() && !Witness.isVeryFine(given().rows())))
                && fallback.strengthen(!polished);
    }

    /** Where a null space is known, the factors need to know it only if the answer fails, or may hide another. */
    private boolean findsNullPivots(@Nullable SparseFactors factors) {
        Judge judge = iterate.judge();
        if (judge.accepts()) {
            polish.get().run(); // which keeps x if some row cannot pass
            if (judge.accepts() && !judge.mayHideImbalance()) {
                return false;
            }
        }
        return factors != null && factors.awaitsALook() && factors.isSingular();
    }

    /** Whether the answer is right to rounding, from factors that are far from singular. */
    boolean hasStableAnswer() {
        SparseFactors factors = fallback.factors();
        return polished
                && factors != null
                && factors.isDoubted()
                && !factors.hasSmallPivot()
                && !factors.isKnownSingular();
    }

    /** Whether polishing has just made every row right to rounding. */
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
     * Whether a singular system's answer may have passed only by being huge. A left null vector settles that. Without
     * one, it is enough that the answer is huge, and some row misses by more than rounding.
     */
    boolean distrustsAnswer() {
        SparseFactors factors = fallback.factors();
        if (factors == null
                || !factors.isKnownSingular()
                || !fallback.isDirect()
                || fallback.system().isAltered()
                || iterate.judge().demand().isPlain()
                || (polished && !iterate.judge().mayHideImbalance())) {
            return false;
        }
        double[] left = leftNullVector();
        Judge judge = iterate.judge();
        return left != null
                ? Witness.imbalance(given().ranks(), left, iterate.b)
                        > Math.sqrt(judge.demand().bound())
                : !polished && judge.seemsHuge();
    }

    /**
     * Whether the matrix is known to have a null vector, and has been factored or is too small for that to cost much.
     */
    boolean findsSingular() {
        SparseFactors factors = fallback.factors();
        boolean floating = fallback.system().nullSpace() != null;
        return (factors != null && fallback.isDirect())
                ? floating || factors.isKnownSingular()
                : floating && fallback.mayFactorCheaply();
    }

    private SystemMatrix given() {
        return iterate.judge().system().matrix("a factorisation");
    }
}
