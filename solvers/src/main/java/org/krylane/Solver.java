package org.krylane;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.krylane.engine.Catalog;
import org.krylane.engine.Controls;
import org.krylane.engine.Engine;
import org.krylane.kernels.team.Team;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.Problem;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;
import org.krylane.storage.Checks;

/**
 * Solves A x = b for one matrix and any number of right-hand sides.
 *
 * {@snippet :
 * try (Solver solver = Solver.builder(a).tolerance(1e-8).build()) { // set-up happens here, once
 *     SolveResult result = solver.solve(b, x);                      // x: guess in, answer out
 * }
 * }
 *
 * <p>The same calls give the same bits with any number of threads. A solver serves one caller at a time, and shares
 * nothing that changes with any other solver.
 */
public final class Solver implements LinearOperator, AutoCloseable {
    private final Engine engine;
    private final String layout;
    private final long setupNanos;
    private final AtomicBoolean busy = new AtomicBoolean();
    private List<String> notes = List.of();
    private boolean closed;

    private Solver(Builder builder, Team team) {
        long start = System.nanoTime();
        Settings settings = builder.settings;
        Problem problem = builder.operator instanceof SparseMatrix matrix
                ? Problem.of(team, matrix, settings.get(Controls.LAYOUT), this::note)
                : Problem.of(team, builder.operator, builder.size, this::note);
        Controls controls = new Controls(
                settings.get(Controls.TOLERANCE),
                settings.get(Controls.MAX_ITERATIONS),
                builder.listener,
                builder.cancelled);
        engine = new Engine(problem, builder.method, builder.preconditioner, controls);
        layout = problem.layout();
        setupNanos = System.nanoTime() - start;
    }

    /**
     * Starts a solver for a matrix.
     *
     * @throws IllegalArgumentException if the matrix is not square
     */
    public static Builder builder(SparseMatrix a) {
        return builder(a, a.rows());
    }

    /** Starts a solver for a matrix-free operator on vectors of the given size. Set-up applies it a few times. */
    public static Builder builder(LinearOperator a, int size) {
        Checks.shape(size, size);
        if (a instanceof SparseMatrix matrix && (matrix.rows() != size || matrix.columns() != size)) {
            throw new IllegalArgumentException("a solver needs a square matrix of size " + size + ", but this one is "
                    + matrix.rows() + " x " + matrix.columns());
        }
        return new Builder(Objects.requireNonNull(a, "a"), size);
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
        acquire();
        try {
            if (closed) {
                throw new IllegalStateException("the solver is closed");
            }
            long start = System.nanoTime() - engine.laterSetUpNanos();
            Engine.Outcome outcome = engine.solve(b, x);
            long solveNanos = System.nanoTime() - engine.laterSetUpNanos() - start;
            return new SolveResult(outcome, engine, layout, notes, setupNanos + engine.laterSetUpNanos(), solveNanos);
        } finally {
            busy.set(false);
        }
    }

    /**
     * Solves A x = b from zero and drops the result, so that a solver can be another's {@link Preconditioner#of
     * preconditioner} or part of a matrix-free operator.
     */
    @Override
    public void apply(double[] b, double[] x) {
        if (b != x) {
            Arrays.fill(x, 0);
        }
        solve(b, x);
    }

    /** Ends the solver's threads and frees any native memory. */
    @Override
    public void close() {
        acquire();
        try {
            if (!closed) {
                closed = true;
                engine.close();
            }
        } finally {
            busy.set(false);
        }
    }

    private void acquire() {
        if (!busy.compareAndSet(false, true)) {
            throw new IllegalStateException("the solver is in use: build one solver for each thread");
        }
    }

    private void note(String text) {
        notes = Stream.concat(notes.stream(), Stream.of(text)).distinct().toList();
    }

    /** The choices for a solver. Each has a default, and a bad value is refused at once. */
    public static final class Builder {
        private static final List<Parameter<?>> GENERAL =
                List.of(Controls.TOLERANCE, Controls.MAX_ITERATIONS, Controls.THREADS, Controls.LAYOUT);

        private final LinearOperator operator;
        private final int size;
        private Recipe<MethodFactory> method = Catalog.AUTO_METHOD;
        private Recipe<PreconditionerFactory> preconditioner = Catalog.AUTO_PRECONDITIONER;
        private Settings settings = Settings.DEFAULTS;
        private IterationListener listener = (iteration, residual) -> {};
        private BooleanSupplier cancelled = () -> false;

        private Builder(LinearOperator operator, int size) {
            this.operator = operator;
            this.size = size;
        }

        /** Sets the method. The default is {@link Method#auto()}. */
        public Builder method(Method method) {
            this.method = method.recipe;
            return this;
        }

        /** Sets the preconditioner. The default is {@link Preconditioner#auto()}. */
        public Builder preconditioner(Preconditioner preconditioner) {
            this.preconditioner = preconditioner.recipe;
            return this;
        }

        /** Sets the ||b - A x|| / ||b|| to reach. The default is 1e-8. */
        public Builder tolerance(double tolerance) {
            return set(Controls.TOLERANCE, Double.toString(tolerance));
        }

        /** Sets the most iterations of one solve. The default is 10,000. */
        public Builder maxIterations(int maxIterations) {
            return set(Controls.MAX_ITERATIONS, Integer.toString(maxIterations));
        }

        /** Sets the most threads to use. The default is one for each processor; small systems use fewer. */
        public Builder threads(int threads) {
            return set(Controls.THREADS, Integer.toString(threads));
        }

        /** Sets who hears of each iteration. */
        public Builder listener(IterationListener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /** Ends a solve as {@link Status#CANCELLED} once the condition holds. It is asked after every iteration. */
        public Builder cancelWhen(BooleanSupplier condition) {
            this.cancelled = Objects.requireNonNull(condition, "condition");
            return this;
        }

        /**
         * Makes choices by name, as a configuration file or the command line gives them.
         *
         * @param options {@code solver}, {@code precond}, {@code tol}, {@code max-iter}, {@code threads}, {@code
         *     layout}, and the parameters of the method and the preconditioner. A name that both of those have needs
         *     the prefix {@code solver.} or {@code precond.}
         * @throws IllegalArgumentException if a name or a value is not valid; the message lists the valid ones
         */
        public Builder configure(Map<String, String> options) {
            Map<String, String> rest = new TreeMap<>(options);
            String methodName = rest.remove("solver");
            String preconditionerName = rest.remove("precond");
            method = methodName == null ? method : Catalog.method(methodName);
            preconditioner = preconditionerName == null ? preconditioner : Catalog.preconditioner(preconditionerName);
            for (Parameter<?> parameter : GENERAL) {
                Optional.ofNullable(rest.remove(parameter.name())).ifPresent(text -> set(parameter, text));
            }
            rest.forEach(this::route);
            return this;
        }

        private void route(String key, String text) {
            if (key.startsWith("solver.")) {
                method = method.with(key.substring("solver.".length()), text);
            } else if (key.startsWith("precond.")) {
                preconditioner = preconditioner.with(key.substring("precond.".length()), text);
            } else if (method.takes(key) && preconditioner.takes(key)) {
                throw new IllegalArgumentException("both " + method.name() + " and " + preconditioner.name() + " take "
                        + key + ": write solver." + key + " or precond." + key);
            } else if (method.takes(key)) {
                method = method.with(key, text);
            } else if (preconditioner.takes(key)) {
                preconditioner = preconditioner.with(key, text);
            } else {
                throw new IllegalArgumentException("unknown parameter '" + key + "': the solver "
                        + method.listParameters() + ", and the preconditioner " + preconditioner.listParameters());
            }
        }

        private Builder set(Parameter<?> parameter, String text) {
            settings = settings.withText(parameter, text);
            return this;
        }

        /**
         * Analyses the matrix and sets the solver up.
         *
         * @throws IllegalArgumentException if a named method or preconditioner cannot be set up for this matrix
         */
        public Solver build() {
            Team team = new Team(settings.get(Controls.THREADS));
            try {
                return new Solver(this, team);
            } catch (RuntimeException e) {
                team.close();
                throw e;
            }
        }
    }
}
