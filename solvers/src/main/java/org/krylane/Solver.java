package org.krylane;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.krylane.catalog.Choices;
import org.krylane.engine.Engine;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.team.UseGuard;
import org.krylane.operator.Context;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Normalisation;
import org.krylane.operator.RigidBodyModes;
import org.krylane.recipe.Parameter;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Tolerance;
import org.krylane.storage.CheckedRows;

/**
 * Solves A x = b for one matrix and any number of right-hand sides.
 *
 * {@snippet :
 * try (Solver solver = Solver.builder(a).tolerance(1e-8).build()) { // set-up happens here, once
 *     SolveResult result = solver.solve(b, x);                      // x: guess in, answer out
 * }
 * }
 *
 * <p>On one machine and heap limit, the same calls give the same bits with any number of threads. A solver serves one
 * caller at a time, and shares nothing that changes with any other solver.
 */
public final class Solver implements LinearOperator, AutoCloseable {
    private final Team team;
    private final SolverCore core;
    private final UseGuard guard = new UseGuard("solver");

    private Solver(Builder builder, Team team) {
        this.team = team;
        Choices choices = builder.choices;
        Controls controls =
                new Controls(choices.get(Controls.MAX_ITERATIONS), builder.listener::onIteration, builder.cancelled);
        core = new SolverCore(team, builder.source, builder.origin, choices, controls);
    }

    /**
     * Starts a solver for a matrix.
     *
     * @throws IllegalArgumentException if the matrix is not square
     */
    public static Builder builder(SparseMatrix a) {
        Checks.square("a solver", a.rows(), a.columns());
        return builder(a, a.rows());
    }

    /**
     * Starts a solver for a complex matrix. Its vectors and new values then have two numbers for each entry.
     *
     * @throws IllegalArgumentException if the matrix is not square
     */
    public static Builder builder(ComplexMatrix a) {
        Checks.square("a solver", a.rows(), a.columns());
        return new Builder(
                context -> Normalisation.of(context, a.realForm(context.team()), a.largest()),
                GivenValues.Origin.of(a));
    }

    /** Starts a solver for a matrix-free operator on vectors of the given size. Set-up applies it a few times. */
    public static Builder builder(LinearOperator a, int size) {
        Checks.shape(size, size);
        if (a instanceof CheckedMatrix matrix && (matrix.rows() != size || matrix.columns() != size)) {
            throw new IllegalArgumentException("a solver needs a square matrix of size " + size + ", but this one is "
                    + matrix.rows() + " x " + matrix.columns());
        }
        Objects.requireNonNull(a, "a");
        return new Builder(
                context -> a instanceof CheckedMatrix matrix
                        ? Normalisation.of(context, matrix.csr(), matrix.largest())
                        : Normalisation.of(context, a::apply, size),
                a instanceof CheckedMatrix matrix ? GivenValues.Origin.of(matrix) : GivenValues.Origin.NONE);
    }

    /** Starts a solver across ranks. They all build it, solve and close together, with the same choices. */
    public static Builder builder(DistributedMatrix a) {
        CheckedRows rows = (CheckedRows) a;
        return new Builder(context -> Normalisation.of(context, rows.block(), rows.largest()), GivenValues.Origin.NONE);
    }

    /**
     * Starts a solver for [A B'; B 0]. Its vectors hold A's unknowns first.
     *
     * @throws IllegalArgumentException if the blocks do not fit together
     */
    public static Builder saddlePoint(SparseMatrix a, SparseMatrix b) {
        return builder(new CopiedMatrix(CheckedMatrix.saddlePoint(csrOf(a), csrOf(b), null)))
                .split(b.rows() == 0 ? 0 : a.rows());
    }

    /**
     * Starts a solver for [A B'; B -C]. Its vectors hold A's unknowns first.
     *
     * @throws IllegalArgumentException if the blocks do not fit together
     */
    public static Builder saddlePoint(SparseMatrix a, SparseMatrix b, SparseMatrix c) {
        return builder(new CopiedMatrix(CheckedMatrix.saddlePoint(csrOf(a), csrOf(b), csrOf(c))))
                .split(b.rows() == 0 ? 0 : a.rows());
    }

    /**
     * Solves A x = b. Not converging is no exception: the result says how the solve ended.
     *
     * @param b the right-hand side, which is not changed
     * @param x the starting guess, zeros if there is none, which the answer replaces
     * @throws IllegalArgumentException if a length is wrong or a value is not finite; x is then unchanged
     * @throws IllegalStateException if the solver is closed or in use
     */
    public SolveResult solve(double[] b, double[] x) {
        return solve(new Engine.Request(b, x, true, core.tolerance));
    }

    /** Does the same to a relative tolerance that holds for this solve only, as an inexact Newton method needs. */
    public SolveResult solve(double[] b, double[] x, double tolerance) {
        return solve(b, x, tolerance, core.tolerance.absolute());
    }

    /** Does the same with an {@link Builder#absoluteTolerance absolute tolerance} for this solve too. */
    public SolveResult solve(double[] b, double[] x, double tolerance, double absoluteTolerance) {
        return solve(new Engine.Request(b, x, true, new Tolerance(tolerance, absoluteTolerance)));
    }

    private SolveResult solve(Engine.Request request) {
        guard.enter();
        try {
            return core.solve(request, 0, 0);
        } finally {
            guard.leave();
        }
    }

    /**
     * Solves for several right-hand sides on the one set-up. If any is refused, none is solved. Where it is faster they
     * are solved for together, and each result has its share of that time. A complete factorisation does so in no
     * iteration, and {@code auto} changes to one if they are enough to repay it. Conjugate gradients and BiCGStab do so
     * with Jacobi or with multigrid on a mesh, up to eight at a time, which the listener hears as one solve.
     *
     * @param b the right-hand sides
     * @param x a starting guess for each, which its answer replaces
     */
    public List<SolveResult> solve(double[][] b, double[][] x) {
        return guard.during(() -> core.solve(b, x));
    }

    /**
     * Solves A' x = b, as an adjoint problem needs, with the same promises as {@link #solve(double[], double[])}. A
     * symmetric or a factored matrix needs no more set-up. Any other gets a second one at the first call, which follows
     * all updates.
     *
     * @throws IllegalStateException also if the solver is matrix-free, and its operator is not symmetric
     */
    public SolveResult solveTransposed(double[] b, double[] x) {
        return guard.during(() -> core.solveTransposed(new Engine.Request(b, x, true, core.tolerance), false));
    }

    /** Does the same for the conjugate transpose, which for a real matrix is the transpose. */
    public SolveResult solveConjugateTransposed(double[] b, double[] x) {
        return guard.during(() -> core.solveTransposed(new Engine.Request(b, x, true, core.tolerance), true));
    }

    /**
     * Gives the matrix new values on the same pattern. The layout and the choice of method stay, and the preconditioner
     * is kept or renewed as {@link Builder#refresh} says. While it is kept, this allocates under a kilobyte. The matrix
     * that the solver was built from does not change.
     *
     * @param values in the order of {@link SparseMatrix#values()}; they are copied. If the arrays given to {@link
     *     SparseMatrix#fromCsr} or {@link SparseMatrix#fromCsc} were in another order, results carry a note, since
     *     {@link #updateFromCsr} or {@link #updateFromCsc} may be meant
     * @throws IllegalArgumentException if their number is wrong or one is not finite, and the old values then stay; or
     *     if a named preconditioner cannot be set up for them, and solves are then refused until the next update
     * @throws IllegalStateException if the solver is matrix-free, distributed, closed or in use
     */
    public void update(double[] values) {
        guard.enter();
        try {
            core.update(values);
        } finally {
            guard.leave();
        }
    }

    /**
     * Does the same with values in the order of the arrays that were given to {@link SparseMatrix#fromCsr}. As there,
     * those of a repeated column are added, and the array may be longer than the rows need.
     *
     * @throws IllegalStateException also if the solver's matrix was not made by {@code fromCsr}
     */
    public void updateFromCsr(double[] values) {
        guard.enter();
        try {
            core.updateInGivenOrder(false, values);
        } finally {
            guard.leave();
        }
    }

    /**
     * Does the same with values in the order of the arrays that were given to {@link SparseMatrix#fromCsc}.
     *
     * @throws IllegalStateException also if the solver's matrix was not made by {@code fromCsc}
     */
    public void updateFromCsc(double[] values) {
        guard.enter();
        try {
            core.updateInGivenOrder(true, values);
        } finally {
            guard.leave();
        }
    }

    /** Does the same with the values of a matrix, which must have the same pattern. */
    public void update(SparseMatrix a) {
        guard.enter();
        try {
            core.update(csrOf(a));
        } finally {
            guard.leave();
        }
    }

    /** Does the same with the values of a complex matrix. The solver must have been built for one. */
    public void update(ComplexMatrix a) {
        guard.enter();
        try {
            core.update(a);
        } finally {
            guard.leave();
        }
    }

    /** Does the same with the blocks of a {@linkplain #saddlePoint(SparseMatrix, SparseMatrix) saddle-point system}. */
    public void update(SparseMatrix a, SparseMatrix b) {
        update(csrOf(a), csrOf(b), null);
    }

    /** Does the same with the blocks of [A B'; B -C]. */
    public void update(SparseMatrix a, SparseMatrix b, SparseMatrix c) {
        update(csrOf(a), csrOf(b), csrOf(c));
    }

    private void update(Csr a, Csr b, @Nullable Csr c) {
        guard.enter();
        try {
            core.update(a, b, c);
        } finally {
            guard.leave();
        }
    }

    /**
     * Does the same across ranks, which all call it together, with their rows of a matrix of the same pattern. If one
     * is refused, all are. A renewal of the preconditioner is then a full set-up.
     */
    public void update(DistributedMatrix a) {
        guard.enter();
        try {
            core.series.update(((CheckedRows) a).block());
        } finally {
            guard.leave();
        }
    }

    /** Sets the preconditioner up for the current values now, unless it already is. */
    public void refresh() {
        guard.enter();
        try {
            core.series.refresh();
        } finally {
            guard.leave();
        }
    }

    /** Returns the iterations and times of the solves so far. */
    public Statistics statistics() {
        return core.statistics();
    }

    /**
     * Returns what the solver has found out about the matrix, what it has chosen and why, and where its memory and
     * time have gone so far. It changes nothing in later solves. All ranks call it together.
     *
     * @throws IllegalStateException if the solver is closed or in use
     */
    public Explanation explain() {
        return guard.during(core::explain);
    }

    /**
     * Solves A x = b from zero and drops the result, so that a solver can be another's {@link Preconditioner#of
     * preconditioner} or part of a matrix-free operator. A refusal leaves x as it was.
     */
    @Override
    public void apply(double[] b, double[] x) {
        solve(new Engine.Request(b, x, false, core.tolerance));
    }

    /** Ends the solver's threads and frees any native memory. */
    @Override
    public void close() {
        guard.close(() -> {
            core.close();
            team.close();
        });
    }

    private static Csr csrOf(SparseMatrix a) {
        return ((CheckedMatrix) a).csr();
    }

    /** The choices for a solver. Each has a default, and a bad value is refused at once. */
    public static final class Builder {
        private final Function<Context, LinearSystem> source;
        private final GivenValues.Origin origin;
        private Choices choices;
        private IterationListener listener = (iteration, residual) -> {};
        private BooleanSupplier cancelled = () -> false;

        private Builder(Function<Context, LinearSystem> source, GivenValues.Origin origin) {
            this.origin = origin;
            choices = Choices.DEFAULTS.withValue(Controls.PARTS, origin.complex() == null ? 1 : 2);
            this.source = source;
        }

        /** Sets the method. The default is {@link Method#auto()}. */
        public Builder method(Method method) {
            choices = choices.withMethod(method.recipe);
            return this;
        }

        /** Sets the preconditioner. The default is {@link Preconditioner#auto()}. */
        public Builder preconditioner(Preconditioner preconditioner) {
            choices = choices.withPreconditioner(preconditioner.recipe);
            return this;
        }

        /** Sets the ||b - A x|| / ||b|| to reach. The default is 1e-8. */
        public Builder tolerance(double tolerance) {
            return set(Controls.TOLERANCE, Double.toString(tolerance));
        }

        /**
         * Sets a ||b - A x||, in the caller's units, that counts as converged whatever b is. It is taken at its word,
         * so it must be small enough for the smallest rows. The default is 0.
         */
        public Builder absoluteTolerance(double tolerance) {
            return set(Controls.ABSOLUTE_TOLERANCE, Double.toString(tolerance));
        }

        /** Sets what an answer must meet. The default is {@link Convergence#SCALED}. */
        public Builder convergence(Convergence test) {
            return set(Controls.CONVERGENCE, test.name());
        }

        /** Sets the most iterations of one solve. The default is 10,000. */
        public Builder maxIterations(int maxIterations) {
            return set(Controls.MAX_ITERATIONS, Integer.toString(maxIterations));
        }

        /** Sets the most threads to use. The default is one for each processor; small systems use fewer. */
        public Builder threads(int threads) {
            return set(Controls.THREADS, Integer.toString(threads));
        }

        /** Says that the first so many unknowns are the velocity block of a saddle-point system. */
        public Builder split(int velocities) {
            return set(Controls.SPLIT, Integer.toString(velocities));
        }

        /**
         * Gives the position of each node of the mesh, as one array for each axis, from which multigrid takes the
         * rigid-body modes of an elastic body. They are copied, and {@link #build} refuses them unless each node has
         * the same number of unknowns. Across ranks, either each gives all of them, or each a consecutive piece.
         */
        public Builder coordinates(double[]... axes) {
            choices = choices.withValue(Controls.COORDINATES, RigidBodyModes.checked(axes));
            return this;
        }

        /**
         * Gives multigrid the vectors that the matrix nearly maps to zero, in place of any from the coordinates. They
         * are as long as b, and are copied.
         */
        public Builder nearNullVectors(double[]... vectors) {
            choices = choices.withValue(
                    Controls.NEAR_NULL,
                    Arrays.stream(vectors).map(double[]::clone).toArray(double[][]::new));
            return this;
        }

        /** Sets when {@link Solver#update} renews the preconditioner. The default is {@link Refresh#AUTO}. */
        public Builder refresh(Refresh rule) {
            return set(Controls.REFRESH, rule.name());
        }

        /** Improves each starting guess by the best combination of so many earlier solutions. The default is 0. */
        public Builder history(int solutions) {
            return set(Controls.HISTORY, Integer.toString(solutions));
        }

        /** Sets who hears of each iteration. */
        public Builder listener(IterationListener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /**
         * Ends a solve as {@link Status#CANCELLED} once the condition holds. It is asked after every iteration, and
         * often during a long set-up. If that is cancelled, {@link #build} still returns a solver, whose next solve
         * takes the set-up up again unless it is cancelled too.
         */
        public Builder cancelWhen(BooleanSupplier condition) {
            this.cancelled = Objects.requireNonNull(condition, "condition");
            return this;
        }

        /**
         * Makes choices by name, as a configuration file or the command line gives them.
         *
         * @param options {@code solver}, {@code precond}, {@code tol}, {@code atol}, {@code convergence},
         *     {@code max-iter}, {@code threads}, {@code layout}, {@code split}, {@code refresh}, {@code history},
         *     {@code solves}, and the parameters of the method and the
         *     preconditioner. A name that both of those have needs the prefix {@code solver.} or {@code precond.}
         * @throws IllegalArgumentException if a name or a value is not valid; the message lists the valid ones
         */
        public Builder configure(Map<String, String> options) {
            choices = choices.with(options);
            return this;
        }

        private Builder set(Parameter<?> parameter, String text) {
            choices = choices.with(parameter, text);
            return this;
        }

        /**
         * Analyses the matrix and sets the solver up.
         *
         * @throws IllegalArgumentException if a named method or preconditioner cannot be set up for this matrix
         */
        public Solver build() {
            return onTeam(team -> new Solver(this, team));
        }

        /**
         * Sets up the preconditioner alone, for your own iteration. It is a fixed linear map unless a flexible {@link
         * #method} has been named. Tolerances and listeners have no part in it.
         *
         * @throws IllegalArgumentException if it cannot be set up for this matrix, or the operator is matrix-free
         */
        public PreparedPreconditioner buildPreconditioner() {
            return onTeam(team -> new PreparedPreconditioner(team, source, origin, choices));
        }

        private <T> T onTeam(Function<Team, T> setUp) {
            Team team = new Team(choices.get(Controls.THREADS));
            try {
                return setUp.apply(team);
            } catch (RuntimeException e) {
                team.close();
                throw e;
            }
        }
    }
}
