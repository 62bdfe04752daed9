package org.krylane.bridge.mpi;

import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.bridge.NativeLibrary;
import org.krylane.bridge.NativeMemory;

/** Finds Open MPI and starts it, once. Other MPI libraries have other types for their handles, and are refused. */
public final class OpenMpi {
    private static final int THREAD_SERIALIZED = 2;
    private static @Nullable NativeLibrary started;

    private OpenMpi() {}

    /** Whether {@code mpirun} or another launcher started this process. */
    public static boolean isLaunched() {
        return Stream.of("OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK").anyMatch(name -> System.getenv(name) != null);
    }

    /** The library, with MPI running. It is finalised when the JVM ends. */
    public static synchronized NativeLibrary library() {
        if (started == null) {
            NativeLibrary library = load();
            try (NativeMemory memory = new NativeMemory()) {
                MemorySegment flag = memory.ints(0);
                library.call("MPI_Initialized", flag);
                if (NativeMemory.intAt(flag, 0) == 0) {
                    library.call("MPI_Init_thread", MemorySegment.NULL, MemorySegment.NULL, THREAD_SERIALIZED, flag);
                    Runtime.getRuntime().addShutdownHook(new Thread(() -> library.call("MPI_Finalize")));
                }
            }
            started = library;
        }
        return started;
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

    private static NativeLibrary load() {
        prepareEnvironment();
        NativeLibrary library = NativeLibrary.find("KRYLANE_MPI", List.of("libmpi.so.40", "libmpi.so", "libmpi.so.12"))
                .orElseThrow(
                        () -> new IllegalArgumentException("Open MPI was not found: run native-bridge/install-peers"));
        checkAbi(library, "the MPI library");
        return library;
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
        if (!isLaunched()) {
            defaults.putAll(
                    Map.of("OMPI_MCA_ess_singleton_isolated", "1", "OMPI_MCA_pml", "ob1", "OMPI_MCA_btl", "self"));
        }
        try (NativeMemory memory = new NativeMemory()) {
            defaults.forEach((name, value) -> NativeLibrary.C.call("setenv", memory.text(name), memory.text(value), 0));
        }
    }
}
