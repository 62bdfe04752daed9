package org.krylane.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The content of a file, with any gzip wrapping taken off. */
public final class Input {
    private static final int BUFFER = 1 << 16;

    /** Deflate expands by at most 1032 to 1. */
    private static final long MAX_EXPANSION = 1032;

    private final String name;
    private final InputStream stream;
    private final long knownBytes;
    private final long mostBytes;
    private final Reading reading;

    /** The regular file that has just this content, if there is one. */
    private @Nullable Path file;

    /** Reads from an input. */
    @FunctionalInterface
    public interface Parser<T> {
        T parse(Input input) throws IOException;
    }

    private Input(String name, InputStream raw, long knownBytes, long mostBytes, Reading reading) {
        this.name = name;
        this.reading = reading;
        this.stream = new BufferedInputStream(raw, Math.clamp(mostBytes, 1, BUFFER));
        this.knownBytes = knownBytes;
        this.mostBytes = mostBytes;
    }

    /** Parses a file. Damage to its compression is reported as a fault of the file. */
    public static <T> T read(Path file, Reading reading, Parser<T> parser) throws IOException {
        if (Files.isDirectory(file)) {
            throw reading.exception().apply(file + ": this is a folder, not a file");
        }
        try (InputStream raw = Files.newInputStream(file)) {
            long length = Files.isRegularFile(file) ? Files.size(file) : -1;
            InputStream metered = length > 0 ? new MeteredStream(raw, length, reading.progress()) : raw;
            Input input = new Input(
                    file.toString(), metered, Math.max(0, length), length < 0 ? Long.MAX_VALUE : length, reading);
            input.file = length < 0 || !file.getFileSystem().equals(FileSystems.getDefault()) ? null : file;
            return input.unwrap(parser);
        }
    }

    /** Parses a stream that is unpacked from this one, such as a member of an archive. It is left open. */
    public <T> T readPart(String partName, InputStream part, Parser<T> parser) throws IOException {
        return new Input(partName, part, 0, Long.MAX_VALUE, reading).unwrap(parser);
    }

    /** A stream that is decoded from this one, to be read as it is. */
    public Input part(InputStream decoded) {
        return new Input(name, decoded, 0, mostBytes, reading);
    }

    /** Parses the next so many bytes as they are, and skips whatever the parser leaves of them. */
    public <T> T readSlice(long length, Parser<T> parser) throws IOException {
        return new Input(name, new SlicedStream(stream, length), 0, length, reading).parseWhole(parser);
    }

    /** Parses what is left as a zlib stream, whose checksum is checked. */
    public <T> T readDeflated(Parser<T> parser) throws IOException {
        Inflater inflater = new Inflater();
        try {
            InputStream unpacked = new InflaterInputStream(stream, inflater, Math.clamp(mostBytes, 1, BUFFER));
            return new Input(name, unpacked, 0, expanded(mostBytes), reading).parseWhole(parser);
        } finally {
            inflater.end();
        }
    }

    /** Works on a file. */
    interface FileAction {
        void accept(Path file) throws IOException;
    }

    /** Gives the whole content to a reader that has to seek: the file itself if it can be, or else a temporary copy. */
    void withFile(FileAction action) throws IOException {
        if (file != null) {
            action.accept(file);
            return;
        }
        Path copy = Files.createTempFile("krylane", null);
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                stream.transferTo(out);
            }
            action.accept(copy);
        } finally {
            Files.delete(copy);
        }
    }

    private static long expanded(long bytes) {
        return Math.min(bytes, Long.MAX_VALUE / MAX_EXPANSION) * MAX_EXPANSION;
    }

    /** Reads on to the end, where any checksum is. */
    private <T> T parseWhole(Parser<T> parser) throws IOException {
        T result = parser.parse(this);
        stream.transferTo(OutputStream.nullOutputStream());
        return result;
    }

    private <T> T unwrap(Parser<T> parser) throws IOException {
        try {
            if (!startsWith(0x1f, 0x8b)) {
                return parser.parse(this);
            }
            try (InputStream unzipped = new GZIPInputStream(stream, BUFFER)) {
                return new Input(name, unzipped, knownBytes, expanded(mostBytes), reading).parseWhole(parser);
            }
        } catch (EOFException e) {
            throw error("the file is cut short");
        } catch (ZipException e) {
            throw error("the compressed data is damaged or cut short (" + e.getMessage() + ")");
        }
    }

    public String name() {
        return name;
    }

    /** Who hears of this file, and so of those that it names. */
    public Reading reading() {
        return reading;
    }

    /** Says what had to be assumed. */
    public void note(String assumption) {
        reading.notes().accept(name + ": " + assumption);
    }

    /** Says that the values are complex, which is an error unless the reading takes those. */
    void admitComplex(Function<String, IOException> error) throws IOException {
        if (!reading.complex()) {
            throw error.apply("the values are complex. The commands solve and info take them, and so do"
                    + " MatrixFiles.readComplexMatrix and readComplexColumns");
        }
    }

    public InputStream stream() {
        return stream;
    }

    /** A number of bytes that the content is known to have, or nearly. Memory may be reserved for that much. */
    public long knownBytes() {
        return knownBytes;
    }

    /** A number of bytes that the content cannot exceed. A header that promises more is wrong. */
    public long mostBytes() {
        return mostBytes;
    }

    /** Up to {@code count} of the next bytes, which are not consumed. */
    public byte[] peek(int count) throws IOException {
        stream.mark(count);
        byte[] head = stream.readNBytes(count);
        stream.reset();
        return head;
    }

    public boolean startsWith(int... magic) throws IOException {
        byte[] head = peek(magic.length);
        return head.length == magic.length
                && IntStream.range(0, magic.length).allMatch(i -> head[i] == (byte) magic[i]);
    }

    public boolean isTar() throws IOException {
        byte[] head = peek(262);
        return head.length == 262 && new String(head, 257, 5, ISO_8859_1).equals("ustar") && head[99] == 0;
    }

    /** Checks that nothing follows the given content. */
    public void expectEnd(String content) throws IOException {
        if (peek(1).length > 0) {
            throw error("there is more than the " + content + " that its header announces");
        }
    }

    public IOException error(String cause) {
        return reading.exception().apply(name + ": " + cause);
    }

    IOException error(long line, String cause) {
        return reading.exception().apply(name + ", line " + line + ": " + cause);
    }
}
