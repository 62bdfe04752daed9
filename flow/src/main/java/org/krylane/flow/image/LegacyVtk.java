package org.krylane.flow.image;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.krylane.format.Element;
import org.krylane.format.Input;
import org.krylane.format.Limits;
import org.krylane.format.TextScanner;
import org.krylane.kernels.matrix.Grid;
import org.krylane.stencil.GridSizes;

/**
 * VTK's legacy format, for structured points. The first array is the image, with a voxel for each point or for each
 * cell. Binary data is big-endian.
 */
final class LegacyVtk {
    private final Input input;
    private final HeaderLines lines;
    private boolean binary;
    private long[] points = {};
    private double[] spacing = {1};

    LegacyVtk(Input input) throws IOException {
        this.input = input;
        lines = new HeaderLines(input);
    }

    static boolean recognises(Input input) throws IOException {
        return HeaderLines.start(input).matches("(?is)\\s*#\\s*vtk DataFile.*");
    }

    /** The next line that holds anything, as a keyword and the rest. */
    private String[] line() throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (!line.isEmpty()) {
                String[] parts = line.split("\\s+", 2);
                return new String[] {parts[0].toUpperCase(Locale.ROOT), parts.length > 1 ? parts[1] : ""};
            }
        }
        throw input.error("the file ends before its voxels");
    }

    Scan read(Segmentation segmentation) throws IOException {
        line();
        lines.next(); // the title, which may be empty
        String[] line = line();
        for (; !isSection(line); line = line()) {
            describe(line[0], line[1]);
        }
        // A section may be empty, as VTK writes it when only the other has arrays.
        for (String[] next = line(); ; next = line()) {
            if (!isSection(next)) {
                return readSection(line, next, segmentation);
            }
            line = next;
        }
    }

    private static boolean isSection(String[] line) {
        return line[0].matches("(POINT|CELL)_DATA");
    }

    private Scan readSection(String[] line, String[] array, Segmentation segmentation) throws IOException {
        if (points.length == 0) {
            throw input.error("the header has no DIMENSIONS");
        }
        Grid grid = gridOf(points, line[0].startsWith("CELL"));
        if (HeaderLines.integers(line[0], line[1], 1, 1)[0] != grid.cells()) {
            throw input.error(line[0] + " is " + line[1] + ", but the DIMENSIONS make it " + grid.cells());
        }
        return Calibration.of(spacing, Double.NaN).apply(readArray(array, grid, segmentation.new Voxels(0)));
    }

    /** There is one cell fewer than points along each axis that has several. */
    static Grid gridOf(long[] points, boolean cells) {
        long[] sizes = Arrays.stream(points)
                .map(count -> cells && count > 1 ? count - 1 : count)
                .toArray();
        return GridSizes.of(sizes[0], sizes[1], sizes[2]);
    }

    private void describe(String keyword, String value) throws IOException {
        switch (keyword) {
            case "ASCII", "BINARY" -> binary = keyword.equals("BINARY");
            case "DIMENSIONS" -> points = HeaderLines.integers(keyword, value, 3, 3);
            case "SPACING", "ASPECT_RATIO" -> spacing = HeaderLines.numbers(keyword, value);
            case "DIRECTION" -> Calibration.checkRotation(HeaderLines.numbers(keyword, value));
            case "ORIGIN" -> HeaderLines.numbers(keyword, value);
            case "FIELD" -> skipField(value);
            case "METADATA" -> skipMetadata();
            case "EXTENT" -> points = pointsOf(HeaderLines.integers(keyword, value, 6, 6));
            default -> {
                if (!keyword.equals("DATASET") || !value.equalsIgnoreCase("STRUCTURED_POINTS")) {
                    throw input.error("expected an image, with DATASET STRUCTURED_POINTS and then its data, but found "
                            + TextScanner.quote(keyword + " " + value));
                }
            }
        }
    }

    /** The arrays of a field before the sections describe the whole data set, as its time does. */
    private void skipField(String nameAndCount) throws IOException {
        long arrays = HeaderLines.integers("FIELD", nameAndCount.replaceFirst("^\\S+", ""), 1, 1)[0];
        for (long k = 0; k < arrays; k++) {
            String[] line = line();
            if (line[0].equals("METADATA") && line[1].isEmpty()) {
                skipMetadata();
                line = line();
            }
            if (!line[0].equals("NULL_ARRAY")) {
                String type = line[1].replaceFirst(".*\\s", "");
                long[] shape = HeaderLines.integers("a field's size", line[1].replaceFirst("\\S+$", ""), 2, 2);
                skipValues((long) ((double) shape[0] * shape[1]), type);
            }
        }
    }

    private void skipValues(long count, String type) throws IOException {
        if (type.matches("(?i)(utf8_)?string")) {
            for (long k = 0; k < count; k++) {
                skipString();
            }
        } else if (binary) {
            input.stream()
                    .skipNBytes(
                            type.equalsIgnoreCase("bit")
                                    ? Math.ceilDiv(count, 8)
                                    : Math.min(count, Limits.MAX_COUNT)
                                            * element(type).bytes());
        } else {
            for (long left = count; left > 0; ) {
                left -= String.join(" ", line()).strip().split("\\s+", -1).length;
            }
        }
    }

    /** As text a string is a line. In binary, the top two bits of its length say if that has 8, 4, 2 or 1 bytes. */
    private void skipString() throws IOException {
        if (!binary) {
            if (lines.next() == null) {
                throw input.error("the file ends before its voxels");
            }
            return;
        }
        DataInputStream bytes = new DataInputStream(input.stream());
        int first = bytes.readUnsignedByte();
        long length = first & 0x3f;
        for (int k = 1; k < 8 >> (first >> 6); k++) {
            length = length << 8 | bytes.readUnsignedByte();
        }
        bytes.skipNBytes(length);
    }

    /** It ends at an empty line. */
    private void skipMetadata() throws IOException {
        String line;
        do {
            line = lines.next();
        } while (line != null && !line.isEmpty());
    }

    /** An extent is the first and the last point along each axis. */
    static long[] pointsOf(long[] extent) {
        return new long[] {extent[1] - extent[0] + 1, extent[3] - extent[2] + 1, extent[5] - extent[4] + 1};
    }

    private Scan readArray(String[] line, Grid grid, Segmentation.Voxels voxels) throws IOException {
        boolean colour = line[0].equals("COLOR_SCALARS");
        Element element = element(typeOf(line[0], line[1].split("\\s+", -1)));
        String rest;
        if (binary) {
            element.read(input, grid.cells(), "voxels", voxels);
            rest = HeaderLines.start(input).strip();
            if (rest.isEmpty() && input.peek(4096).length > 8) {
                rest = "0";
            }
        } else {
            // As text, VTK writes bytes as shares of 255.
            TextScanner text = TextVoxels.read(input, grid.cells(), (values, count) -> {
                Arrays.setAll(values, i -> colour ? Math.rint(255 * values[i]) : values[i]);
                voxels.accept(values, count);
            });
            rest = text.seekToken() ? text.lookAhead() : "";
        }
        boolean several = line[0].equals("FIELD") && !line[1].endsWith(" 1");
        if (!several && !rest.matches("(?s)([A-Za-z_]{5}.*)?")) {
            throw input.error("there is more than the " + grid.cells() + " voxels that its header announces");
        }
        Scan scan = voxels.finish(grid, false);
        return rest.matches("(?is).*(SCALARS|FIELD).*") || several
                ? scan.withWarnings(List.of("the file has several arrays, and the first is taken as the image"))
                : scan;
    }

    /** Reads up to an array's first value, and returns the name of its type. */
    private String typeOf(String keyword, String[] words) throws IOException {
        String last = words[words.length - 1];
        if (keyword.equals("COLOR_SCALARS") && last.equals("1")) {
            return "unsigned_char";
        }
        if (keyword.equals("SCALARS") && (words.length == 2 || (words.length == 3 && last.equals("1")))) {
            if (HeaderLines.start(input).matches("(?is)\\s*LOOKUP_TABLE.*")) {
                line();
            }
            return words[1];
        }
        if (keyword.equals("FIELD") && last.matches("[1-9]\\d*")) {
            String[] array = line()[1].split("\\s+", -1); // components, tuples and type
            if (array.length == 3 && array[0].equals("1")) {
                return array[2];
            }
        }
        throw input.error("the data must start with one array of one value for each voxel, not "
                + TextScanner.quote(keyword + " " + String.join(" ", words)));
    }

    private Element element(String name) throws IOException {
        String type = switch (name.toLowerCase(Locale.ROOT)) {
            case "unsigned_char" -> "u1";
            case "char", "signed_char" -> "i1";
            case "unsigned_short" -> "u2";
            case "short" -> "i2";
            case "unsigned_int" -> "u4";
            case "int", "vtkidtype" -> "i4";
            case "unsigned_long", "vtktypeuint64" -> "u8";
            case "long", "vtktypeint64" -> "i8";
            case "float" -> "f4";
            case "double" -> "f8";
            default -> binary ? "" : "f8";
        };
        if (type.isEmpty()) {
            throw input.error("the type " + TextScanner.quote(name) + " is not supported; save it as unsigned_char");
        }
        return Element.of(type, ByteOrder.BIG_ENDIAN);
    }
}
