package org.krylane.engine;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.krylane.accuracy.ExactResidual;
import org.krylane.accuracy.IterativeRefinement;
import org.krylane.accuracy.Judge;
import org.krylane.accuracy.UndrivenUnknowns;
import org.krylane.accuracy.Witness;
import org.krylane.direct.RegularisedInverse;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;
import org.krylane.ordering.LogarithmicScaling;
import org.krylane.ordering.Scaling;
import org.krylane.storage.OutOfHeapException;

/**
 * Looks for the least answer of a singular system. The matrix's own factors set some unknowns to zero and drop as many
 * equations. If the null vectors are small in those places, x is huge, or the dropped equations miss by far more than
 * rounding.
 *
 * <p>What is least depends on the units, which the matrix does not tell, so up to three guesses at them are tried. If
 * the plain test still fails, its own units are tried too. Each answer is then improved with the rows weighed by their
 * terms, so that all take the same share of what rounding leaves out of reach.
 */
final class LeastAnswer {
    private static final int REWEIGHINGS = 3;
    private static final int MOST_STEPS = 30;

    /** An answer that grows by more than this as the rows are weighed anew is following a null vector. */
    private static final double MOST_GROWTH = 1e4;

    /** A row whose terms are smaller is taken to hold nothing. */
    private static final double SMALLEST = 1e-200;

    private final Iterate iterate;
    private final BooleanSupplier interrupted;
    private final SystemMatrix system;
    private final Csr a;
    private boolean outOfReach;
    private double[] best = {};
    private double least;

    LeastAnswer(Iterate iterate, BooleanSupplier interrupted) {
        this.iterate = iterate;
        this.interrupted = interrupted;
        system = iterate.judge().system().matrix("the least answer");
        a = system.csr();
    }

    /** Returns whether it has found an answer that is accepted or right to rounding. If not, x is as it was. */
    boolean find() {
        best = iterate.x.clone();
        least = isRight() ? iterate.norm() : Double.POSITIVE_INFINITY;
        List<Supplier<Scaling>> guesses = List.of(
                () -> LogarithmicScaling.of(system.team(), a),
                this::byDiagonal,
                () -> Scaling.equilibrate(system.team(), a));
        boolean found = false;
        for (Supplier<Scaling> guess : guesses) {
            if (improves(guess.get().evenOut(system.team(), a))) {
                // Only now is b known to be within reach. In the plain test's units a huge x could pass for a small
                // one.
                boolean settled = least <= iterate.judge().demand().target() || (!found && improves(plainUnits()));
                found = true;
                if (settled) {
                    break;
                }
            }
        }
        iterate.space.copy(best, iterate.x);
        iterate.measure();
        return found && !outOfReach;
    }

    /** Returns whether some units give a right answer, and keeps that if its residual is the least so far. */
    private boolean improves(Scaling units) {
        boolean right = solveIn(units);
        if (right && iterate.norm() < least) {
            least = iterate.norm();
            iterate.space.copy(iterate.x, best);
        }
        return right;
    }

    private Scaling byDiagonal() {
        double[] factors = Arrays.stream(system.diagonal())
                .map(entry -> Math.abs(entry) > SMALLEST ? 1 / Math.sqrt(Math.abs(entry)) : 1)
                .toArray();
        return new Scaling(factors, factors.clone(), new int[0]);
    }

    private boolean isRight() {
        Judge judge = iterate.judge();
        return iterate.isFinite() && (judge.accepts() || judge.isAtRoundingLevel());
    }

    private boolean solveIn(Scaling units) {
        iterate.clear();
        double limit = Double.POSITIVE_INFINITY;
        for (int round = 0;
                round <= REWEIGHINGS && !outOfReach && iterate.isFinite() && !interrupted.getAsBoolean();
                round++) {
            Scaling scaling = round == 0 ? units : byTerms(units);
            if (!Double.isFinite(
                    Checks.largest(a.scaled(scaling.rows(), scaling.columns()).value()))) {
                return false;
            }
            try {
                refine(scaling);
            } catch (OutOfHeapException e) {
                return false;
            }
            double size = IntStream.range(0, a.rows())
                    .mapToDouble(j -> Math.abs(iterate.x[j] / units.columns()[j]))
                    .max()
                    .orElse(0);
            if (size > limit) {
                return false;
            }
            limit = Math.min(limit, MOST_GROWTH * size);
            if (!isRight() && UndrivenUnknowns.clear(system.rows(), iterate.b, iterate.x, 0)) {
                iterate.measure();
            }
            if (isRight()) {
                return true;
            }
            outOfReach = residualExcludes(scaling.rows());
        }
        return false;
    }

    /** What least squares leave of b is a left null vector, once it has been weighed twice. */
    private boolean residualExcludes(double[] weights) {
        double[] left = new double[weights.length];
        ExactResidual.compute(system.rows(), iterate.b, iterate.x, left);
        Arrays.setAll(left, row -> weights[row] * left[row] * weights[row]);
        double[] checked = Witness.within(system.rows().transpose(), left, row -> weights[row]);
        return checked != null && Witness.excludes(system.ranks(), checked, iterate.b);
    }

    /** Whether the search has ended with a witness that no x gives b. */
    boolean hasShownOutOfReach() {
        return outOfReach;
    }

    /** Corrects x for as long as the residual halves, weighed or not. */
    private void refine(Scaling scaling) {
        RegularisedInverse inverse = new RegularisedInverse(system.team(), a, scaling);
        double[] r = iterate.r;
        double least = Double.POSITIVE_INFINITY;
        double leastPlain = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS; step++) {
            ExactResidual.compute(system.rows(), iterate.b, iterate.x, r);
            double size = 0;
            for (int row = 0; row < r.length; row++) {
                size = Math.max(size, Math.abs(scaling.rows()[row] * r[row]));
            }
            double plain = Checks.largest(r);
            if (!(size < least / 2 || plain < leastPlain / 2)) {
                break;
            }
            least = Math.min(least, size);
            leastPlain = Math.min(leastPlain, plain);
            inverse.correct(r, iterate.x);
        }
        iterate.measure();
        if (!isRight()) {
            polish(inverse);
        }
    }

    /** Goes on down to the smallest rows, if all of them can be made to pass. */
    private void polish(RegularisedInverse inverse) {
        double[][] x = {iterate.x.clone()};
        IterativeRefinement.Inverse inPlace = vectors -> {
            double[] change = new double[a.rows()];
            inverse.correct(vectors[0], change);
            iterate.space.copy(change, vectors[0]);
        };
        if (new IterativeRefinement().refine(iterate.judge(), inPlace, new double[][] {iterate.b}, x, 1)) {
            iterate.space.copy(x[0], iterate.x);
            iterate.measure();
        }
    }

    /** Units in which the least x has the least terms. The rows have no say in that, and are only evened out. */
    private Scaling plainUnits() {
        double[] ones = new double[a.rows()];
        Arrays.fill(ones, 1);
        double[] columns = inverseSizes(a.transpose(), ones);
        return new Scaling(inverseSizes(a.scaled(ones, columns), ones), columns, new int[0]);
    }

    /** Divides each row by its terms, and brings the largest entry of each column back to 1. */
    private Scaling byTerms(Scaling units) {
        double[] rows = new double[a.rows()];
        for (int row = 0; row < rows.length; row++) {
            double terms = Math.abs(iterate.b[row]) + a.absoluteDot(row, iterate.x);
            rows[row] = terms > SMALLEST ? 1 / terms : units.rows()[row] / Math.ulp(1.0);
        }
        Csr byColumns = a.scaled(rows, units.columns()).transpose();
        return new Scaling(rows, inverseSizes(byColumns, units.columns()), new int[0]);
    }

    /** Some factors, each divided by the largest entry of its row. */
    private static double[] inverseSizes(Csr matrix, double[] factors) {
        return IntStream.range(0, factors.length)
                .mapToDouble(i -> matrix.largest(i) == 0 ? 1 : factors[i] / matrix.largest(i))
                .toArray();
    }
}
