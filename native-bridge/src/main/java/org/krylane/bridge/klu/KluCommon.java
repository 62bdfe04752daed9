package org.krylane.bridge.klu;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.recipe.UnsuitableMatrixException;

/** KLU's settings and status, the struct {@code klu_common}. Versions 1.3 and 2 lay it out alike. */
record KluCommon(MemorySegment struct) {
    // Offsets in bytes, where a pointer has eight.
    private static final long TOLERANCE = 0;
    private static final long ORDERING = 44;
    private static final long SCALE = 48;
    private static final long HALT_IF_SINGULAR = 72;
    private static final long STATUS = 76;

    /** The struct takes 160 bytes. The rest keeps a version with a longer one from writing beyond it. */
    private static final int BYTES = 1024;

    /** Allocates one with KLU's defaults. */
    static KluCommon of(NativeLibrary library, NativeMemory memory) {
        MemorySegment struct = memory.doubles(BYTES / Double.BYTES);
        library.call("klu_defaults", struct);
        return new KluCommon(struct);
    }

    /** Whether a library puts its documented defaults where these offsets expect them. */
    static boolean fits(NativeLibrary library) {
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment struct = of(library, memory).struct;
            return struct.get(JAVA_DOUBLE, TOLERANCE) == 0.001
                    && struct.get(JAVA_INT, SCALE) == 2
                    && struct.get(JAVA_INT, HALT_IF_SINGULAR) == 1
                    && struct.get(JAVA_INT, STATUS) == 0;
        }
    }

    void setOrdering(int code) {
        struct.set(JAVA_INT, ORDERING, code);
    }

    /** Throws unless the last call succeeded. */
    void check() {
        int status = struct.get(JAVA_INT, STATUS);
        if (status != 0) {
            String cause = switch (status) {
                case 1 -> "the matrix is singular";
                case -2 -> "out of memory";
                case -3 -> "invalid input";
                case -4 -> "the factors are too large for 32-bit indices";
                default -> "unknown";
            };
            throw new UnsuitableMatrixException("klu failed with status " + status + " (" + cause + ")");
        }
    }
}
