package org.krylane.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.ranks.Ranks;
import org.krylane.storage.Triplets;

/** A sparse matrix as {@code scipy.sparse.save_npz} writes it, in any of its five formats. */
final class NpzReader {
    private static final Set<String> ARRAYS =
            Set.of("shape", "data", "indices", "indptr", "row", "col", "coords", "offsets");

    private final Input input;
    private final Map<String, double[]> arrays = new HashMap<>();
    private double @Nullable [] imaginary;
    private long[] dataShape = {};
    private String format = "";

    private NpzReader(Input input) {
        this.input = input;
    }

    static boolean recognises(Input input) throws IOException {
        return input.startsWith('P', 'K', 3, 4);
    }

    /** A zip file that was written to a stream has the lengths of its members only in the directory at its end. */
    static Parts<CheckedMatrix> read(Input input) throws IOException {
        NpzReader reader = new NpzReader(input);
        input.withFile(reader::loadAll);
        if (reader.format.isEmpty()) {
            throw input.error("this zip file has no array 'format', so it is not from scipy.sparse.save_npz");
        }
        return new Parts<>(reader.array("data", -1), reader.imaginary).map(reader::matrix);
    }

    private void loadAll(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName().replaceFirst("\\.npy$", "");
                if (ARRAYS.contains(name) || name.equals("format")) {
                    CheckedInputStream content = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
                    input.readPart(input.name() + ", array " + name, content, member -> load(name, member));
                    content.transferTo(OutputStream.nullOutputStream());
                    if (content.getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException("the checksum of " + name + " is wrong");
                    }
                }
            }
        }
    }

    private boolean load(String name, Input member) throws IOException {
        Npy header = Npy.readHeader(member);
        if (name.equals("format")) {
            format = new String(member.stream().readNBytes(64), ISO_8859_1).replace("\0", "");
        } else if (name.equals("data")) {
            dataShape = header.shape();
            Parts<double[]> data = header.readParts(member);
            arrays.put(name, data.real());
            imaginary = data.imaginary();
        } else {
            arrays.put(name, header.readValues(member));
        }
        return true;
    }

    private double[] array(String name, long length) throws IOException {
        double[] values = arrays.get(name);
        if (values == null || (length >= 0 && values.length != length)) {
            throw input.error("the array '" + name + "' "
                    + (values == null ? "is missing" : "has " + values.length + " values, not " + length));
        }
        return values;
    }

    private CheckedMatrix matrix(double[] data) throws IOException {
        double[] shape = array("shape", 2);
        Triplets entries = Limits.triplets(input, Compressed.index(shape[0]), Compressed.index(shape[1]), data.length);
        switch (format) {
            case "csr" ->
                compressed(data.length).forEach(input, (long) shape[0], (i, j, k) -> entries.add(i, j, data[k]));
            case "csc" ->
                compressed(data.length).forEach(input, (long) shape[1], (j, i, k) -> entries.add(i, j, data[k]));
            case "coo" -> addCoordinates(data, entries);
            case "bsr" -> addBlocks(shape, data, entries);
            case "dia" -> addDiagonals(shape, data, entries);
            default ->
                throw input.error("the format is " + TextScanner.quote(format) + ", not csr, csc, coo, bsr or dia");
        }
        return entries.toMatrix();
    }

    private Compressed compressed(long count) throws IOException {
        return new Compressed(array("indptr", -1), array("indices", count), 0);
    }

    private void addCoordinates(double[] data, Triplets entries) throws IOException {
        double[] both = arrays.containsKey("coords")
                ? array("coords", 2L * data.length)
                : Ranks.join(array("row", data.length), array("col", data.length));
        for (int k = 0; k < data.length; k++) {
            entries.add(Compressed.index(both[k]), Compressed.index(both[data.length + k]), data[k]);
        }
    }

    private void addBlocks(double[] shape, double[] data, Triplets entries) throws IOException {
        if (dataShape.length != 3 || dataShape[1] * dataShape[2] == 0) {
            throw input.error("the blocks have the shape " + Arrays.toString(dataShape));
        }
        int height = (int) dataShape[1];
        int width = (int) dataShape[2];
        compressed(dataShape[0]).forEach(input, (long) shape[0] / height, (i, j, k) -> {
            for (int at = 0; at < height * width; at++) {
                entries.add(
                        i * height + at / width,
                        Compressed.index((double) j * width + at % width),
                        data[k * height * width + at]);
            }
        });
    }

    private void addDiagonals(double[] shape, double[] data, Triplets entries) throws IOException {
        if (dataShape.length != 2) {
            throw input.error("the diagonals have the shape " + Arrays.toString(dataShape));
        }
        double[] offsets = array("offsets", dataShape[0]);
        for (int k = 0; k < data.length; k++) {
            int column = (int) (k % dataShape[1]);
            long row = (long) column - Compressed.index(offsets[(int) (k / dataShape[1])]);
            if (row >= 0 && row < shape[0] && column < shape[1] && data[k] != 0) {
                entries.add((int) row, column, data[k]);
            }
        }
    }
}
