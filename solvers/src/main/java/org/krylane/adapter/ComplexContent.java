package org.krylane.adapter;

import java.util.Arrays;
import org.krylane.ComplexMatrix;
import org.krylane.format.Parts;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.storage.Interleaved;

/** What a reader has found, as the API's complex values. A real file gets imaginary parts of zero. */
public final class ComplexContent {
    private ComplexContent() {}

    public static ComplexMatrix matrix(Parts<CheckedMatrix> parts) {
        StoredMatrix real = new StoredMatrix(parts.real());
        CheckedMatrix imaginary = parts.imaginary();
        return imaginary == null ? ComplexMatrix.of(real) : ComplexMatrix.of(real, new StoredMatrix(imaginary));
    }

    public static double[][] columns(Parts<double[][]> parts) {
        double[][] real = parts.real();
        double[][] imaginary = parts.imaginary();
        double[][] columns = new double[real.length][];
        Arrays.setAll(
                columns, j -> Interleaved.of(real[j], imaginary == null ? new double[real[j].length] : imaginary[j]));
        return columns;
    }
}
