package org.krylane.bridge.mkl;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.krylane.bridge.NativeLibrary;
import org.krylane.bridge.NativeMemory;
import org.krylane.operator.Lazy;

/** Finds MKL: where {@code KRYLANE_MKL} says, or else from install-peers, in {@code MKLROOT} or on the system path. */
public final class Mkl {
    private static final String FILE = "libmkl_rt.so.2";
    private static final int LP64 = 0;
    private static final Supplier<Optional<NativeLibrary>> LIBRARY = Lazy.of(Mkl::load);

    private Mkl() {}

    private static Optional<NativeLibrary> load() {
        List<String> candidates = new ArrayList<>();
        candidates.add(NativeLibrary.peersFolder().resolve("mkl").resolve(FILE).toString());
        String root = System.getenv("MKLROOT");
        if (root != null) {
            candidates.addAll(List.of(root + "/lib/" + FILE, root + "/lib/intel64/" + FILE));
        }
        candidates.addAll(List.of(FILE, "libmkl_rt.so"));
        return NativeLibrary.find("KRYLANE_MKL", candidates)
                .filter(library -> library.has("MKL_Set_Interface_Layer"))
                .filter(library -> (library.call("MKL_Set_Interface_Layer", LP64) & 1) == LP64);
    }

    public static synchronized boolean isAvailable() {
        return LIBRARY.get().isPresent();
    }

    static synchronized NativeLibrary library() {
        return LIBRARY.get()
                .orElseThrow(() -> new IllegalArgumentException(
                        "MKL was not found: run native-bridge/install-peers, or set MKLROOT"));
    }

    /** MKL's own account of its version and of the code path that it chose for this processor. */
    public static String version() {
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment text = memory.doubles(32);
            library().call("MKL_Get_Version_String", text, (int) text.byteSize() - 1);
            return text.getString(0).strip();
        }
    }

    /** The time so far inside MKL's set-up routines, which leaves out our copying of the matrix for them. */
    public static long nanosInCalls() {
        return library().nanosInCalls();
    }

    /** Waits until MKL's idle threads, which spin for 200 ms after a call, have left the cores to others. */
    public static void letThreadsRest() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(250));
    }

    /** Sets the threads for MKL calls from the current thread. */
    public static void useThreads(int threads) {
        library().call("MKL_Set_Num_Threads_Local", threads);
    }
}
