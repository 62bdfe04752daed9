package org.krylane.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.format.Parts;
import org.krylane.format.Reading;
import org.krylane.perf.Archives;
import org.krylane.perf.Operand;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.Span;
import org.krylane.stopping.Controls;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The matrix, right-hand side and tolerance, as the commands that solve take them. */
final class SystemOptions {
    /** A shorter file is read before a warm-up could have loaded its classes. */
    private static final long LARGE_FILE = 32 << 20;

    @Parameters(paramLabel = "MATRIX", description = "A matrix file, or a model such as poisson3d:100.")
    String name = "";

    @Option(
            names = "--rhs",
            paramLabel = "FILE",
            description = "The right-hand side. Without it, b = A x* for a fixed pseudo-random x*.")
    @Nullable
    Path rhs;

    @Option(names = "--tol", paramLabel = "T", description = "The relative residual to reach (default: 1e-8).")
    @Nullable
    String tolerance;

    @Mixin
    NodeOptions nodes = new NodeOptions();

    boolean isLargeFile() {
        return new File(name).length() >= LARGE_FILE;
    }

    /** The matrix, with whatever has been said of its nodes. */
    Operand load(Ranks ranks, Reading reading) throws IOException {
        return load(ranks, reading, false);
    }

    /** The same for a command that may take a complex one. */
    Operand load(Ranks ranks, Reading reading, boolean complex) throws IOException {
        Operand a = Operand.load(name, ranks, complex ? reading.withComplex() : reading);
        if (nodes.coordinates != null) {
            double[][] axes = NodeOptions.axes(nodes.coordinates, a, reading);
            a = a.with(builder -> builder.coordinates(axes));
        }
        if (nodes.nearNull != null) {
            double[][] vectors = columns(nodes.nearNull, a, reading);
            a = a.with(builder -> builder.nearNullVectors(vectors));
        }
        return a;
    }

    double tolerance() {
        return tolerance == null ? Controls.TOLERANCE.fallback() : Controls.TOLERANCE.parse(tolerance);
    }

    /** The one right-hand side of a command that takes no more. */
    double[] rightHandSide(Operand a, Reading reading) throws IOException {
        double[][] columns = rhs == null ? new double[][] {a.defaultRhs()} : columns(rhs, a, reading);
        if (columns.length != 1) {
            throw new IllegalArgumentException(rhs + ": expected one column, but there are " + columns.length);
        }
        return columns[0];
    }

    /** This rank's share of the vectors in a file. */
    static double[][] columns(Path file, Operand a, Reading reading) throws IOException {
        return columnParts(file, a, reading).real();
    }

    /** The same with any imaginary parts, if the reading takes those. */
    static Parts<double[][]> columnParts(Path file, Operand a, Reading reading) throws IOException {
        Span mine = a.rows().span();
        return Archives.readColumnParts(file, reading)
                .map(part -> Arrays.stream(fitted(file, part, a.rows().globalRows()))
                        .map(column -> Arrays.copyOfRange(column, (int) mine.first(), (int) mine.end()))
                        .toArray(double[][]::new));
    }

    /** A file's vectors, which must have a given length. A single one may also be written as a row. */
    static double[][] fitted(Path file, double[][] columns, long length) {
        int rows = columns.length == 0 ? 0 : columns[0].length;
        if (rows == 1 && length != 1 && columns.length == length) {
            return new double[][] {
                Arrays.stream(columns).mapToDouble(column -> column[0]).toArray()
            };
        }
        if (rows != length || columns.length == 0) {
            throw new IllegalArgumentException(file + ": it holds " + rows + " x " + columns.length
                    + " values, but the matrix has " + length + " rows");
        }
        return columns;
    }

    void describe(Report report, Operand a) {
        report.put("matrix", name)
                .put("rows", a.rows().globalRows())
                .put("nonzeros", a.rows().globalNonzeros())
                .put("ranks", a.rows().ranks().size())
                .line("matrix", name + ", a " + a);
        report.item("rhs", "right-hand side", rhs == null ? "b = A x* for a fixed pseudo-random x*" : rhs.toString());
    }
}
