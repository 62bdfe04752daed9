package org.krylane.format;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;

/**
 * Decimal text to the nearest double, several times as fast as the JDK. It multiplies the digits by a 64-bit power of
 * ten, as Eisel and Lemire do, and asks the JDK in the few cases that this leaves in doubt. It also takes Fortran's
 * exponents: {@code 1.0D+00}, and {@code 1.0-100} where the letter has no room.
 */
public final class DecimalParser {
    /** The bytes that must follow a number, since digits are read eight at a time. */
    static final int SLACK = 8;

    /** A long holds any 18 digits. Later ones are dropped. */
    private static final long FULL = 100_000_000_000_000_000L;

    private static final long[] TENS = {1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000};
    private static final int MAX_POWER = 289;

    // Powers of ten as a truncated significand and a binary exponent, each computed when it is first met.
    private final long[] significands = new long[2 * MAX_POWER + 1];
    private final int[] exponents = new int[significands.length];

    private int end;
    private long digits;
    private int dropped;

    /** Returns the number that is the whole of the text, or NaN. The minus sign of word processors is taken too. */
    public double parse(String text) {
        byte[] bytes = (text.replace('\u2212', '-') + "\n".repeat(SLACK)).getBytes(StandardCharsets.UTF_8);
        double value = parse(bytes, 0);
        return end == bytes.length - SLACK ? value : Double.NaN;
    }

    /** Returns the number that starts at a place, or NaN. The text must end in {@link #SLACK} line feeds. */
    double parse(byte[] text, int from) {
        boolean negative = text[from] == '-';
        int first = negative || text[from] == '+' ? from + 1 : from;
        end = first;
        digits = 0;
        dropped = 0;
        int whole = readDigits(text);
        boolean point = text[end] == '.';
        end += point ? 1 : 0;
        int decimals = point ? readDigits(text) : 0;
        if (whole + decimals == 0) {
            return Double.NaN;
        }
        int mantissaEnd = end;
        int exponent = readExponent(text, point);
        int power = exponent - decimals + dropped;
        double value = digits == 0 ? 0 : Math.abs(power) > MAX_POWER ? Double.NaN : multiply(power);
        if (Double.isNaN(value)) {
            String mantissa = new String(text, first, mantissaEnd - first, StandardCharsets.US_ASCII);
            value = Double.parseDouble(mantissa + "e" + exponent);
        }
        return negative ? -value : value;
    }

    /** Where the last number ended. */
    int end() {
        return end;
    }

    private int readDigits(byte[] text) {
        int at = end;
        long sum = digits;
        for (int read = 8; read == 8 && sum < FULL / 10_000_000; at += read) {
            long word = EightDigits.word(text, at);
            read = EightDigits.length(word);
            sum = read == 0 ? sum : sum * TENS[read] + EightDigits.value(word, read);
        }
        for (; isDigit(text[at]); at++) {
            dropped += sum < FULL ? 0 : 1;
            sum = sum < FULL ? 10 * sum + text[at] - '0' : sum;
        }
        digits = sum;
        int length = at - end;
        end = at;
        return length;
    }

    private int readExponent(byte[] text, boolean afterPoint) {
        int letter = text[end] | 0x20;
        boolean lettered = letter == 'e' || letter == 'd';
        int sign = lettered ? end + 1 : end;
        int first = text[sign] == '-' || text[sign] == '+' ? sign + 1 : sign;
        int at = first;
        int exponent = 0;
        for (; isDigit(text[at]); at++) {
            exponent = Math.min(10 * exponent + text[at] - '0', 1_000_000);
        }
        if (lettered ? at == first : !(afterPoint && at - first == 3 && exponent >= 100)) {
            return 0;
        }
        end = at;
        return text[sign] == '-' ? -exponent : exponent;
    }

    /** digits times a power of ten, or NaN if the rounding is in doubt. */
    private double multiply(int power) {
        int slot = power + MAX_POWER;
        if (significands[slot] == 0) {
            computePower(power, slot);
        }
        int zeros = Long.numberOfLeadingZeros(digits);
        long product = Math.unsignedMultiplyHigh(digits << zeros, significands[slot]);
        int spare = product < 0 ? 0 : 1;
        product <<= spare;
        // The product is low by less than 4 units, and by what the dropped digits were worth.
        long doubt = dropped > 0 ? 4 + (2L << zeros) : 4;
        long rest = product & 0x7ff;
        if (rest <= 0x400 && rest + doubt >= 0x400) {
            return Double.NaN;
        }
        long rounded = (product >>> 11) + (rest > 0x400 ? 1 : 0);
        long biased = exponents[slot] + 64L - zeros - spare + 63 + Double.MAX_EXPONENT;
        return Double.longBitsToDouble(((biased - 1) << 52) + rounded); // the leading bit adds the 1 back
    }

    private void computePower(int power, int slot) {
        BigInteger magnitude = BigInteger.TEN.pow(Math.abs(power));
        exponents[slot] = power >= 0 ? magnitude.bitLength() - 64 : -magnitude.bitLength() - 63;
        BigInteger scaled = power >= 0
                ? magnitude.shiftRight(exponents[slot])
                : BigInteger.ONE.shiftLeft(-exponents[slot]).divide(magnitude);
        significands[slot] = scaled.longValue();
    }

    private static boolean isDigit(byte next) {
        return next >= '0' && next <= '9';
    }
}
