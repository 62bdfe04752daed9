package org.krylane.format;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.Random;
import java.util.zip.GZIPOutputStream;

/** Writes a file under another name and then renames it, so that it is never seen, or left, half written. */
public final class AtomicFile {
    /** The content of a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream stream) throws IOException;
    }

    private AtomicFile() {}

    /** Fails now if the file could not be written later. */
    public static void checkWritable(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "this is a folder, not a file");
        }
        if (!Files.isDirectory(folder)) {
            throw new FileSystemException(file.toString(), null, "its folder does not exist");
        }
        if (!Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new AccessDeniedException(file.toString());
        }
    }

    /** Writes the file, gzipped if its name ends in {@code .gz}. A device or a pipe is written to directly. */
    public static void write(Path file, Content content) throws IOException {
        checkWritable(file);
        boolean gzip = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            write(file, StandardOpenOption.WRITE, gzip, content);
            return;
        }
        Path target = Files.exists(file) ? file.toRealPath() : file;
        Path temporary = target.resolveSibling(".krylane-" + Long.toHexString(new Random().nextLong()) + ".tmp");
        Thread cleanup = new Thread(() -> temporary.toFile().delete());
        Runtime.getRuntime().addShutdownHook(cleanup);
        try {
            write(temporary, StandardOpenOption.CREATE_NEW, gzip, content);
            if (Files.exists(target)
                    && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
            forget(cleanup);
        }
    }

    private static void forget(Thread cleanup) {
        try {
            Runtime.getRuntime().removeShutdownHook(cleanup);
        } catch (IllegalStateException ending) {
            // The JVM is already running its hooks, and this one has nothing left to delete.
        }
    }

    private static void write(Path file, StandardOpenOption mode, boolean gzip, Content content) throws IOException {
        try (OutputStream raw = new BufferedOutputStream(Files.newOutputStream(file, mode), 1 << 16);
                OutputStream stream = gzip ? new GZIPOutputStream(raw, 1 << 16) : raw) {
            content.writeTo(stream);
        }
    }
}
