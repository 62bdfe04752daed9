package org.krylane.perf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.krylane.format.Formats;
import org.krylane.format.Input;
import org.krylane.format.Parts;
import org.krylane.format.Reading;
import org.krylane.format.TextScanner;
import org.krylane.io.FileFormatException;

/**
 * The SuiteSparse collection's downloads: a tar archive with NAME/NAME.mtx or .rb, and perhaps NAME_b for the
 * right-hand side.
 */
public final class Archives {
    /** A reading that reports nothing but faults. */
    public static final Reading QUIET = Reading.quiet(FileFormatException::new);

    private static final Pattern MEMBER =
            Pattern.compile("(?:.*/)?([^/.][^/]*?)\\.(?:mtx|rb|[ripc][suzhr]a)(?:\\.gz)?");

    private Archives() {}

    /** Reads a file, or if it is an archive, its matrix. */
    public static <T> T readMatrix(Path file, Reading reading, Input.Parser<T> parser) throws IOException {
        return Input.read(file, reading, input -> input.isTar() ? readMember(input, "", parser) : parser.parse(input));
    }

    /** Reads the vectors in a file, or if it is an archive, its right-hand sides. */
    public static double[][] readColumns(Path file, Reading reading) throws IOException {
        return readColumnParts(file, reading).real();
    }

    /** The same with any imaginary parts, if the reading takes those. */
    public static Parts<double[][]> readColumnParts(Path file, Reading reading) throws IOException {
        return Input.read(
                file,
                reading,
                input -> input.isTar()
                        ? readMember(input, "_b", Formats::readColumnParts)
                        : Formats.readColumnParts(input));
    }

    /** The member that is named like its folder; outside any folder, the only one that is no companion of another. */
    private static <T> T readMember(Input input, String suffix, Input.Parser<T> parser) throws IOException {
        try {
            return findMember(input, suffix, parser);
        } catch (FileFormatException e) {
            throw e;
        } catch (IOException | IllegalArgumentException e) {
            throw input.error("the archive is damaged or cut short (" + e.getMessage() + ")");
        }
    }

    private static <T> T findMember(Input input, String suffix, Input.Parser<T> parser) throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(input.stream());
        T found = null;
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            Matcher member = MEMBER.matcher(entry.getName());
            if (entry.isFile() && member.matches() && isWanted(entry.getName(), member.group(1), suffix)) {
                if (found != null) {
                    throw input.error("the archive holds several matrices: unpack it and name one");
                }
                found = input.readPart(input.name() + ", member " + TextScanner.quote(member.group(1)), tar, parser);
            }
        }
        if (found == null) {
            throw input.error("the archive has no member NAME/NAME" + suffix + ".mtx or .rb");
        }
        return found;
    }

    private static boolean isWanted(String path, String name, String suffix) {
        String[] parts = path.replaceFirst("^\\./", "").split("/", -1);
        if (parts.length > 1) {
            return name.equals(parts[parts.length - 2] + suffix);
        }
        return suffix.isEmpty() ? !name.matches(".*_(b|x|coord)") : name.endsWith(suffix);
    }
}
