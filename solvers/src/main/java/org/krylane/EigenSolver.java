package org.krylane;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.krylane.catalog.Choices;
import org.krylane.eigen.EigenEngine;
import org.krylane.eigen.EigenOutcome;
import org.krylane.eigen.Pencil;
import org.krylane.eigen.PencilMatrix;
import org.krylane.eigen.Supervisor;
import org.krylane.eigen.Wanted;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.simd.Tiered;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.team.UseGuard;
import org.krylane.operator.Context;
import org.krylane.operator.RigidBodyModes;
import org.krylane.stopping.Controls;

/**
 * Finds some eigenvalues and eigenvectors of K x = lambda M x, where K is symmetric, and M is the identity or symmetric
 * and positive semidefinite.
 *
 * {@snippet :
 * try (EigenSolver solver = EigenSolver.builder(k).mass(m).build()) {
 *     EigenResult modes = solver.lowest(10);
 *     double[] squaredFrequencies = modes.values();
 * }
 * }
 *
 * <p>Not converging is no exception: the result says how a solve ended. A solve throws {@link IllegalArgumentException}
 * if there are fewer finite eigenvalues than it asks for, if M turns out to be indefinite, if the algorithm cannot find
 * such eigenvalues, or if the heap is too small. It throws {@link IllegalStateException} if the solver is closed or in
 * use. On one machine and heap limit, the same calls give the same bits with any number of threads.
 */
public final class EigenSolver implements AutoCloseable {
    private final UseGuard guard = new UseGuard("eigensolver");
    private final Team team;
    private final EigenEngine engine;
    private final int maxIterations;
    private final Listener listener;
    private final BooleanSupplier cancelled;
    private long setUpNanos;

    /** How the eigenvalues are found. */
    public enum Algorithm {
        /** Whichever should take less time. {@link EigenResult#notes} says why. */
        AUTO,
        /**
         * Block Lanczos on factorisations of K - sigma M. It finds any part of the spectrum, and proves that it has
         * missed no eigenvalue.
         */
        LANCZOS,
        /**
         * The locally optimal block preconditioned conjugate gradient method. It finds the lowest or the largest with
         * no factorisation, and so with no proof.
         */
        LOBPCG
    }

    /** Follows a solve. It is called on the solving thread, and what it throws ends the solve. */
    @FunctionalInterface
    public interface Listener {
        /**
         * Called after every iteration, which treats a whole block of vectors.
         *
         * @param found how many of the {@code wanted} pairs seem to have converged
         * @param residual the method's own value of the largest relative residual among those that it is working on
         */
        void onIteration(int iteration, int found, int wanted, double residual);
    }

    private EigenSolver(Builder builder, Team team) {
        long start = System.nanoTime();
        this.team = team;
        Context context = Context.of(team, note -> {});
        Pencil pencil = new Pencil(
                matrix("K", context, builder.k, builder.size),
                builder.m == null ? null : matrix("M", context, builder.m, builder.size));
        engine = new EigenEngine(
                pencil, builder.choices, builder.algorithm.name().toLowerCase(Locale.ROOT));
        maxIterations = builder.choices.get(Controls.MAX_ITERATIONS);
        listener = builder.listener;
        cancelled = builder.cancelled;
        setUpNanos = System.nanoTime() - start;
    }

    private static PencilMatrix matrix(String name, Context context, LinearOperator a, int size) {
        return a instanceof CheckedMatrix matrix
                ? PencilMatrix.of(name, context, matrix.csr(), matrix.largest())
                : PencilMatrix.of(name, context, a::apply, size);
    }

    /**
     * Starts a solver for a matrix K.
     *
     * @throws IllegalArgumentException if it is not square
     */
    public static Builder builder(SparseMatrix k) {
        return builder(k, k.rows());
    }

    /** Starts a solver for a matrix-free K on vectors of the given size. Only {@link Algorithm#LOBPCG} takes one. */
    public static Builder builder(LinearOperator k, int size) {
        Checks.shape(size, size);
        return new Builder(checked("K", k, size), size);
    }

    private static LinearOperator checked(String name, LinearOperator a, int size) {
        if (a instanceof CheckedMatrix matrix && (matrix.rows() != size || matrix.columns() != size)) {
            throw new IllegalArgumentException(
                    name + " must be " + size + " x " + size + (name.equals("M") ? ", as K is" : ", which is square")
                            + ", but it is " + matrix.rows() + " x " + matrix.columns());
        }
        return Objects.requireNonNull(a, name);
    }

    /** Finds the lowest eigenvalues. A negative one is lower than zero, however large its magnitude. */
    public EigenResult lowest(int count) {
        return nearest(count, Double.NEGATIVE_INFINITY);
    }

    /** Finds the largest finite eigenvalues. */
    public EigenResult largest(int count) {
        return nearest(count, Double.POSITIVE_INFINITY);
    }

    /** Finds the eigenvalues that are nearest to a shift, which may itself be one. */
    public EigenResult nearest(int count, double shift) {
        if (count < 0 || Double.isNaN(shift)) {
            throw new IllegalArgumentException(
                    count < 0 ? "the count must not be negative, but it is " + count : "the shift is not a number");
        }
        return solve(Wanted.nearest(count, shift));
    }

    /**
     * Finds all eigenvalues in an interval, of which either end may be infinite. The ends belong to it, and so does an
     * eigenvalue that is within its own error bound of one.
     */
    public EigenResult between(double low, double high) {
        if (!(low <= high)) {
            throw new IllegalArgumentException(
                    "an interval needs its lower end first, but it is from " + low + " to " + high);
        }
        return solve(Wanted.between(low, high));
    }

    private EigenResult solve(Wanted wanted) {
        return guard.during(() -> {
            long start = System.nanoTime();
            Supervisor supervisor = new Supervisor(team, maxIterations, listener::onIteration, cancelled);
            EigenOutcome outcome = engine.solve(wanted, supervisor);
            setUpNanos += supervisor.setUpNanos();
            Tiered.promoteAll();
            return new EigenResult(
                    outcome, supervisor.iterations(), setUpNanos, System.nanoTime() - start - supervisor.setUpNanos());
        });
    }

    /** Ends the solver's threads and frees any native memory. Results stay valid. */
    @Override
    public void close() {
        guard.close(() -> {
            engine.close();
            team.close();
        });
    }

    /** The choices for an eigensolver. Each has a default, and a bad value is refused at once. */
    public static final class Builder {
        private final LinearOperator k;
        private final int size;
        private @Nullable LinearOperator m;
        private Choices choices = Choices.DEFAULTS;
        private Algorithm algorithm = Algorithm.AUTO;
        private Listener listener = (iteration, found, wanted, residual) -> {};
        private BooleanSupplier cancelled = () -> false;

        private Builder(LinearOperator k, int size) {
            this.k = k;
            this.size = size;
        }

        /** Sets M, which is a {@link SparseMatrix} or a matrix-free operator. The default is the identity. */
        public Builder mass(LinearOperator m) {
            this.m = checked("M", m, size);
            return this;
        }

        /** Sets the algorithm. The default is {@link Algorithm#AUTO}. */
        public Builder algorithm(Algorithm algorithm) {
            this.algorithm = Objects.requireNonNull(algorithm, "algorithm");
            return this;
        }

        /**
         * Sets the preconditioner, which is made for K, and so chooses {@link Algorithm#LOBPCG}. The default is the one
         * that suits K, which is multigrid for a mesh. The largest eigenvalues gain nothing from an inverse of K.
         */
        public Builder preconditioner(Preconditioner preconditioner) {
            choices = choices.withPreconditioner(preconditioner.recipe);
            return this;
        }

        /**
         * Sets the ||K x - lambda M x|| / (|lambda| ||M x||) to reach. The default is 1e-8. For an eigenvalue that is
         * below a millionth of the entries that make it up, a residual at the level of rounding is enough.
         */
        public Builder tolerance(double tolerance) {
            choices = choices.with(Controls.TOLERANCE, tolerance);
            return this;
        }

        /** Sets the most iterations of one solve. The default is 10,000. */
        public Builder maxIterations(int maxIterations) {
            choices = choices.with(Controls.MAX_ITERATIONS, maxIterations);
            return this;
        }

        /** Sets the most threads to use. The default is one for each processor; small problems use fewer. */
        public Builder threads(int threads) {
            choices = choices.with(Controls.THREADS, threads);
            return this;
        }

        /** Gives multigrid the nodes of an elastic body, as {@link Solver.Builder#coordinates} does. */
        public Builder coordinates(double[]... axes) {
            choices = choices.withValue(Controls.COORDINATES, RigidBodyModes.checked(axes));
            return this;
        }

        /** Gives multigrid the vectors that K nearly maps to zero, as {@link Solver.Builder#nearNullVectors} does. */
        public Builder nearNullVectors(double[]... vectors) {
            choices = choices.withValue(
                    Controls.NEAR_NULL,
                    Arrays.stream(vectors).map(double[]::clone).toArray(double[][]::new));
            return this;
        }

        /** Sets who hears of each iteration. */
        public Builder listener(Listener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /**
         * Ends a solve as {@link Status#CANCELLED} once the condition holds. It is asked after every iteration, and
         * often during a long set-up. Interrupting the thread does the same.
         */
        public Builder cancelWhen(BooleanSupplier condition) {
            cancelled = Objects.requireNonNull(condition, "condition");
            return this;
        }

        /**
         * Checks the matrices. The costly set-up depends on what is asked for, so the first solve makes it.
         *
         * @throws IllegalArgumentException if K or M is not symmetric, M is plainly indefinite, or the choices do not
         *     suit them
         */
        public EigenSolver build() {
            Team team = new Team(choices.get(Controls.THREADS));
            try {
                return new EigenSolver(this, team);
            } catch (RuntimeException e) {
                team.close();
                throw e;
            }
        }
    }
}
