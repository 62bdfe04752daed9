package org.krylane.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The numeric variables of a level 5 MAT-file, which MATLAB's versions 5 to 7 write. After a header of 128 bytes come
 * elements, each a tag of type and length and then data, padded to 8 bytes. An array is an element of elements: flags,
 * dimensions, name, and its parts.
 */
final class MatFile {
    private static final int HEADER = 128;
    static final int MAX_VARIABLES = 10_000;
    private static final int MAX_NAMES = 1 << 20;
    private static final int MAX_DIMENSIONS = 64;

    // The types of elements, and from 1 to 13 the kinds and sizes of those that are numbers.
    private static final int MATRIX = 14;
    private static final int COMPRESSED = 15;
    private static final String KINDS = " iuiuiuf f  iu";
    private static final String SIZES = "01122444080088";

    // The classes of arrays, of which those from SPARSE to LAST_NUMERIC are numbers, and their flags.
    private static final int STRUCT = 2;
    private static final int SPARSE = 5;
    private static final int LAST_NUMERIC = 15;
    private static final int LOGICAL = 0x200;
    private static final int COMPLEX = 0x800;

    private final ByteOrder order;
    private final List<Variable> variables = new ArrayList<>();

    /**
     * A two-dimensional array, by columns. A field of a struct is named like {@code Problem.A}.
     *
     * @param pattern null if it is dense
     */
    record Variable(
            String name, int rows, int columns, @Nullable Compressed pattern, Parts<double[]> values) {}

    /** A small element holds up to four bytes in the second half of its tag. */
    private record Tag(int type, long bytes, boolean small) {
        long padding() {
            return small ? 4 - bytes : type == COMPRESSED ? 0 : -bytes & 7;
        }
    }

    private MatFile(ByteOrder order) {
        this.order = order;
    }

    static boolean recognises(Input input) throws IOException {
        byte[] head = input.peek(HEADER);
        String text = new String(head, ISO_8859_1);
        return text.matches("(?s)MATLAB \\d\\.\\d MAT-file.*") || text.matches("(?s).{124}(\0\1MI|\1\0MI|\0\1IM)");
    }

    static List<Variable> read(Input input) throws IOException {
        String head = new String(input.stream().readNBytes(HEADER), ISO_8859_1);
        if (head.startsWith("MATLAB 7.3") || head.endsWith("\0\2IM") || head.endsWith("\2\0MI")) {
            throw input.error("it is a MATLAB file of version 7.3, which is HDF5; in MATLAB, load it and save it again"
                    + " with save('A.mat', 'A', '-v7')");
        }
        if (head.length() < HEADER || !(head.endsWith("IM") || head.endsWith("MI"))) {
            throw input.error("the MATLAB header is damaged or cut short");
        }
        MatFile file = new MatFile(head.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        while (input.peek(1).length > 0) {
            file.element(input, file::variable);
        }
        return file.variables;
    }

    private interface Content<T> {
        T read(Tag tag, Input data) throws IOException;
    }

    /** Reads the next element. Whatever its reader leaves of it is skipped. */
    private <T> T element(Input input, Content<T> content) throws IOException {
        int first = word(input);
        Tag tag = first >>> 16 == 0
                ? new Tag(first, Integer.toUnsignedLong(word(input)), false)
                : new Tag(first & 0xffff, first >>> 16, true);
        if (tag.padding() < 0 || tag.bytes > input.mostBytes()) {
            throw input.error("an element of " + tag.bytes + " bytes is announced, more than the file can hold; it is"
                    + " damaged or cut short");
        }
        T result = input.readSlice(tag.bytes, data -> content.read(tag, data));
        input.stream().readNBytes((int) tag.padding());
        return result;
    }

    private int word(Input input) throws IOException {
        byte[] bytes = input.stream().readNBytes(Integer.BYTES);
        if (bytes.length < Integer.BYTES) {
            throw input.error("the file is cut short");
        }
        return ByteBuffer.wrap(bytes).order(order).getInt();
    }

    private boolean variable(Tag tag, Input data) throws IOException {
        if (tag.type != COMPRESSED) {
            return array(tag, data, null);
        }
        return data.readDeflated(packed -> element(packed, (inner, content) -> array(inner, content, null)));
    }

    /** Keeps an array of numbers, or those in a struct at the top. A field has no name of its own. */
    private boolean array(Tag tag, Input data, @Nullable String fieldName) throws IOException {
        if (tag.type != MATRIX) {
            throw data.error("expected an array, but found an element of type " + tag.type + "; the file is damaged");
        }
        double[] flags = tag.bytes == 0 ? new double[0] : numbers(data, 2, "flags");
        int kind = flags.length == 0 ? 0 : (int) (long) flags[0] & 0xff;
        if (kind != STRUCT && (kind < SPARSE || kind > LAST_NUMERIC)) {
            return false;
        }
        double[] shape = numbers(data, MAX_DIMENSIONS, "dimensions");
        String own = text(data);
        String name = fieldName == null ? own : fieldName;
        if (shape.length != 2 || name.isEmpty() || shape[0] * shape[1] == 0) {
            return false;
        }
        if (kind == STRUCT) {
            return fieldName == null && shape[0] * shape[1] == 1 && fields(data, name);
        }
        if (variables.size() == MAX_VARIABLES) {
            throw data.error("the limit is " + MAX_VARIABLES + " variables");
        }
        return variables.add(numeric(data, name, (int) (long) flags[0], shape));
    }

    private boolean fields(Input data, String struct) throws IOException {
        double[] length = numbers(data, 1, "lengths of a name");
        String names = text(data);
        int step = length.length == 1 ? (int) Math.clamp(length[0], 0, MAX_NAMES) : 0;
        for (int at = 0; step > 0 && at + step <= names.length(); at += step) {
            String field = struct + "." + names.substring(at, at + step).split("\0", 2)[0];
            element(data, (tag, content) -> array(tag, content, field));
        }
        return true;
    }

    private Variable numeric(Input data, String name, int flags, double[] shape) throws IOException {
        int rows = Compressed.index(shape[0]);
        int columns = Compressed.index(shape[1]);
        if (rows < 0 || columns < 0) {
            throw data.error(TextScanner.quote(name) + " has the size " + rows + " x " + columns);
        }
        boolean complex = (flags & COMPLEX) != 0;
        if ((flags & 0xff) != SPARSE) {
            double[] values = numbers(data, Math.min(Limits.MAX_COUNT, (long) rows * columns), "values");
            if (values.length != (long) rows * columns) {
                throw data.error(TextScanner.quote(name) + " is " + rows + " x " + columns + ", but has "
                        + values.length + " values");
            }
            return new Variable(name, rows, columns, null, withImaginary(data, values, complex));
        }
        double[] indices = numbers(data, Limits.MAX_COUNT, "row indices");
        double[] pointers = numbers(data, columns + 1L, "column pointers");
        // MATLAB tags the bytes of a logical array as doubles, so these are not read.
        double[] values = (flags & LOGICAL) == 0
                ? numbers(data, Limits.MAX_COUNT, "values")
                : Arrays.stream(indices).map(index -> 1).toArray();
        double[] stored = Arrays.copyOf(indices, Math.min(indices.length, values.length));
        return new Variable(
                name, rows, columns, new Compressed(pointers, stored, 0), withImaginary(data, values, complex));
    }

    /** The imaginary parts are an element of their own, after the real ones. */
    private Parts<double[]> withImaginary(Input data, double[] real, boolean complex) throws IOException {
        double[] imaginary = complex ? numbers(data, real.length, "imaginary parts") : null;
        if (imaginary != null && imaginary.length != real.length) {
            throw data.error("there are " + real.length + " real parts, but " + imaginary.length + " imaginary ones");
        }
        return new Parts<>(real, imaginary);
    }

    /** Numbers may be stored in any type that holds them exactly. */
    private double[] numbers(Input input, long most, String what) throws IOException {
        return element(input, (tag, data) -> {
            int size = tag.type >= 0 && tag.type < SIZES.length() ? SIZES.charAt(tag.type) - '0' : 0;
            if (size == 0 || tag.bytes / size > most) {
                throw data.error("expected up to " + most + " " + what + ", but found " + tag.bytes + " bytes of type "
                        + tag.type + "; the file is damaged");
            }
            return new Element(KINDS.charAt(tag.type), size, order).readAll(data, tag.bytes / size, what);
        });
    }

    private String text(Input input) throws IOException {
        return element(input, (tag, data) -> {
            if (tag.bytes > MAX_NAMES) {
                throw data.error("a variable's names take " + tag.bytes + " bytes, but the limit is " + MAX_NAMES);
            }
            return new String(data.stream().readAllBytes(), ISO_8859_1);
        });
    }
}
