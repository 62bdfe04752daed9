package org.krylane.bridge.hypre;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.mpi.OpenMpi;
import org.krylane.bridge.mpi.ThreadLevel;

/** Finds hypre and calls it. Its error flag is global and sticky, so calls take turns and each starts with it clear. */
public final class Hypre {
    /** The flag for a solve that did not converge, which the true residual judges better. */
    private static final int NOT_CONVERGED = 256;

    private static final String VARIABLE = "KRYLANE_HYPRE";

    private static @Nullable NativeLibrary loaded;

    private Hypre() {}

    public static boolean isAvailable() {
        try {
            library();
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    public static String version() {
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment parts = memory.ints(0, 0, 0, 0);
            call("HYPRE_VersionNumber", parts, parts.asSlice(4), parts.asSlice(8), parts.asSlice(12));
            return "hypre " + NativeMemory.intAt(parts, 0) + "." + NativeMemory.intAt(parts, 1) + "."
                    + NativeMemory.intAt(parts, 2);
        }
    }

    static synchronized NativeLibrary library() {
        if (loaded == null) {
            NativeLibrary library = find().orElseThrow(
                            () -> new IllegalArgumentException("hypre was not found: run native-bridge/install-peers"));
            checkWidths(library);
            OpenMpi.checkAbi(library, "this build of hypre");
            OpenMpi.library();
            library.call(library.has("HYPRE_Initialize") ? "HYPRE_Initialize" : "HYPRE_Init");
            loaded = library;
        }
        return loaded;
    }

    /**
     * The hypre 3 that {@code install-peers} makes has an Open MPI beside it. The system's is loaded first, if there is
     * one, so that hypre uses the MPI which {@code mpirun} belongs to.
     */
    private static Optional<NativeLibrary> find() {
        Path third = NativeLibrary.peersFolder().resolve("hypre-3/lib/libHYPRE.so");
        if (Objects.requireNonNullElse(System.getenv(VARIABLE), "").isEmpty() && Files.exists(third)) {
            OpenMpi.isInstalled();
        }
        return NativeLibrary.find(VARIABLE, List.of(third.toString(), "libHYPRE.so", "libHYPRE-2.26.0.so"));
    }

    /** Refuses a build whose types are not ours. No call reports them, so see how far its swap routines move a byte. */
    static void checkWidths(NativeLibrary library) {
        int local = widthOf(library, "hypre_swap");
        int global = widthOf(library, "hypre_BigSwap");
        int real = widthOf(library, "hypre_swap_d");
        if (local != Integer.SIZE || global != Integer.SIZE || real != Double.SIZE) {
            throw new IllegalArgumentException("this hypre has " + local + "-bit local indices, " + global
                    + "-bit global indices and " + real + "-bit reals, but Krylane needs 32, 32 and 64");
        }
    }

    private static int widthOf(NativeLibrary library, String swap) {
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment bytes = memory.doubles(8);
            bytes.set(ValueLayout.JAVA_BYTE, 0, (byte) 1);
            library.call(swap, bytes, 0L, 1L); // whole registers, so that either index width reads 0 and 1
            return Byte.SIZE * (int) bytes.mismatch(memory.doubles(8));
        }
    }

    /** Calls a function, and throws if it reports an error. */
    static void call(String function, Object... arguments) {
        int flags = attempt(function, arguments) & ~NOT_CONVERGED;
        if (flags != 0) {
            throw new IllegalArgumentException("hypre's " + function + " failed with error flags " + flags);
        }
    }

    /** Calls a function whose failure is an outcome, such as a solve, and returns its error flags. */
    static synchronized int attempt(String function, Object... arguments) {
        NativeLibrary hypre = library();
        ThreadLevel threads = OpenMpi.threadLevel();
        threads.enter();
        try {
            hypre.call("HYPRE_ClearAllErrors");
            return hypre.call(function, arguments);
        } finally {
            threads.leave();
        }
    }

    /** Creates an object by {@code kind + "Create"}, which takes the pointer last, and destroys it with the memory. */
    static MemorySegment create(NativeMemory memory, String kind, Object... arguments) {
        return memory.create(
                out -> call(
                        kind + "Create",
                        Stream.concat(Arrays.stream(arguments), Stream.of(out)).toArray()),
                object -> attempt(kind + "Destroy", object));
    }
}
