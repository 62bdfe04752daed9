package org.krylane.storage;

import java.lang.ref.WeakReference;
import java.util.Locale;
import java.util.function.Supplier;
import org.krylane.kernels.matrix.Csr;

/** Keeps factorisations within the heap, beside all that the program holds already. */
public final class HeapLimit {
    /** The garbage collector needs the rest. */
    private static final double SHARE = 0.85;

    /** Room in the advice for delayed pivots, and for a collector that keeps part of the heap to itself. */
    private static final double SPARE = 1.25;

    private static final double HEAP = (double) Runtime.getRuntime().maxMemory();

    private HeapLimit() {}

    /** What a solver may still need beside its preconditioner: a layout of the matrix, and some dozen vectors. */
    public static double bytesBeside(Csr a) {
        return 12.0 * a.nonzeros() + 160.0 * a.rows();
    }

    /** Whether so many more bytes fit. Garbage has no say: where it would, it is collected first. */
    public static boolean allows(double bytes) {
        return bytes + used() <= SHARE * HEAP || (bytes <= SHARE * HEAP && bytes + live() <= SHARE * HEAP);
    }

    private static double used() {
        return (double)
                (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
    }

    /** The bytes in use, or 0 if the JVM ignores the request to collect and so cannot tell. */
    private static double live() {
        WeakReference<Object> garbage = new WeakReference<>(new Object());
        System.gc();
        return garbage.refersTo(null) ? used() : 0;
    }

    /**
     * Refuses what does not fit.
     *
     * @param least the bytes that are surely needed now
     * @param enough the bytes with which the whole of the work can be done
     */
    public static void require(String user, double least, double enough) {
        if (!allows(least)) {
            double held = live();
            throw new OutOfHeapException(String.format(
                    Locale.ROOT,
                    "%s needs at least %.0f MB, and the heap has %.0f MB, of which %.0f MB are in use; start Java with"
                            + " -Xmx%.0fm or more, which goes in JAVA_OPTS for the command line",
                    user,
                    least / 1e6,
                    HEAP / 1e6,
                    held / 1e6,
                    Math.ceil(SPARE * (Math.max(least, enough) + held) / SHARE / (1 << 20))));
        }
    }

    /** Does work whose memory cannot be counted beforehand, and refuses it if the heap runs out. */
    public static <T> T guard(String user, Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfMemoryError e) {
            throw exhausted(user);
        }
    }

    /** The refusal of work for which the heap has run out. */
    public static OutOfHeapException exhausted(String user) {
        return new OutOfHeapException(String.format(
                Locale.ROOT,
                "%s ran out of the heap's %.0f MB; start Java with a larger -Xmx, which goes in JAVA_OPTS for the"
                        + " command line",
                user,
                HEAP / 1e6));
    }
}
