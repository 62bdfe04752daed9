package org.krylane.engine;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.accuracy.IterativeRefinement;
import org.krylane.auto.Attempt;
import org.krylane.auto.FallbackSequence;
import org.krylane.direct.SparseFactors;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;

/** Takes the answer from a complete factorisation down to rounding in every row, by {@link IterativeRefinement}. */
final class Polish implements IterativeRefinement.Inverse {
    private final Iterate iterate;
    private final FallbackSequence fallback;
    private final IterativeRefinement refinement = new IterativeRefinement();
    private final double[][] b;
    private final double[][] x;
    private final double[] other;
    private final double[] difference;

    Polish(Iterate iterate, FallbackSequence fallback) {
        this.iterate = iterate;
        this.fallback = fallback;
        b = new double[][] {iterate.b};
        x = new double[][] {iterate.x};
        other = iterate.space.newVector();
        difference = iterate.space.newVector();
    }

    /**
     * Returns whether an answer that is right to rounding was found, which then replaces x. A huge null vector in x
     * would stay there, so a second try starts from zero.
     */
    boolean run() {
        boolean passed = attempt(false);
        return iterate.judge().accepts() ? passed : attempt(true) || passed;
    }

    private boolean attempt(boolean fromZero) {
        iterate.space.copy(iterate.x, other);
        if (fromZero) {
            iterate.space.copy(iterate.b, iterate.x);
            applyInPlace(x);
        }
        boolean passed = refinement.refine(iterate.judge(), this, b, x, 1);
        iterate.measure(passed);
        boolean accepted = iterate.isFinite() && iterate.judge().accepts();
        if (!passed || (!accepted && agree())) {
            swap(); // at the limit of doubles, the old one may meet the plain test by chance
            if ((passed || accepted) && !iterate.judge().accepts()) {
                swap();
            }
        }
        return passed;
    }

    /** Whether the two answers differ by less than the tolerance in the terms of every row. */
    private boolean agree() {
        Csr a = iterate.judge().system().matrix("refinement").csr();
        iterate.space.combine(1, iterate.x, -1, other, difference);
        for (int row = 0; row < a.rows(); row++) {
            if (a.absoluteDot(row, difference) > iterate.judge().demand().bound() * a.absoluteDot(row, iterate.x)) {
                return false;
            }
        }
        return true;
    }

    private void swap() {
        iterate.space.copy(other, iterate.r);
        iterate.space.copy(iterate.x, other);
        iterate.space.copy(iterate.r, iterate.x);
        iterate.measure();
    }

    /** Refines guesses for A y = b together, and returns whether all are right to rounding. */
    boolean solveAll(double[][] rhs, double[][] y) {
        int[] fresh =
                IntStream.range(0, y.length).filter(v -> !isOfUse(rhs[v], y[v])).toArray();
        Arrays.stream(fresh).forEach(v -> iterate.space.copy(rhs[v], y[v]));
        applyInPlace(Arrays.stream(fresh).mapToObj(v -> y[v]).toArray(double[][]::new));
        return refinement.refine(iterate.judge(), this, rhs, y, y.length);
    }

    private boolean isOfUse(double[] rhs, double[] guess) {
        return Checks.largest(guess) > 0 && iterate.judge().measure(rhs, guess, iterate.r) < iterate.space.norm(rhs);
    }

    /** The residual serves as workspace, since it is measured anew after any refinement. */
    @Override
    public void applyInPlace(double[][] vectors) {
        Attempt pair = fallback.attempt();
        SparseFactors factors = pair.factors();
        for (double[] vector : vectors) {
            pair.system().toWorking(vector, iterate.r, false);
            if (factors == null) {
                pair.preconditioner().apply(iterate.r, vector);
            } else {
                iterate.space.copy(iterate.r, vector);
            }
        }
        if (factors != null) {
            factors.solve(vectors, vectors, false);
        }
        for (double[] vector : vectors) {
            pair.system().fromWorking(vector, iterate.r, false);
            iterate.space.copy(iterate.r, vector);
        }
    }
}
