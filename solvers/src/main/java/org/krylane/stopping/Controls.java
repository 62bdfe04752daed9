package org.krylane.stopping;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.recipe.Parameter;

/** When a solve stops, and who hears of its progress. */
public record Controls(int maxIterations, ResidualListener listener, BooleanSupplier cancelled) {
    public static final Parameter<Double> TOLERANCE = Parameter.real(
            "tol", 1e-8, value -> value >= 0 && value < 1, "from 0 to below 1", "the relative residual to reach");
    public static final Parameter<Double> ABSOLUTE_TOLERANCE = Parameter.real(
            "atol",
            0,
            value -> value >= 0,
            "of at least 0",
            "a norm of the residual that is small enough, whatever b is");
    public static final Parameter<String> CONVERGENCE = Parameter.choice(
            "convergence",
            List.of("scaled", "plain"),
            "scaled also tests each group of rows in its own units, and equilibrates; plain tests only the norm");
    public static final Parameter<Integer> MAX_ITERATIONS =
            Parameter.integer("max-iter", 10_000, 0, Integer.MAX_VALUE, "the most iterations of one solve");
    public static final Parameter<Integer> THREADS = Parameter.integer(
            "threads", Math.min(Runtime.getRuntime().availableProcessors(), 1024), 1, 1024, "the most threads to use");
    public static final Parameter<String> LAYOUT =
            Parameter.choice("layout", Layouts.NAMES, "how the matrix is stored for products");

    public static final Parameter<Integer> SPLIT = Parameter.integer(
            "split",
            0,
            0,
            Integer.MAX_VALUE,
            "the unknowns in the velocity block of a saddle-point system; 0 finds them");
    public static final Parameter<String> REFRESH =
            Parameter.choice("refresh", List.of("auto", "always", "never"), "when new values renew the preconditioner");
    public static final Parameter<Integer> HISTORY =
            Parameter.integer("history", 0, 0, 50, "earlier solutions from which the starting guess is improved");

    public static final Parameter<Integer> SOLVES = Parameter.integer(
            "solves", 1, 1, Integer.MAX_VALUE, "how many right-hand sides auto should expect for one set-up");

    /** The coordinates of the nodes, axis by axis, and vectors that the matrix nearly maps to zero. */
    public static final Parameter<double[][]> COORDINATES = Parameter.object("coordinates", new double[0][]);

    public static final Parameter<double[][]> NEAR_NULL = Parameter.object("near-null-vectors", new double[0][]);

    /** The numbers in an unknown. If there are two, the matrix is the real form of a complex one. */
    public static final Parameter<Integer> PARTS = Parameter.object("parts", 1);

    /** What any solver takes. */
    public static final List<Parameter<?>> ALL = List.of(
            TOLERANCE,
            ABSOLUTE_TOLERANCE,
            CONVERGENCE,
            MAX_ITERATIONS,
            THREADS,
            LAYOUT,
            SPLIT,
            REFRESH,
            HISTORY,
            SOLVES);

    /** Controls that nobody follows. */
    public static Controls quiet(int maxIterations) {
        return new Controls(maxIterations, (iteration, residual) -> {}, () -> false);
    }
}
