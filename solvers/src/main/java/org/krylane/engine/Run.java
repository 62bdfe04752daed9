package org.krylane.engine;

import java.util.Arrays;
import java.util.function.Supplier;
import org.krylane.accuracy.Demand;
import org.krylane.accuracy.Judge;
import org.krylane.auto.FallbackSequence;
import org.krylane.krylov.Monitor;
import org.krylane.prepared.PreparedSystem;
import org.krylane.stopping.FixedIterations;
import org.krylane.stopping.Progress;
import org.krylane.stopping.Termination;

/** One run of the method in use: what it works on, what it aims at, and what it has reached. */
final class Run {
    /** A correction aims this far below what a field's test allows. */
    private static final double FIELD_MARGIN = 0.5;

    /** No correction is asked to gain more than this at once, unless the tolerance itself is smaller. */
    private static final double MOST_GAIN = 1e-10;

    /** The norm that the run was to reduce, before and after it, and the norm that it aimed at. */
    double before;

    double after;
    double aim;

    private final Iterate iterate;
    private final FallbackSequence fallback;
    private final Progress progress;
    private final Supplier<Correction> correction;
    private Mode mode = Mode.IN_PLACE;
    private double tolerance;

    /** What a run works on: x itself, or a {@link Correction} for the whole residual or for some of its rows. */
    private enum Mode {
        IN_PLACE,
        WHOLE,
        SOME_ROWS
    }

    Run(Iterate iterate, FallbackSequence fallback, Progress progress, Supplier<Correction> correction) {
        this.iterate = iterate;
        this.fallback = fallback;
        this.progress = progress;
        this.correction = correction;
    }

    /**
     * Runs the method, after which x is finite and measured.
     *
     * @param margin the share of its usual aim that it is given. With infinity it makes one step
     */
    Termination make(double relativeTolerance, double margin) {
        tolerance = relativeTolerance;
        iterate.save();
        double usual = load();
        aim = Math.min(1, margin) * usual;
        if (before == 0) {
            after = 0;
            return Termination.CONVERGED;
        }
        progress.startRun(before, margin > 1 ? Double.MAX_VALUE : aim, fallback.budget(), answer());
        if (mode == Mode.SOME_ROWS) {
            progress.show(Math.max(
                    iterate.norm(), usual > 0 ? iterate.judge().demand().target() * before / usual : 0));
        }
        apply(progress);
        return progress.end();
    }

    /** Goes back to the x from before the run, and makes only its first iterations again. */
    void repeat(int iterations) {
        iterate.restore();
        load();
        after = before;
        if (iterations > 0 && before > 0) {
            apply(new FixedIterations(iterations, aim));
        }
    }

    /** What the method has improved, in the working units. */
    double[] answer() {
        return mode == Mode.IN_PLACE ? iterate.x : correction.get().answer();
    }

    boolean correctedSomeRows() {
        return mode == Mode.SOME_ROWS;
    }

    /** Sets the right-hand side, and returns the norm that may be left of it. */
    private double load() {
        PreparedSystem system = fallback.system();
        Judge judge = iterate.judge();
        Demand demand = judge.demand();
        if (system.scaling() == null && judge.needsPlainWork()) {
            mode = system.isRenumbered() ? Mode.WHOLE : Mode.IN_PLACE;
            before = iterate.norm();
            if (mode == Mode.WHOLE) {
                correction.get().loadWhole();
            }
            return demand.target();
        }
        mode = Mode.SOME_ROWS;
        boolean fromZero = iterate.isZero();
        if (system.scaling() != null) {
            system.fixValues(iterate.b, iterate.x);
            iterate.measure();
        }
        double reduction = judge.needsPlainWork() ? demand.target() / iterate.norm() / 2 : FIELD_MARGIN;
        if (fromZero) {
            Arrays.fill(correction.get().wanted, true);
            reduction = demand.isPlain() ? reduction : tolerance / 2;
        } else {
            judge.markUnsolved(correction.get().wanted);
            reduction = Math.min(reduction, Math.max(FIELD_MARGIN / judge.excess(), Math.min(tolerance, MOST_GAIN)));
        }
        before = correction.get().load();
        return before * reduction;
    }

    private void apply(Monitor monitor) {
        if (mode == Mode.IN_PLACE) {
            fallback.iteration().run(iterate.b, iterate.x, iterate.r, before, monitor);
            iterate.measure();
        } else {
            correction.get().apply(fallback.iteration(), monitor);
        }
        after = mode == Mode.SOME_ROWS ? correction.get().left() : iterate.norm();
        if (!iterate.isFinite()) {
            iterate.restore();
            after = before;
        }
    }
}
