package org.krylane.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Text in any Unicode encoding, as UTF-8 with no byte-order mark. */
public final class Utf8Stream extends DecodingStream {
    private final Reader source;
    private final char[] chars = new char[1 << 14];

    private Utf8Stream(InputStream source, Charset charset) {
        this.source = new InputStreamReader(source, charset);
    }

    /** Tells the encoding by the mark or, since our formats start in ASCII, by where the zero bytes are. */
    public static InputStream of(Input input) throws IOException {
        InputStream stream = input.stream();
        byte[] head = input.peek(4);
        if (input.startsWith(0xef, 0xbb, 0xbf)) {
            stream.skipNBytes(3);
            return of(input);
        } else if (input.startsWith(0xff, 0xfe, 0, 0) || input.startsWith(0, 0, 0xfe, 0xff)) {
            return new Utf8Stream(stream, Charset.forName("UTF-32"));
        } else if (input.startsWith(0xff, 0xfe) || input.startsWith(0xfe, 0xff)) {
            return new Utf8Stream(stream, StandardCharsets.UTF_16);
        } else if (head.length == 4 && (head[0] == 0) == (head[2] == 0) && (head[0] == 0) != (head[1] == 0)) {
            return new Utf8Stream(stream, head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        return stream;
    }

    @Override
    protected @Nullable ByteBuffer decode() throws IOException {
        int count = source.read(chars);
        return count < 0 ? null : StandardCharsets.UTF_8.encode(CharBuffer.wrap(chars, 0, count));
    }
}
