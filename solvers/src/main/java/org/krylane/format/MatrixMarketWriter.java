package org.krylane.format;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;

/** Writes Matrix Market files with the shortest decimals that read back to the same bits. */
public final class MatrixMarketWriter {
    private static final int CHUNK = 1 << 15;

    private final OutputStream stream;
    private final int parts;
    private final StringBuilder text = new StringBuilder();

    private MatrixMarketWriter(OutputStream stream, String format, int parts) {
        this.stream = stream;
        this.parts = parts;
        text.append("%%MatrixMarket matrix " + format + (parts == 1 ? " real" : " complex") + " general\n");
    }

    public static void write(Path file, Csr a) throws IOException {
        write(file, a, a.value(), 1);
    }

    /** Writes a pattern with values of one part each, or complex ones of two. */
    public static void write(Path file, Csr a, double[] values, int parts) throws IOException {
        AtomicFile.write(file, stream -> {
            MatrixMarketWriter out = new MatrixMarketWriter(stream, "coordinate", parts);
            out.line().append(a.rows() + " " + a.columns() + " " + a.nonzeros() + "\n");
            for (int row = 0; row < a.rows(); row++) {
                for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                    out.line()
                            .append(row + 1)
                            .append(' ')
                            .append(a.index()[k] + 1)
                            .append(' ');
                    out.endLine(values, k);
                }
            }
            out.flush();
        });
    }

    /** Writes vectors whose entries have so many parts. */
    public static void write(Path file, double[][] columns, int parts) throws IOException {
        int length = columns.length == 0 ? 0 : columns[0].length;
        for (int j = 0; j < columns.length; j++) {
            if (columns[j].length != length) {
                throw new IllegalArgumentException(
                        "column " + j + " has " + columns[j].length + " values, but column 0 has " + length);
            }
            Checks.largest("column " + j, columns[j]);
        }
        if (length % parts != 0) {
            throw new IllegalArgumentException(
                    "a complex vector has two numbers for each entry, but this has " + length);
        }
        AtomicFile.write(file, stream -> {
            MatrixMarketWriter out = new MatrixMarketWriter(stream, "array", parts);
            out.line().append(length / parts + " " + columns.length + "\n");
            for (double[] column : columns) {
                for (int k = 0; k < length / parts; k++) {
                    out.endLine(column, k);
                }
            }
            out.flush();
        });
    }

    private void endLine(double[] values, int k) throws IOException {
        for (int part = 0; part < parts; part++) {
            line().append(values[parts * k + part]).append(part + 1 < parts ? ' ' : '\n');
        }
    }

    private StringBuilder line() throws IOException {
        if (text.length() > CHUNK) {
            flush();
        }
        return text;
    }

    private void flush() throws IOException {
        stream.write(text.toString().getBytes(StandardCharsets.US_ASCII));
        text.setLength(0);
    }
}
