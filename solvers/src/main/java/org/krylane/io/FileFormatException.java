package org.krylane.io;

import java.io.IOException;

/** A file that cannot be read as what it should be. The message names the file, the place and the cause. */
public final class FileFormatException extends IOException {
    private static final long serialVersionUID = 1;

    /** Creates the exception with its whole message. */
    public FileFormatException(String message) {
        super(message);
    }
}
