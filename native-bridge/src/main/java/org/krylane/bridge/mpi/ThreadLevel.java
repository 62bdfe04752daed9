package org.krylane.bridge.mpi;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;

/** Keeps calls within the thread level that MPI has granted. Each is made between {@link #enter} and {@link #leave}. */
public final class ThreadLevel {
    private static final int SINGLE = 0;
    private static final int FUNNELED = 1;
    static final int SERIALIZED = 2;
    private static final int MULTIPLE = 3;

    private final NativeLibrary mpi;
    private final int granted;
    private final ReentrantLock turn = new ReentrantLock();
    private volatile @Nullable Thread main;
    private boolean finalised;

    /** Asks the running MPI, whoever started it. */
    ThreadLevel(NativeLibrary mpi) {
        this.mpi = mpi;
        granted = ask(mpi, "MPI_Query_thread");
        if (granted == SINGLE) {
            throw new IllegalArgumentException("MPI runs at the level MPI_THREAD_SINGLE, but a JVM has several threads:"
                    + " Krylane needs MPI_Init_thread to grant MPI_THREAD_FUNNELED or more");
        }
    }

    /** The answer of a function that writes one int. */
    static int ask(NativeLibrary mpi, String function) {
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment answer = memory.ints(0);
            mpi.call(function, answer);
            return NativeMemory.intAt(answer, 0);
        }
    }

    /** Waits until this thread may call MPI, or refuses if it never may. */
    public void enter() {
        if (granted == FUNNELED && !Thread.currentThread().equals(main)) {
            if (Thread.currentThread().isVirtual() || ask(mpi, "MPI_Is_thread_main") == 0) {
                throw new IllegalArgumentException("MPI runs at the level MPI_THREAD_FUNNELED, so only the thread that"
                        + " started it may use it: solve on that thread, or ask for MPI_THREAD_SERIALIZED");
            }
            main = Thread.currentThread();
        }
        if (granted < MULTIPLE) {
            turn.lock();
            if (finalised) {
                turn.unlock();
                throw new IllegalStateException("MPI has been finalised, since the JVM is ending");
            }
        }
    }

    public void leave() {
        if (granted < MULTIPLE) {
            turn.unlock();
        }
    }

    /** Finalises MPI, on the thread that started it, unless a call is under way or the program has done so itself. */
    void finaliseIfIdle() {
        if (turn.tryLock()) {
            try {
                if (ask(mpi, "MPI_Finalized") == 0 && ask(mpi, "MPI_Is_thread_main") != 0) {
                    mpi.call("MPI_Finalize");
                }
                finalised = true;
            } finally {
                turn.unlock();
            }
        }
    }
}
