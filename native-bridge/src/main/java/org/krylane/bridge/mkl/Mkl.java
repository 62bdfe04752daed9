package org.krylane.bridge.mkl;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.operator.Lazy;

/** Finds MKL: where {@code KRYLANE_MKL} says, or else in {@code MKLROOT}, from install-peers or on the system path. */
public final class Mkl {
    /** What results call the last MKL that can be told to run its AVX2 code on an AMD processor. */
    public static final String OLDER_NAME = "MKL 2019.5";

    private static final String OLDER_PROPERTY = "krylane.mkl.older";

    /** A JVM that is started with this option loads that version. */
    public static final String OLDER_OPTION = "-D" + OLDER_PROPERTY + "=true";

    private static final String FILE = "libmkl_rt.so";

    /** The number after the file's name is 2 for MKL 2022 to 2025, and 3 for 2026. Numbers are tried from here down. */
    private static final int HIGHEST_NUMBER = 20;

    private static final int LP64 = 0;

    /** In {@code MKLVersion}, the processor's name follows three or four ints and two pointers. */
    private static final int PROCESSOR_OFFSET = 32;

    private static final Supplier<Optional<NativeLibrary>> LIBRARY = Lazy.of(Mkl::load);

    private Mkl() {}

    /** The files to try, in order: place by place, and in each place the newest first. */
    static List<String> candidates(@Nullable String root) {
        List<String> places = new ArrayList<>();
        if (root != null && !root.isEmpty()) {
            places.addAll(List.of(root + "/lib/", root + "/lib/intel64/"));
        }
        places.addAll(List.of(NativeLibrary.peersFolder() + "/mkl/", ""));
        List<String> files = new ArrayList<>();
        for (String place : places) {
            for (int number = HIGHEST_NUMBER; number > 0; number--) {
                files.add(place + FILE + "." + number);
            }
            files.add(place + FILE);
        }
        return files;
    }

    private static Optional<NativeLibrary> load() {
        Optional<NativeLibrary> found = Boolean.getBoolean(OLDER_PROPERTY)
                ? loadOlder()
                : NativeLibrary.find("KRYLANE_MKL", candidates(System.getenv("MKLROOT")));
        return found.filter(library -> library.has("MKL_Set_Interface_Layer"))
                .filter(library -> (library.call("MKL_Set_Interface_Layer", LP64) & 1) == LP64);
    }

    private static Optional<NativeLibrary> loadOlder() {
        try (NativeMemory memory = new NativeMemory()) {
            NativeLibrary.C.call("setenv", memory.text("MKL_DEBUG_CPU_TYPE"), memory.text("5"), 1);
        }
        return NativeLibrary.load(olderFile().toString());
    }

    private static Path olderFile() {
        return NativeLibrary.peersFolder().resolve("mkl-2019").resolve(FILE);
    }

    /** Whether races should try {@link #OLDER_NAME} too: it is installed, and the user has named no other. */
    public static boolean hasOlderVersion() {
        return Objects.requireNonNullElse(System.getenv("KRYLANE_MKL"), "").isEmpty() && Files.exists(olderFile());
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

    /**
     * Asks MKL for no wider vectors than these, unless the user has asked for something else. It obeys only on Intel's
     * processors, and only before it is loaded.
     */
    public static void holdTo(int bits) {
        if (bits <= 256 && System.getProperty("os.name").equals("Linux")) {
            try (NativeMemory memory = new NativeMemory()) {
                NativeLibrary.C.call(
                        "setenv",
                        memory.text("MKL_ENABLE_INSTRUCTIONS"),
                        memory.text(bits == 256 ? "AVX2" : "SSE4_2"),
                        0);
            }
        }
    }

    /** The vector width of the code that MKL has chosen, or 0 if it names none, as with its generic code. */
    @SuppressWarnings("restricted")
    public static int vectorBits() {
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment version = memory.doubles(8);
            library().call("MKL_Get_Version", version);
            return bitsOf(version.get(ValueLayout.ADDRESS, PROCESSOR_OFFSET)
                    .reinterpret(Integer.MAX_VALUE)
                    .getString(0));
        }
    }

    static int bitsOf(String processor) {
        return processor.contains("AVX-512")
                ? 512
                : processor.contains("AVX") ? 256 : processor.contains("SSE") ? 128 : 0;
    }

    /** The time so far inside MKL's set-up routines, which leaves out our copying of the matrix for them. */
    public static long nanosInCalls() {
        return library().nanosInCalls();
    }

    /** Waits until MKL's idle threads, which spin for 200 ms after a call, have left the cores to others. */
    public static void letThreadsRest() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(250));
    }

    /**
     * Sets the threads for MKL calls from the current thread, and from no other.
     *
     * @return the setting that this replaces, where 0 stands for MKL's global one
     */
    public static int useThreads(int threads) {
        library(); // so that a refusal is not wrapped as a failure to initialise a class
        try {
            return (int) LocalThreads.SET.invokeExact(threads);
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
    }

    /** Sets something up on so many threads, and leaves the current thread's setting as it was. */
    static <T> T setUp(int threads, Function<NativeMemory, T> constructor) {
        int before = useThreads(threads);
        try {
            return NativeMemory.build(constructor);
        } finally {
            useThreads(before);
        }
    }

    /** Holds a handle that can be made only once MKL is known to be there. */
    private static final class LocalThreads {
        static final MethodHandle SET = library()
                .handle("MKL_Set_Num_Threads_Local", FunctionDescriptor.of(ValueLayout.JAVA_INT, ValueLayout.JAVA_INT));
    }
}
