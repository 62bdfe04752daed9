package org.krylane.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.ranks.Span;
import org.krylane.storage.Triplets;

/** Tells a file's format from its content, and hands it to the reader for that. */
public final class Formats {
    /** What other kinds of file start with, and what to do about them. */
    private static final Map<String, String> OTHERS = Map.of(
            "BZh", "it is compressed with bzip2: unpack it, or use gzip",
            "\u00fd7zXZ", "it is compressed with xz: unpack it, or use gzip",
            "Octave-1", "it is in Octave's binary format: save it with -v7, or as text",
            "\u0089HDF", "it is an HDF5 file: export it as Matrix Market");

    /** Taken for a comment, such a line would lose its symmetry, and its size would become an entry. */
    private static final Pattern DAMAGED_BANNER =
            Pattern.compile("(?i)matrix\\s+(coordinate|array)\\s+(real|double|integer|pattern|complex)\\b");

    /** A line that starts with a number, perhaps a quoted one, or has three after some text. */
    private static final Pattern LIST = Pattern.compile("(?m)^[\\s\"]*[-+.]?\\d|([,;\\t ]\"?[-+.]?\\d.*?){3}");

    private Formats() {}

    /** Reads a matrix under a reading that refuses complex values. */
    public static CheckedMatrix readMatrix(Input input) throws IOException {
        return readMatrixParts(input).real();
    }

    public static Parts<CheckedMatrix> readMatrixParts(Input input) throws IOException {
        return readMatrixParts(input, rows -> new Span(0, rows));
    }

    /**
     * Reads a matrix of which only some rows, chosen from their number, need be right. Matrix Market keeps little else.
     */
    public static Parts<CheckedMatrix> readMatrixParts(Input input, LongFunction<Span> wanted) throws IOException {
        try {
            refuseOthers(input);
            if (NpzReader.recognises(input)) {
                return NpzReader.read(input);
            }
            if (PetscReader.recognises(input)) {
                return Parts.ofReal(new PetscReader(input).matrix());
            }
            if (MatFile.recognises(input)) {
                return new MatlabReader(input, MatFile.read(input)).matrix();
            }
            return Npy.recognises(input) ? Npy.readColumns(input).map(Formats::matrixOf) : readText(input, wanted);
        } catch (IllegalArgumentException e) {
            throw input.error(Objects.toString(e.getMessage()));
        }
    }

    private static Parts<CheckedMatrix> readText(Input input, LongFunction<Span> wanted) throws IOException {
        TextScanner text = new TextScanner(input);
        if (BoeingReader.recognises(text)) {
            return new BoeingReader(input, text).matrix();
        }
        if (OctaveText.recognises(text)) {
            return new MatlabReader(input, new OctaveText(input, text).read()).matrix();
        }
        Announcements comments = new Announcements(input);
        if (findBanner(text, comments)) {
            return new MatrixMarketReader(input, text).read(false, wanted);
        }
        if (!LIST.matcher(text.lookAhead()).find()) {
            throw text.error("expected a Matrix Market file, which starts with %%MatrixMarket, a list of row,"
                    + " column and value, or a Harwell-Boeing, Rutherford-Boeing, MATLAB (-v7), Octave, SciPy, NumPy"
                    + " or PETSc file");
        }
        return Parts.ofReal(new TripletList(input, text, comments).matrix());
    }

    /** Reads vectors under a reading that refuses complex values. */
    public static double[][] readColumns(Input input) throws IOException {
        return readColumnParts(input).real();
    }

    public static Parts<double[][]> readColumnParts(Input input) throws IOException {
        try {
            refuseOthers(input);
            return readAnyColumns(input).map(columns -> {
                Arrays.stream(columns).forEach(column -> Checks.largest("a vector", column));
                return columns;
            });
        } catch (IllegalArgumentException e) {
            throw input.error(Objects.toString(e.getMessage()));
        }
    }

    private static Parts<double[][]> readAnyColumns(Input input) throws IOException {
        if (NpzReader.recognises(input)) {
            return NpzReader.read(input).map(matrix -> columnsOf(input, matrix));
        }
        if (PetscReader.recognises(input)) {
            return Parts.ofReal(new PetscReader(input).columns());
        }
        if (MatFile.recognises(input)) {
            return new MatlabReader(input, MatFile.read(input)).columns();
        }
        if (Npy.recognises(input)) {
            return Npy.readColumns(input);
        }
        TextScanner text = new TextScanner(input);
        if (BoeingReader.recognises(text)) {
            return new BoeingReader(input, text).columns();
        }
        if (OctaveText.recognises(text)) {
            return new MatlabReader(input, new OctaveText(input, text).read()).columns();
        }
        Announcements comments = new Announcements(input);
        return findBanner(text, comments)
                ? new MatrixMarketReader(input, text)
                        .read(true, rows -> new Span(0, rows))
                        .map(matrix -> columnsOf(input, matrix))
                : Parts.ofReal(NumberTable.readColumns(input, text, comments));
    }

    private static void refuseOthers(Input input) throws IOException {
        String head = new String(input.peek(8), ISO_8859_1);
        for (Map.Entry<String, String> other : OTHERS.entrySet()) {
            if (head.startsWith(other.getKey())) {
                throw input.error(other.getValue());
            }
        }
        if (input.isTar()) {
            throw input.error("it is a tar archive: unpack it first");
        }
    }

    /** Passes blank lines and comments. Stops after the banner's first word, or before anything else. */
    private static boolean findBanner(TextScanner text, Announcements comments) throws IOException {
        do {
            if (text.hasToken() && !text.atComment()) {
                return false;
            }
            String line = text.lookAhead().lines().findFirst().orElse("");
            if (text.hasToken() && MatrixMarketReader.isBanner(text.word("the banner"))) {
                return true;
            }
            if (DAMAGED_BANNER.matcher(line).find()) {
                throw text.error("the banner of a Matrix Market file starts with %%MatrixMarket, not "
                        + TextScanner.quote(line));
            }
            comments.hear(text.line(), line);
        } while (text.nextLine());
        return false;
    }

    private static CheckedMatrix matrixOf(double[][] columns) {
        Triplets entries = new Triplets(columns[0].length, columns.length);
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < columns[j].length; i++) {
                if (columns[j][i] != 0) {
                    entries.add(i, j, columns[j][i]);
                }
            }
        }
        return entries.toMatrix();
    }

    static double[][] columnsOf(Input input, CheckedMatrix matrix) throws IOException {
        Csr a = matrix.csr();
        long cells = (long) a.rows() * a.columns();
        if (Limits.objection(cells, a.columns(), a.nonzeros()) != null) {
            throw input.error("expected vectors, but this is a sparse " + a.rows() + " x " + a.columns() + " matrix");
        }
        double[][] columns = new double[a.columns()][a.rows()];
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                columns[a.index()[k]][row] = a.value()[k];
            }
        }
        return columns;
    }
}
