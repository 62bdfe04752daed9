package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.adapter.ComplexContent;
import org.krylane.format.Parts;
import org.krylane.format.Reading;
import org.krylane.io.MatrixFiles;
import org.krylane.perf.Operand;
import org.krylane.ranks.Ranks;

/** A matrix with its right-hand sides and starting guesses. If any of them is complex, all are. */
record GivenSystem(Operand a, double[][] b, double[][] x) {
    /** Reads the vectors that have files. Without one, b is the matrix's default and x is zero. */
    static GivenSystem read(Operand matrix, @Nullable Path rhs, @Nullable Path guess, Reading reading)
            throws IOException {
        Parts<double[][]> givenB = rhs == null ? null : SystemOptions.columnParts(rhs, matrix, reading.withComplex());
        Parts<double[][]> givenX =
                guess == null ? null : SystemOptions.columnParts(guess, matrix, reading.withComplex());
        Operand a = isComplex(givenB) || isComplex(givenX) ? matrix.asComplex() : matrix;
        double[][] b = givenB == null ? new double[][] {a.defaultRhs()} : suiting(a, givenB);
        double[][] x = givenX == null ? new double[b.length][b[0].length] : suiting(a, givenX);
        if (x.length != b.length) {
            throw new IllegalArgumentException(
                    guess + ": it has " + x.length + " columns, but there are " + b.length + " right-hand sides");
        }
        return new GivenSystem(a, b, x);
    }

    private static boolean isComplex(@Nullable Parts<double[][]> vectors) {
        return vectors != null && vectors.imaginary() != null;
    }

    private static double[][] suiting(Operand a, Parts<double[][]> vectors) {
        return a.isComplex() ? ComplexContent.columns(vectors) : vectors.real();
    }

    /** Writes x. All ranks call this together. */
    void write(Path file, Ranks ranks) throws IOException {
        double[][] whole =
                Arrays.stream(x).map(column -> ranks.gather(column, false)).toArray(double[][]::new);
        if (a.isComplex()) {
            MatrixFiles.writeComplexColumns(file, whole);
        } else if (ranks.rank() == 0) {
            MatrixFiles.writeColumns(file, whole);
        }
    }
}
