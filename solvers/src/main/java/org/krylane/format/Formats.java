package org.krylane.format;

import java.io.IOException;
import java.nio.file.Path;
import org.krylane.io.FileFormatException;
import org.krylane.kernels.matrix.Csr;
import org.krylane.storage.StoredMatrix;

/** Tells a file's format from its content, and hands it to the reader for that. */
public final class Formats {
    private Formats() {}

    public static StoredMatrix readMatrix(Path file) throws IOException {
        return Input.read(file, input -> {
            TextScanner text = new TextScanner(input);
            if (!findBanner(text)) {
                throw text.error("expected a Matrix Market file, which starts with %%MatrixMarket");
            }
            return new MatrixMarketReader(input, text).read(false);
        });
    }

    public static double[][] readColumns(Path file) throws IOException {
        return Input.read(file, input -> {
            TextScanner text = new TextScanner(input);
            return findBanner(text)
                    ? columnsOf(input, new MatrixMarketReader(input, text).read(true))
                    : NumberTable.readColumns(input, text);
        });
    }

    /** Passes blank lines and comments. Stops after the banner's first word, or before anything else. */
    private static boolean findBanner(TextScanner text) throws IOException {
        do {
            if (text.hasToken() && text.peek() != '%' && text.peek() != '#') {
                return false;
            }
            if (text.hasToken() && MatrixMarketReader.isBanner(text.word("the banner"))) {
                return true;
            }
        } while (text.nextLine());
        return false;
    }

    private static double[][] columnsOf(Input input, StoredMatrix matrix) throws FileFormatException {
        Csr a = StoredMatrix.csrOf(matrix);
        long cells = (long) a.rows() * a.columns();
        if (Limits.objection(cells, 1, a.nonzeros()) != null) {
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
