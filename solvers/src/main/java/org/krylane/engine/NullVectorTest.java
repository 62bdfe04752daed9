package org.krylane.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Witness;
import org.krylane.auto.FallbackSequence;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.vector.Space;
import org.krylane.krylov.Iteration;
import org.krylane.operator.SystemMatrix;
import org.krylane.prepared.PreparedSystem;
import org.krylane.ranks.RowBlock;
import org.krylane.scaling.Equilibration;
import org.krylane.stopping.FixedIterations;

/**
 * How nearly a matrix annihilates a vector v. An iteration on a singular system with no solution drifts along such a
 * vector. That is only a reason to look, and {@link #witness} then makes a vector that can be checked.
 */
final class NullVectorTest {
    private static final double VANISHING = 8 * Math.ulp(1.0);

    /** An indefinite matrix has vectors of no energy that it does not shrink, so the image must be small too. */
    private static final double SMALL_IMAGE = 1e-6;

    private static final int PURIFICATIONS = 3;

    private final double[] sums = new double[4];

    /** |v' A v| over |v|' |A| |v|. */
    private double energy;

    /** ||A v|| over || |A| |v| ||. */
    private double image;

    NullVectorTest measure(SystemMatrix system, double[] v) {
        RowBlock block = system.rows();
        double[] ghosts = block.ghostsOf(v);
        Arrays.fill(sums, 0);
        for (int row = 0; row < v.length; row++) {
            double product = block.dot(row, v, ghosts);
            double terms = block.absoluteDot(row, v, ghosts);
            sums[0] += v[row] * product;
            sums[1] += Math.abs(v[row]) * terms;
            sums[2] += product * product;
            sums[3] += terms * terms;
        }
        system.ranks().sum(sums, sums.length);
        energy = Math.abs(sums[0]) / sums[1];
        image = Math.sqrt(sums[2] / sums[3]);
        return this;
    }

    /** The norm that rounding gives to a residual of v. */
    double noise() {
        return Math.ulp(0.5) * Math.sqrt(sums[3]);
    }

    /** Whether v seems to be a null vector, and not just the smoothest mode of a very fine mesh. */
    boolean suggestsSingular(SystemMatrix system) {
        return (energy <= VANISHING ? image <= SMALL_IMAGE : image <= 8 * VANISHING)
                && !Witness.isVeryFine(system.rows());
    }

    /**
     * The left null vector of the caller's matrix that lies in a drift on a symmetric working one, or null if none can
     * be shown. The method removes the rest, which solves W e = W v.
     */
    double @Nullable [] witness(FallbackSequence fallback, double[] drift, int budget) {
        PreparedSystem system = fallback.system();
        SystemMatrix working = system.working().matrix("a witness");
        if (!working.isSymmetric()) {
            return null;
        }
        RowBlock transpose = system.given().matrix("a witness").rows().transpose();
        Equilibration scaling = system.scaling();
        Space space = working.space();
        double[][] work = space.newVectors(4);
        double[] v = work[0];
        double[] left = system.given().space().newVector();
        space.scale(1 / working.ranks().max(Checks.largest(drift)), drift, v);
        for (int round = 0; ; round++) {
            system.fromWorking(v, left, true);
            double[] checked = Witness.within(transpose, left, row -> scaling == null ? 1 : scaling.row(row));
            working.operator().apply(v, work[1]);
            double norm = space.combineAndNorm(1, work[1], 0, work[1], work[2]);
            if (checked != null || round == PURIFICATIONS || !Iteration.isUsable(norm)) {
                double[] right = system.given().space().newVector();
                system.fromWorking(v, right, false);
                return checked != null && Witness.hasNoEnergy(transpose, right, checked) ? checked : null;
            }
            space.zero(work[3]);
            fallback.iteration()
                    .run(
                            work[1],
                            work[3],
                            work[2],
                            norm,
                            new FixedIterations(
                                    budget,
                                    Math.min(norm / 2, 4 * measure(working, v).noise())));
            space.axpy(-1, work[3], v);
        }
    }
}
