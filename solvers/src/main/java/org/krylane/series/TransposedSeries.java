package org.krylane.series;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Witness;
import org.krylane.auto.FallbackSequence;
import org.krylane.catalog.CallersPreconditioner;
import org.krylane.catalog.Catalog;
import org.krylane.catalog.Choices;
import org.krylane.direct.SparseFactors;
import org.krylane.engine.Cause;
import org.krylane.engine.Engine;
import org.krylane.engine.Outcome;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.vector.ComplexSpace;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.prepared.PreparedInverse;
import org.krylane.prepared.PreparedSystem;
import org.krylane.profile.Phase;
import org.krylane.profile.Stopwatch;
import org.krylane.ranks.RowBlock;
import org.krylane.recipe.Property;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Termination;

/**
 * The solves with the transpose of another series' matrix. A symmetric matrix needs nothing of its own, and a factored
 * one borrows the factors. Any other gets a second set-up, which takes new values when it is next used.
 */
public final class TransposedSeries implements AutoCloseable {
    /** Factors of older values are given up if they seem to need more iterations than this. */
    private static final int OLD_FACTORS_BUDGET = 50;

    private final Series original;
    private final Choices choices;
    private final Controls controls;
    private final Stopwatch stopwatch;
    private final boolean plain;
    private @Nullable Series own;
    private boolean borrows;

    /** Whether the original series solves with the transpose, where otherwise the one in use has the conjugate one. */
    private boolean complexSymmetric;

    /** The original's count of changes when its values were last taken. */
    private long taken = -1;

    public TransposedSeries(Series original, Choices choices, Controls controls, Stopwatch stopwatch) {
        this.original = original;
        this.controls = controls;
        this.stopwatch = stopwatch;
        plain = choices.strategy(null).plain();
        // A caller's own preconditioner stands for the inverse, and not for its transpose.
        this.choices = CallersPreconditioner.is(choices.preconditioner())
                ? choices.withPreconditioner(Catalog.AUTO_PRECONDITIONER)
                : choices;
    }

    /** The series that made the last solve. */
    public Series inUse() {
        return Objects.requireNonNullElse(own, original);
    }

    /** Solves with the transpose, or with the conjugate transpose. Each is the other for conjugated vectors. */
    public Outcome solve(Engine.Request request, boolean conjugated) {
        if (taken != original.changes()) {
            stopwatch.during(Phase.ANALYSIS, () -> follow(true));
        }
        if (!original.engine().system().given().isComplex() || conjugated != complexSymmetric) {
            return solve(request);
        }
        double[] b = ComplexSpace.conjugate(request.b(), new double[request.b().length]);
        double[] x = ComplexSpace.conjugate(request.x(), new double[b.length]);
        Outcome outcome = solve(new Engine.Request(b, x, request.guess(), request.tolerance()));
        ComplexSpace.conjugate(x, request.x());
        return outcome;
    }

    private Outcome solve(Engine.Request request) {
        Outcome outcome = inUse().solve(request, 0);
        // Borrowed factors cannot be made safer, so an answer that is not right to rounding needs others.
        boolean limited = inUse().engine().fallback().isDirect()
                ? outcome.backwardError() > Witness.ROUNDING
                        && (outcome.cause() == Cause.ROUNDING || (outcome.status() == Termination.CONVERGED && !plain))
                : outcome.cause() == Cause.ROUNDING;
        if (borrows && (outcome.mayBlameSetUp() || limited)) {
            stopwatch.during(Phase.ANALYSIS, () -> follow(false));
            return inUse().solve(request, outcome.iterations());
        }
        return outcome;
    }

    private Series follow(boolean mayBorrow) {
        LinearSystem given = original.engine().system().given();
        if (!given.hasMatrix() && !given.isSymmetric()) {
            throw new IllegalStateException("a transposed solve needs the matrix's entries, or a symmetric operator");
        }
        if (given.hasMatrix()) {
            RowBlock rows = original.callersRows();
            RowBlock transpose = rows.transpose();
            complexSymmetric =
                    given.isComplex() && ComplexCsr.ofRealForm(rows.own()).isSymmetric(0);
            if (complexSymmetric || rows.ranks().all(areEqual(rows, transpose))) {
                close();
            } else {
                take(transpose, mayBorrow ? borrowedFactors() : null);
            }
        }
        taken = original.changes();
        return inUse();
    }

    private static boolean areEqual(RowBlock a, RowBlock b) {
        return a.hasPatternOf(b)
                && Arrays.equals(a.own().value(), b.own().value())
                && Arrays.equals(a.remote().value(), b.remote().value());
    }

    private void take(RowBlock transpose, @Nullable Operator inverse) {
        if (own != null && !borrows && inverse == null) {
            own.update(transpose);
            return;
        }
        FallbackSequence fallback = original.engine().fallback();
        String name = fallback.preconditioner().name();
        Choices chosen = inverse == null
                ? choices
                : choices.withPreconditioner(
                        fallback.isDirect()
                                ? CallersPreconditioner.of(name, inverse, Property.COMPLETE_FACTORISATION)
                                : CallersPreconditioner.of(name, inverse));
        Series next = new Series(original.systemOf(transpose), chosen, controls, stopwatch);
        close();
        own = next;
        borrows = inverse != null;
        if (borrows && !fallback.isDirect()) {
            next.engine().fallback().markStale(OLD_FACTORS_BUDGET);
        }
    }

    /** The inverse of the caller's transposed matrix, if the original has factors, and they are regular. */
    private @Nullable Operator borrowedFactors() {
        SparseFactors factors = original.engine().fallback().factors();
        PreparedSystem system = original.engine().system();
        if (factors == null || system.nullSpace() != null) {
            return null;
        }
        factors.doubt();
        if (factors.awaitsALook() ? factors.isSingular() : factors.isKnownSingular()) {
            return null;
        }
        Operator inverse = PreparedInverse.of(system, (b, x) -> factors.solve(b, x, true), true);
        return (b, x) -> {
            inverse.apply(b, x);
            system.given().space().scale(system.given().context().unit(), x, x);
        };
    }

    @Override
    public void close() {
        if (own != null) {
            own.close();
        }
        own = null;
        borrows = false;
    }
}
