package org.krylane.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.Monitor;
import org.krylane.profile.Phase;
import org.krylane.profile.Stopwatch;
import org.krylane.recipe.UnsuitableMatrixException;

/** Times set-ups and runs, and keeps the list of those that came to nothing. */
final class AttemptLog {
    private final Stopwatch stopwatch;
    private final List<DroppedAttempt> dropped = new ArrayList<>();

    /** What the pair in use has cost since a solve last ended with it. */
    private long setUpNanos;

    private long runNanos;
    private int iterations;

    AttemptLog(Stopwatch stopwatch) {
        this.stopwatch = stopwatch;
    }

    List<DroppedAttempt> dropped() {
        return List.copyOf(dropped);
    }

    void prepend(List<DroppedAttempt> earlier) {
        dropped.addAll(0, earlier);
    }

    /** Runs the set-up of a candidate, and lists it if the matrix does not suit it. */
    <T> T setUp(Candidate candidate, Supplier<T> work) {
        long before = stopwatch.nanos(Phase.SET_UP);
        try {
            T made = stopwatch.during(Phase.SET_UP, work);
            setUpNanos = stopwatch.nanos(Phase.SET_UP) - before;
            return made;
        } catch (UnsuitableMatrixException e) {
            long wasted = stopwatch.nanos(Phase.SET_UP) - before;
            stopwatch.move(wasted, Phase.SET_UP, Phase.DROPPED_SET_UP);
            dropped.add(new DroppedAttempt(
                    candidate.preconditioner().toString(), String.valueOf(e.getMessage()), 0, wasted));
            throw e;
        }
    }

    void run(Iteration iteration, double[] b, double[] x, double[] r, double norm, Monitor monitor) {
        int remaining = monitor.remaining();
        Phase previous = stopwatch.enter(Phase.ITERATING);
        long before = stopwatch.nanos(Phase.ITERATING);
        try {
            iteration.run(b, x, r, norm, monitor);
        } finally {
            stopwatch.enter(previous);
        }
        runNanos += stopwatch.nanos(Phase.ITERATING) - before;
        iterations += remaining - monitor.remaining();
    }

    /** The time of the last set-up, unless a solve has ended with it. */
    long unusedSetUpNanos() {
        return setUpNanos;
    }

    /** Lists the pair that has just run, with the time of a set-up that is lost with it. */
    void drop(String name, String reason, long lostSetUpNanos) {
        stopwatch.move(lostSetUpNanos, Phase.SET_UP, Phase.DROPPED_SET_UP);
        stopwatch.move(runNanos, Phase.ITERATING, Phase.DROPPED_ITERATIONS);
        dropped.add(new DroppedAttempt(name, reason, iterations, lostSetUpNanos + runNanos));
        runNanos = 0;
        iterations = 0;
    }

    /** Says that what the pair in use has cost so far was of use, whatever becomes of it. */
    void endSolve() {
        setUpNanos = 0;
        runNanos = 0;
        iterations = 0;
    }
}
