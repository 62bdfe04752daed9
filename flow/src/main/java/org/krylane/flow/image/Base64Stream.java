package org.krylane.flow.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import org.krylane.format.DecodingStream;

/**
 * Decodes base64 up to the next XML tag. VTK encodes an array's header and its data one after the other, so padding may
 * stand in the middle, where the JDK's own stream would end.
 */
final class Base64Stream extends DecodingStream {
    private final InputStream source;
    private final byte[] characters = new byte[1 << 12];
    private boolean ended;

    Base64Stream(InputStream source) {
        this.source = source;
    }

    @Override
    protected @Nullable ByteBuffer decode() throws IOException {
        int count = 0;
        while (!ended && count < characters.length && !(count % 4 == 0 && count > 0 && characters[count - 1] == '=')) {
            int next = source.read();
            ended = next < 0 || next == '<';
            if (!ended && next > ' ') {
                characters[count++] = (byte) next;
            }
        }
        return count == 0 ? null : Base64.getDecoder().decode(ByteBuffer.wrap(characters, 0, count));
    }
}
