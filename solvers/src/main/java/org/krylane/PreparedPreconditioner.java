package org.krylane;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.krylane.catalog.Choices;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.team.UseGuard;
import org.krylane.operator.Context;
import org.krylane.operator.LinearSystem;
import org.krylane.series.LonePreconditioner;

/**
 * A preconditioner that is set up for a matrix, for use in your own iteration. Applying it allocates nothing, and costs
 * what it does inside a {@link Solver}.
 *
 * {@snippet :
 * try (PreparedPreconditioner m = Preconditioner.amg().setUp(a)) {
 *     m.apply(r, z); // z is about A^-1 r
 * }
 * }
 *
 * <p>Multigrid and {@code auto} equilibrate a badly scaled matrix first, as a solver does. Any other is made for the
 * matrix as it is. It serves one caller at a time.
 */
public final class PreparedPreconditioner implements LinearOperator, AutoCloseable {
    private final Team team;
    private final UseGuard guard = new UseGuard("preconditioner");
    private final CopyOnWriteArrayList<String> notes = new CopyOnWriteArrayList<>();
    private final LonePreconditioner inverse;
    private final GivenValues given;

    PreparedPreconditioner(
            Team team, Function<Context, LinearSystem> source, GivenValues.Origin origin, Choices choices) {
        given = new GivenValues(origin, "update");
        this.team = team;
        inverse = new LonePreconditioner(
                source.apply(Context.of(team, notes::addIfAbsent)).matrix("a preconditioner by itself"), choices);
    }

    /**
     * Computes z = M^-1 r, where M approximates the matrix.
     *
     * @throws IllegalArgumentException if a length is wrong, or the two are one array
     * @throws IllegalStateException if it is closed or in use, or its last update was refused
     */
    @Override
    public void apply(double[] r, double[] z) {
        guard.enter();
        try {
            inverse.apply(r, z);
        } finally {
            guard.leave();
        }
    }

    /**
     * Renews it for new values on the same pattern. What was found from the pattern is kept, and so are the coarse
     * levels that multigrid chose, so after a large change a new set-up may converge faster.
     *
     * @param values in the order of {@link SparseMatrix#values()}; they are copied
     * @throws IllegalArgumentException if their number is wrong or one is not finite, and the old values then stay; or
     *     if it cannot be set up for them, and it is then unusable until the next update
     */
    public void update(double[] values) {
        guard.enter();
        try {
            inverse.update(given.stored(values));
        } finally {
            guard.leave();
        }
    }

    /** Does the same with the values of a matrix, which must have the same pattern. */
    public void update(SparseMatrix a) {
        guard.enter();
        try {
            inverse.update(given.of(((CheckedMatrix) a).csr(), inverse.pattern()));
        } finally {
            guard.leave();
        }
    }

    /** Returns whether it is a fixed linear map, as far as rounding allows. If not, it needs a flexible method. */
    public boolean isLinear() {
        return inverse.operator().isLinear();
    }

    /** Returns whether it is known to be symmetric, as conjugate gradients and MINRES need. */
    public boolean isSymmetric() {
        return inverse.operator().isSymmetric();
    }

    /** Returns what the set-up has had to report. The wording is for people, and may change. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Ends its threads and frees any native memory. */
    @Override
    public void close() {
        guard.close(() -> {
            inverse.close();
            team.close();
        });
    }
}
