package org.krylane.perf.bench;

import org.jspecify.annotations.Nullable;
import org.krylane.perf.Comparison;
import org.krylane.perf.Sample;

/**
 * One variant of a kernel, measured.
 *
 * @param vectorBits the vector width, or 0 for the scalar twins
 * @param bytes what one run must move
 * @param flops the floating-point operations of one run of a dense kernel, and 0 for the others
 * @param peerBits the peer's vector width, or 0 if it names none
 * @param ratio the peer's time over ours, round by round; NaN with no peer
 * @param versusOurs for a user's class, its time over that of our first variant
 * @param streaming the machine's bytes a second at the same working-set size; NaN for a dense kernel
 * @param peak its floating-point operations a second at the same precision, width and threads; NaN for the others
 */
public record Measurement(
        Kernel kernel,
        String matrix,
        String variant,
        String precision,
        int vectorBits,
        int threads,
        Sample seconds,
        long bytes,
        long flops,
        @Nullable String peer,
        int peerBits,
        Sample ratio,
        @Nullable Comparison versusOurs,
        double streaming,
        double peak) {
    public double bytesPerSecond() {
        return bytes / seconds.median();
    }

    /** The spread of the ratio, or of the time where there is no peer. */
    public double spread() {
        return (peer == null ? seconds : ratio).spread();
    }

    /** Whether there is a peer that is not known to have our vector width. */
    public boolean peerHasOtherWidth() {
        return peer != null && (peerBits == 0 || peerBits != vectorBits);
    }

    public double bandwidthFraction() {
        return bytesPerSecond() / streaming;
    }

    /** NaN unless the kernel is dense. */
    public double flopsPerSecond() {
        return kernel.isDense() ? flops / seconds.median() : Double.NaN;
    }

    public double peerFlopsPerSecond() {
        return flopsPerSecond() / ratio.median();
    }

    public double peakFraction() {
        return flopsPerSecond() / peak;
    }
}
