package org.krylane.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A stream that is decoded from another one piece at a time. */
public abstract class DecodingStream extends InputStream {
    private @Nullable ByteBuffer piece = ByteBuffer.allocate(0);

    /** The next piece, which may be empty, or null at the end. */
    protected abstract @Nullable ByteBuffer decode() throws IOException;

    @Override
    public final int read() throws IOException {
        ByteBuffer bytes = pending();
        return bytes == null ? -1 : bytes.get() & 0xff;
    }

    @Override
    public final int read(byte[] target, int offset, int most) throws IOException {
        ByteBuffer bytes = pending();
        if (bytes == null) {
            return -1;
        }
        int count = Math.min(most, bytes.remaining());
        bytes.get(target, offset, count);
        return count;
    }

    private @Nullable ByteBuffer pending() throws IOException {
        while (piece != null && !piece.hasRemaining()) {
            piece = decode();
        }
        return piece;
    }
}
