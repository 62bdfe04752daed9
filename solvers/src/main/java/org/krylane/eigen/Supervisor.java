package org.krylane.eigen;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Cancellation;
import org.krylane.ranks.Ranks;
import org.krylane.stopping.Termination;

/** Follows one solve: it counts the iterations, tells the listener, times the set-ups, and says when to stop. */
public final class Supervisor {
    private final int maxIterations;
    private final Listener listener;
    private final BooleanSupplier cancelled;
    private final Cancellation cancellation;
    private int iterations;
    private long setUpNanos;
    private @Nullable Termination stop;

    /** Hears of each iteration. */
    @FunctionalInterface
    public interface Listener {
        void onIteration(int iteration, int found, int wanted, double residual);
    }

    public Supervisor(Team team, int maxIterations, Listener listener, BooleanSupplier cancelled) {
        this.maxIterations = maxIterations;
        this.listener = listener;
        this.cancelled = cancelled;
        cancellation = new Cancellation(team, Ranks.ALONE, cancelled);
    }

    /** Whether there may be another iteration. Once there may not, that stays so. */
    boolean allowsMore() {
        if (stop == null && (Thread.currentThread().isInterrupted() || cancelled.getAsBoolean())) {
            stop = Termination.CANCELLED;
        } else if (stop == null && iterations >= maxIterations) {
            stop = Termination.ITERATION_LIMIT;
        }
        return stop == null;
    }

    void report(int found, int wanted, double residual) {
        listener.onIteration(++iterations, Math.min(found, wanted), wanted, residual);
    }

    /**
     * Runs a set-up.
     *
     * @throws CancellationException if it is cancelled
     */
    <T> T setUp(Supplier<T> work) {
        long start = System.nanoTime();
        try {
            return cancellation.during(work);
        } catch (CancellationException e) {
            stop = Termination.CANCELLED;
            throw e;
        } finally {
            setUpNanos += System.nanoTime() - start;
        }
    }

    /** The same for work with no result. */
    void check(Runnable work) {
        setUp(() -> {
            work.run();
            return work;
        });
    }

    /** Why the solve had to stop, or null if it did not. */
    @Nullable
    Termination stop() {
        return stop;
    }

    public int iterations() {
        return iterations;
    }

    public long setUpNanos() {
        return setUpNanos;
    }
}
