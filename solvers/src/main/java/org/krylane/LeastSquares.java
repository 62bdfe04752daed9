package org.krylane;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.team.UseGuard;
import org.krylane.leastsquares.LeastSquaresEngine;
import org.krylane.leastsquares.Scaled;
import org.krylane.stopping.Controls;

/**
 * Minimises ||W (A x - b)||^2 + D^2 ||x||^2 for one matrix of any shape and any number of right-hand sides. W is a
 * diagonal of weights, and D the damping. Where several x fit equally well, it gives the one of least norm.
 *
 * {@snippet :
 * try (LeastSquares fit = LeastSquares.builder(a).weights(w).build()) { // set-up happens here, once
 *     LeastSquaresResult result = fit.solve(b, x);
 *     double[] variances = fit.variances();
 * }
 * }
 *
 * <p>On one machine and heap limit, the same calls give the same bits with any number of threads. It serves one caller
 * at a time, and throws {@link IllegalStateException} while it is in use and once it is closed.
 */
public final class LeastSquares implements AutoCloseable {
    private final UseGuard guard = new UseGuard("least-squares solver");
    private final Team team;
    private final LeastSquaresEngine engine;
    private final long setupNanos;

    /** How the problem is solved. */
    public enum Algorithm {
        /** {@link #DIRECT}, unless the factors do not fit or {@link #LSMR} proves to be faster and as accurate. */
        AUTO,
        /**
         * A factorisation, with refinement: of the normal equations if that suffices, and else of the augmented system.
         */
        DIRECT,
        /** An iteration that needs only products, and a few vectors. */
        LSMR
    }

    private LeastSquares(Builder builder, Team team) {
        long start = System.nanoTime();
        this.team = team;
        engine = new LeastSquaresEngine(
                builder.source.scale(team, builder.weights.clone(), builder.damping),
                LeastSquaresEngine.Choice.valueOf(builder.algorithm.name()),
                builder.tolerance,
                new Controls(builder.maxIterations, builder.listener::onIteration, builder.cancelled));
        setupNanos = System.nanoTime() - start;
    }

    /** Starts the choices for a matrix. */
    public static Builder builder(SparseMatrix a) {
        CheckedMatrix matrix = (CheckedMatrix) a;
        return new Builder(
                a.rows(),
                (team, weights, damping) -> Scaled.of(team, matrix.csr(), matrix.largest(), weights, damping));
    }

    /** Starts the choices for a matrix-free operator. Set-up applies it a few times, and checks its transpose. */
    public static Builder builder(RectangularOperator a) {
        int columns = a.columns();
        Checks.shape(a.rows(), columns);
        return new Builder(
                a.rows(),
                (team, weights, damping) -> Scaled.of(team, columns, a::apply, a::applyTransposed, weights, damping));
    }

    /**
     * Finds the best x. Not converging is no exception: the result says how the solve ended.
     *
     * @param b the right-hand side, which is not changed
     * @param x receives the answer. What it held is not read
     * @throws IllegalArgumentException if a length is wrong or b is not finite; x is then unchanged
     */
    public LeastSquaresResult solve(double[] b, double[] x) {
        return guard.during(() -> {
            long start = System.nanoTime();
            LeastSquaresEngine.Outcome outcome = engine.solve(b, x);
            return new LeastSquaresResult(outcome, engine.notes(), setupNanos, System.nanoTime() - start);
        });
    }

    /**
     * Returns the diagonal of (A' W^2 A + D^2)^-1, which holds each unknown's variance if the weights are the inverse
     * standard deviations of b. With deficient rank, they are the variances of the answer of least norm. That of an
     * unknown which no row has is infinite. The problem is factored for this, if it has not been.
     *
     * @throws IllegalArgumentException if the factors cannot fit the heap
     * @throws IllegalStateException also if the operator is matrix-free, has more than 16 null vectors, or is too
     *     ill-conditioned for doubles
     */
    public double[] variances() {
        return guard.during(engine::variances);
    }

    /** Ends the threads. */
    @Override
    public void close() {
        guard.close(team::close);
    }

    private interface Source {
        Scaled scale(Team team, double[] weights, double damping);
    }

    /** The choices for a least-squares problem. Each has a default, and a bad value is refused at once. */
    public static final class Builder {
        private final Source source;
        private double[] weights;
        private double damping;
        private Algorithm algorithm = Algorithm.AUTO;
        private double tolerance;
        private int maxIterations = Controls.MAX_ITERATIONS.fallback();
        private int threads = Controls.THREADS.fallback();
        private IterationListener listener = (iteration, error) -> {};
        private BooleanSupplier cancelled = () -> false;

        private Builder(int rows, Source source) {
            this.source = source;
            weights = new double[rows];
            Arrays.fill(weights, 1);
        }

        /** Sets the factor on each row's residual, which is copied. A row of weight 0 is left out. The default is 1. */
        public Builder weights(double[] weights) {
            Checks.length("weights", weights, this.weights.length);
            Checks.largest("weights", weights);
            for (int row = 0; row < weights.length; row++) {
                if (weights[row] < 0) {
                    throw new IllegalArgumentException(
                            "a weight cannot be negative, but that of " + Checks.row(row) + " is " + weights[row]);
                }
            }
            this.weights = weights.clone();
            return this;
        }

        /** Sets D. The default is 0. */
        public Builder damping(double damping) {
            if (!(damping >= 0 && Double.isFinite(damping))) {
                throw new IllegalArgumentException("the damping must be a finite number of at least 0, not " + damping);
            }
            this.damping = damping;
            return this;
        }

        /** Sets how the problem is solved. The default is {@link Algorithm#AUTO}. */
        public Builder algorithm(Algorithm algorithm) {
            this.algorithm = Objects.requireNonNull(algorithm, "algorithm");
            return this;
        }

        /**
         * Lets LSMR stop once the gradient is this share of its terms, or the residual this share of b. The default of
         * 0 goes on for as long as rounding allows, as a factorisation always does.
         */
        public Builder tolerance(double tolerance) {
            this.tolerance = Controls.TOLERANCE.parse(Double.toString(tolerance));
            return this;
        }

        /** Sets the most iterations of LSMR in one solve. The default is 10,000. */
        public Builder maxIterations(int maxIterations) {
            this.maxIterations = Controls.MAX_ITERATIONS.parse(Integer.toString(maxIterations));
            return this;
        }

        /** Sets the most threads to use. The default is one for each processor; small problems use fewer. */
        public Builder threads(int threads) {
            this.threads = Controls.THREADS.parse(Integer.toString(threads));
            return this;
        }

        /** Sets who hears of each iteration of LSMR, with its estimate of what the tolerance bounds. */
        public Builder listener(IterationListener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /**
         * Ends a solve as {@link Status#CANCELLED} once the condition holds, and a long set-up or search for variances
         * with a {@link java.util.concurrent.CancellationException}.
         */
        public Builder cancelWhen(BooleanSupplier condition) {
            cancelled = Objects.requireNonNull(condition, "condition");
            return this;
        }

        /**
         * Chooses the algorithm, and makes any factors.
         *
         * @throws IllegalArgumentException if {@link Algorithm#DIRECT} was named, and has no entries or too little heap
         */
        public LeastSquares build() {
            Team team = new Team(threads);
            try {
                return new LeastSquares(this, team);
            } catch (RuntimeException e) {
                team.close();
                throw e;
            }
        }
    }
}
