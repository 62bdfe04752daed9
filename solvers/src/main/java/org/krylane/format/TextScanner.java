package org.krylane.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Words and numbers from lines of text, read straight from the bytes. Lines end in LF, CR LF or CR and may be of any
 * length. It starts on line 1.
 */
public final class TextScanner {
    private static final int MAX_TOKEN = 1024;
    private static final int CHUNK = 1 << 16;
    private static final int SHOWN = 40;
    private static final Pattern SHEET_ERROR =
            Pattern.compile("#(?:[\\u00a1\\u00bf]?\\p{Lu}[\\p{Lu}\\d/._]+[!?]|\\p{Lu}/\\p{Lu}"
                    + "|NV|NOME|SAKNAS|PUUTTUU|GETTING_DATA)(?![^\\s,;\"])");

    private final Input input;
    private final InputStream stream;

    /** The unread bytes are {@code position..limit}, and line feeds follow them. */
    private final byte[] buffer = new byte[CHUNK + DecimalParser.SLACK];

    private final DecimalParser decimals = new DecimalParser();
    private int position;
    private int limit;
    private boolean drained;
    private boolean commas;
    private long line = 1;

    public TextScanner(Input input) throws IOException {
        this.input = input;
        stream = Utf8Stream.of(input);
        refill();
    }

    /** From now on, commas and semicolons separate tokens as blanks do. */
    public void takeCommasAsBlanks() {
        commas = true;
    }

    public long line() {
        return line;
    }

    /** Some lines from here on, which are not consumed. */
    public String lookAhead() {
        return new String(buffer, position, Math.min(MAX_TOKEN, limit - position), ISO_8859_1);
    }

    /** Skips blanks, and says whether this line holds anything more. */
    public boolean hasToken() throws IOException {
        while (true) {
            refill();
            byte next = buffer[position];
            if ((next > ' ' && !commas) || isLineEnd(next)) {
                return next > ' ';
            }
            int blank = blankLength(position);
            if (blank == 0) {
                return true;
            }
            position += blank;
        }
    }

    /** The first byte of the token that {@link #hasToken} found. */
    public int peek() {
        return buffer[position] & 0xff;
    }

    /** Skips the rest of this line. Returns false at the end of the file. */
    public boolean nextLine() throws IOException {
        for (refill(); !isLineEnd(buffer[position]); refill()) {
            position++;
        }
        if (position == limit) {
            return false;
        }
        position += buffer[position] == '\r' && buffer[position + 1] == '\n' && position + 1 < limit ? 2 : 1;
        refill();
        line += position < limit ? 1 : 0;
        return position < limit;
    }

    /** Moves to the next token, past line ends and comments that start with % or #. False at the end of the file. */
    public boolean seekToken() throws IOException {
        while (!hasToken() || atComment()) {
            if (!nextLine()) {
                return false;
            }
        }
        return true;
    }

    /** Whether the token that {@link #hasToken} found starts a comment. */
    boolean atComment() {
        return peek() == '%'
                || (peek() == '#'
                        && !startsWithSheetError(new String(
                                buffer, position, Math.min(SHOWN, limit - position), StandardCharsets.UTF_8)));
    }

    /** Whether text starts with what a spreadsheet writes where its formula has failed, such as #DIV/0! or #N/A. */
    static boolean startsWithSheetError(String text) {
        return SHEET_ERROR.matcher(text).lookingAt();
    }

    /** Checks that nothing but a comment is left on this line. {@code content} says what it has held. */
    public void expectLineEnd(String content) throws IOException {
        if (hasToken() && !atComment()) {
            throw error("expected only " + content + ", but " + quote(word("more")) + " follows");
        }
    }

    /** The next token on this line. {@code what} names it for an error. */
    public String word(String what) throws IOException {
        int end = tokenEnd(what);
        String word = new String(buffer, position, end - position, StandardCharsets.UTF_8);
        position = end;
        return word;
    }

    /** The rest of this line as it stands, which may be at most {@code most} bytes. */
    public String restOfLine(int most) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        for (refill(); !isLineEnd(buffer[position]); refill()) {
            int end = position;
            while (!isLineEnd(buffer[end])) {
                end++;
            }
            if (end - position > most - text.size()) {
                throw error("the line is longer than " + most + " characters");
            }
            text.write(buffer, position, end - position);
            position = end;
        }
        return text.toString(StandardCharsets.UTF_8);
    }

    /** The next token as a whole number. It may be written as a real, as MATLAB and NumPy do. */
    public long integer(String what) throws IOException {
        if (hasToken()) {
            int end = position;
            long value = 0;
            for (; buffer[end] >= '0' && buffer[end] <= '9'; end++) {
                value = 10 * value + buffer[end] - '0';
            }
            if (end > position && end - position < 19 && isBreak(end)) {
                position = end;
                return value;
            }
        }
        String word = word(what);
        double value = parse(word, what);
        if (value != Math.rint(value) || Math.abs(value) >= 0x1p53) {
            throw error(what + " must be a whole number of at most 15 digits, not " + quote(word));
        }
        return (long) value;
    }

    /**
     * At the end of a line, reads the whole next one if it has the form that programs write: two whole numbers, which
     * go to {@code indices}, and a finite number, which is returned. For any other line it returns NaN and stays put.
     */
    double plainEntry(int[] indices) {
        int at = position + (buffer[position] == '\r' ? 1 : 0);
        if (limit - at <= MAX_TOKEN || buffer[at++] != '\n') {
            return Double.NaN;
        }
        for (int k = 0; k < 2; k++) {
            long word = EightDigits.word(buffer, at);
            int length = EightDigits.length(word);
            if (length == 0 || buffer[at + length] != ' ') {
                return Double.NaN;
            }
            indices[k] = (int) EightDigits.value(word, length);
            at += length + 1;
        }
        at += buffer[at] == ' ' ? 1 : 0; // the place of a missing sign
        double value = decimals.parse(buffer, at);
        if (!Double.isFinite(value) || !isLineEnd(buffer[decimals.end()]) || decimals.end() - position >= MAX_TOKEN) {
            return Double.NaN;
        }
        position = decimals.end();
        line++;
        return value;
    }

    /** The next token as a finite number. */
    public double real(String what) throws IOException {
        double value = plainReal();
        return Double.isNaN(value) ? parse(word(what), what) : value;
    }

    /** The same, where the name takes work to find. */
    public double real(Supplier<String> what) throws IOException {
        double value = plainReal();
        return Double.isNaN(value) ? real(what.get()) : value;
    }

    private double plainReal() throws IOException {
        if (hasToken()) {
            double value = decimals.parse(buffer, position);
            if (Double.isFinite(value) && isBreak(decimals.end()) && decimals.end() - position < MAX_TOKEN) {
                position = decimals.end();
                return value;
            }
        }
        return Double.NaN;
    }

    /** A finite number from text that was found on this line. */
    public double parse(String word, String what) throws IOException {
        double value = decimals.parse(word);
        if (Double.isFinite(value)) {
            return value;
        }
        if (Double.isInfinite(value) || word.matches("(?i)[+-]?(nan|inf|infinity)")) {
            throw error(what + " must be finite, not " + quote(word));
        }
        if (startsWithSheetError(word)) {
            throw error(what + " is " + quote(word) + ", where a spreadsheet's formula has failed");
        }
        String hint = word.matches("[+-]?[\\d.]*,[\\d.].*") ? "; write decimals with a point, and no other mark" : "";
        throw error("expected a number for " + what + ", but found " + quote(word) + hint);
    }

    public IOException error(String cause) {
        return input.error(line, cause);
    }

    /** Shows text from a file in a message: short, and with nothing that a terminal would act on. */
    public static String quote(String text) {
        String shown = text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
        return "'" + shown.replaceAll("[\\p{Cc}\\p{Cf}]", "?") + "'";
    }

    private int tokenEnd(String what) throws IOException {
        if (!hasToken()) {
            throw error(what + " is missing");
        }
        int end = position;
        while (!isBreak(end)) {
            if (++end - position >= MAX_TOKEN) {
                throw error("expected " + what + ", but found " + MAX_TOKEN + " characters with no space");
            }
        }
        return end;
    }

    private boolean isBreak(int at) {
        return (buffer[at] <= ' ' || commas) && (isLineEnd(buffer[at]) || blankLength(at) > 0);
    }

    private static boolean isLineEnd(byte next) {
        return next == '\n' || next == '\r';
    }

    /** The bytes in the blank at a place, or 0. A no-break space and DOS's end mark count as blanks. */
    private int blankLength(int at) {
        byte next = buffer[at];
        if (next == ' ' || next == '\t' || next == '\f' || next == 0x1a || (commas && (next == ',' || next == ';'))) {
            return 1;
        }
        return next == (byte) 0xc2 && buffer[at + 1] == (byte) 0xa0 ? 2 : 0;
    }

    /** Makes sure that the buffer holds a whole token. */
    private void refill() throws IOException {
        if (limit - position <= MAX_TOKEN + 1 && !drained) {
            int kept = limit - position;
            System.arraycopy(buffer, position, buffer, 0, kept);
            position = 0;
            limit = kept + stream.readNBytes(buffer, kept, CHUNK - kept);
            drained = limit < CHUNK;
            Arrays.fill(buffer, limit, limit + DecimalParser.SLACK, (byte) '\n');
        }
    }
}
