package org.krylane.multigrid;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Composite;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;

/** A level whose b and x are plain arrays of doubles, so that any kind of level can stand above it. */
public abstract class VectorLevel implements FinestLevel {
    private final Space space;
    private final boolean symmetric;
    private final LevelSummary summary;
    private double[] b = {};
    private double[] x = {};

    /** The level's matrix, from when it is handed down until the set-up has read it. */
    private @Nullable LevelMatrix pending;

    protected VectorLevel(LevelMatrix matrix, String kind) {
        SystemMatrix a = matrix.a();
        long entries =
                a.ranks().areSeveral() ? a.rows().globalNonzeros() : a.csr().nonzeros();
        summary = new LevelSummary(kind, a.globalSize(), entries);
        space = a.space();
        symmetric = a.isSymmetric();
        pending = matrix;
    }

    /** A level that stands for another on multivectors. */
    VectorLevel(VectorLevel single) {
        summary = single.summary;
        space = single.space.forMultivectors();
        symmetric = single.symmetric;
    }

    final Space space() {
        return space;
    }

    /** Gives a coarse level vectors of its own. The finest works in its caller's. */
    public final VectorLevel withVectors() {
        load(space.newVector(), space.newVector());
        return this;
    }

    public final double[] b() {
        return b;
    }

    public final double[] x() {
        return x;
    }

    @Override
    public final void load(double[] b, double[] x) {
        this.b = b;
        this.x = x;
    }

    @Override
    public final void store(double[] x) {}

    @Override
    public final void assign(SystemMatrix a) {
        assign(LevelMatrix.given(a));
    }

    /** Takes new values for the next {@link #renew}, and returns whether there are any. */
    public final boolean assign(@Nullable LevelMatrix matrix) {
        pending = matrix;
        return matrix != null;
    }

    /** The entries of the matrix. */
    @Override
    public double work() {
        return (double) summary.entries();
    }

    @Override
    public @Nullable LevelSummary summary() {
        return summary;
    }

    /** The matrix that was last handed down. It is let go, since a cycle needs only the smoother's copy of it. */
    protected final LevelMatrix takeMatrix() {
        LevelMatrix matrix = Objects.requireNonNull(pending);
        pending = null;
        return matrix;
    }

    /** The solver that a type of cycle makes for this level, given the product with its matrix. */
    protected final CoarseSolver repeat(Cycle cycle, CycleType type, Operator a) {
        return switch (type) {
            case V -> cycle.once();
            case W -> twice(cycle, a);
            case K ->
                KCycle.of(new KCycle.Equation<>(space, space::newVector, b, x, y -> a.apply(x, y), symmetric), cycle);
        };
    }

    /** x = c + cycle(b - A c), where c = cycle(b). */
    private CoarseSolver twice(Cycle cycle, Operator a) {
        Operator once = asOperator(cycle);
        double[] r = space.newVector();
        double[] second = space.newVector();
        Runnable solve = () -> {
            cycle.run();
            a.residual(space, b, x, r);
            once.apply(r, second);
            space.axpy(1, second, x);
        };
        return new CoarseSolver(solve, cycle.isLinear());
    }

    /** A cycle from this level on other vectors than its own. */
    protected final Operator asOperator(Cycle cycle) {
        Operator action = (r, z) -> {
            double[] ownB = b;
            double[] ownX = x;
            load(r, z);
            cycle.run();
            load(ownB, ownX);
        };
        return Composite.of(action, symmetric);
    }

    @Override
    public @Nullable VectorLevel forMultivectors() {
        return null;
    }
}
