package org.krylane.bridge.klu;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.operator.Lazy;

/** Finds KLU 1.3 or 2: where {@code KRYLANE_KLU} says, or else on the system path. */
public final class KluLibrary {
    private static final Supplier<Optional<NativeLibrary>> LIBRARY =
            Lazy.of(() -> NativeLibrary.find("KRYLANE_KLU", List.of("libklu.so.2", "libklu.so.1", "libklu.so"))
                    .filter(library -> library.has("klu_defaults") && KluCommon.fits(library)));

    private KluLibrary() {}

    public static synchronized boolean isAvailable() {
        return LIBRARY.get().isPresent();
    }

    static synchronized NativeLibrary library() {
        return LIBRARY.get()
                .orElseThrow(() -> new IllegalArgumentException(
                        "KLU 1.3 or 2 was not found: run native-bridge/install-peers, or set KRYLANE_KLU"));
    }

    /** KLU's version or, where it is too old to tell, that of the SuiteSparse that it is linked with. */
    public static String version() {
        boolean own = library().has("klu_version");
        String function = own ? "klu_version" : "SuiteSparse_version";
        if (!library().has(function)) {
            return "KLU";
        }
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment parts = memory.ints(0, 0, 0);
            library().call(function, parts);
            return (own ? "KLU " : "KLU of SuiteSparse ") + NativeMemory.intAt(parts, 0) + "."
                    + NativeMemory.intAt(parts, 1) + "." + NativeMemory.intAt(parts, 2);
        }
    }
}
