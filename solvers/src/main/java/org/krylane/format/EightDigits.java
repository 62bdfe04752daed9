package org.krylane.format;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads up to eight decimal digits at once from the bytes of one long, with no branch on how many there are. */
final class EightDigits {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final long EACH_BYTE = 0x0101010101010101L;

    private EightDigits() {}

    /** Eight bytes, the first lowest, with each digit turned into its value. */
    static long word(byte[] text, int at) {
        return (long) LONGS.get(text, at) ^ ('0' * EACH_BYTE);
    }

    /** How many digits a word starts with. Adding 118 sets the top bit of a byte that is above 9. */
    static int length(long word) {
        return Long.numberOfTrailingZeros((word | (word + 118 * EACH_BYTE)) & (128 * EACH_BYTE)) >> 3;
    }

    /** The number in the first 1 to 8 bytes. Each product joins neighbours: digits, then pairs, then fours. */
    static long value(long word, int length) {
        long digits = word << (64 - 8 * length);
        long pairs = ((digits * ((10 << 8) + 1)) >>> 8) & 0x00ff00ff00ff00ffL;
        long fours = ((pairs * ((100 << 16) + 1)) >>> 16) & 0x0000ffff0000ffffL;
        return (fours * ((10_000L << 32) + 1)) >>> 32;
    }
}
