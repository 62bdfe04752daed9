package org.krylane.bridge.mpi;

import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.operator.Lazy;

/** Finds Open MPI and starts it, once. Other MPI libraries have other types for their handles, and are refused. */
public final class OpenMpi {
    /** Open MPI takes a process with this variable for a rank of Slurm's, and aborts if Slurm offers it no PMI. */
    private static final String SLURM_NODES = "SLURM_NODELIST";

    private static final Supplier<Optional<NativeLibrary>> LIBRARY = Lazy.of(OpenMpi::load);
    private static final Supplier<ThreadLevel> RUNNING = Lazy.of(OpenMpi::start);

    private OpenMpi() {}

    /** Whether there is an MPI library. This does not start it. */
    public static synchronized boolean isInstalled() {
        return LIBRARY.get().isPresent();
    }

    /** The library, with MPI running. */
    public static synchronized NativeLibrary library() {
        threadLevel();
        return LIBRARY.get().orElseThrow();
    }

    /** The guard of every call that reaches MPI, which is started if need be. */
    public static synchronized ThreadLevel threadLevel() {
        return RUNNING.get();
    }

    /** Calls a function of MPI in its turn. This is for set-up, as {@link NativeLibrary#call} is. */
    static void call(String function, Object... arguments) {
        ThreadLevel level = threadLevel();
        level.enter();
        try {
            check(library().call(function, arguments));
        } finally {
            level.leave();
        }
    }

    static void check(int code) {
        if (code != 0) {
            throw new IllegalStateException("MPI failed with error code " + code);
        }
    }

    /** {@code MPI_COMM_SELF}. */
    public static MemorySegment self() {
        return library().address("ompi_mpi_comm_self");
    }

    /** Refuses a library that reaches an MPI of another ABI. */
    public static void checkAbi(NativeLibrary library, String what) {
        if (!library.has("ompi_mpi_comm_world")) {
            throw new IllegalArgumentException(what + " does not have Open MPI's ABI, the only one that Krylane binds:"
                    + " run native-bridge/install-peers");
        }
    }

    private static Optional<NativeLibrary> load() {
        prepareEnvironment();
        String besideHypre =
                NativeLibrary.peersFolder().resolve("hypre-3/lib/libmpi.so.40").toString();
        return NativeLibrary.find("KRYLANE_MPI", List.of("libmpi.so.40", besideHypre, "libmpi.so", "libmpi.so.12"));
    }

    private static ThreadLevel start() {
        String need = Launcher.CURRENT.hasSeveralRanks() ? "this is one of several ranks, but " : "";
        NativeLibrary mpi = LIBRARY.get()
                .orElseThrow(() ->
                        new IllegalArgumentException(need + "Open MPI was not found: run native-bridge/install-peers"));
        checkAbi(mpi, "the MPI library");
        if (ThreadLevel.ask(mpi, "MPI_Finalized") != 0) {
            throw new IllegalArgumentException("the program has finalised MPI, which cannot be started again");
        }
        if (ThreadLevel.ask(mpi, "MPI_Initialized") != 0) {
            return new ThreadLevel(mpi);
        }
        // A launcher takes a rank that ends without MPI_Finalize for a failure. A singleton has no one to tell.
        if (Launcher.CURRENT.isSingleton()) {
            initialise(mpi);
            return new ThreadLevel(mpi);
        }
        // The thread that has initialised MPI must finalise it, and the caller's may have ended by then.
        Executor main = Executors.newSingleThreadExecutor(
                Thread.ofPlatform().daemon().name("krylane-mpi").factory());
        runOn(main, () -> initialise(mpi));
        ThreadLevel level = new ThreadLevel(mpi);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (!isEndingOnSignal()) {
                runOn(main, level::finaliseIfIdle);
            }
        }));
        return level;
    }

    private static void runOn(Executor thread, Runnable work) {
        try {
            CompletableFuture.runAsync(work, thread).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static void initialise(NativeLibrary mpi) {
        String hidden = Launcher.CURRENT.isSingleton() ? System.getenv(SLURM_NODES) : null;
        try (NativeMemory memory = new NativeMemory()) {
            if (hidden != null) {
                NativeLibrary.C.call("unsetenv", memory.text(SLURM_NODES));
            }
            MemorySegment none = MemorySegment.NULL;
            check(mpi.call("MPI_Init_thread", none, none, ThreadLevel.SERIALIZED, memory.ints(0)));
            if (hidden != null) {
                NativeLibrary.C.call("setenv", memory.text(SLURM_NODES), memory.text(hidden), 0);
            }
        }
    }

    /**
     * After a signal the solve runs on beside the shutdown hooks, and {@code MPI_Finalize} would wait for ranks that
     * were not signalled. A hook can tell only by the thread that the JVM starts for the signal, and names after it.
     */
    private static boolean isEndingOnSignal() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().matches("SIG[A-Z]+ handler"));
    }

    /** Sets what the user has not. Open MPI reads its parameters from the C environment, which Java cannot change. */
    private static void prepareEnvironment() {
        // Network plug-ins install handlers for the signals that the JVM lives on.
        Map<String, String> defaults = new HashMap<>(Map.of(
                "UCX_ERROR_SIGNALS",
                "",
                "HFI_NO_BACKTRACE",
                "1",
                "IPATH_NO_BACKTRACE",
                "1",
                "OMPI_MCA_opal_signal",
                ""));
        if (Launcher.CURRENT.isSingleton()) {
            // No daemon, no network, and no files that only MPI_Finalize would remove.
            defaults.put("OMPI_MCA_ess_singleton_isolated", "1");
            defaults.put("OMPI_MCA_pml", "ob1");
            defaults.put("OMPI_MCA_btl", "self");
            defaults.put("OMPI_MCA_orte_create_session_dirs", "0");
        }
        try (NativeMemory memory = new NativeMemory()) {
            defaults.forEach((name, value) -> NativeLibrary.C.call("setenv", memory.text(name), memory.text(value), 0));
        }
    }
}
