package example.powsybl;

import com.powsybl.math.matrix.DenseMatrix;
import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.MatrixException;
import com.powsybl.math.matrix.SparseMatrix;
import java.util.function.BiConsumer;
import org.krylane.Factorisation;

/**
 * Krylane's factors of a PowSyBl matrix. PowSyBl stores columns, and they are read here as rows. So the factors are
 * those of the transpose and the two kinds of solve are swapped, which makes Open Load Flow's usual one the plain one.
 *
 * <p>KLU refuses a singular matrix when it factors. Here the solve refuses it, with the same kind of exception.
 */
final class KrylaneDecomposition implements LUDecomposition {
    private final SparseMatrix matrix;
    private final boolean checkAnswers;
    private Factorisation factors;
    private int analysedEntries;

    KrylaneDecomposition(SparseMatrix matrix, boolean checkAnswers) {
        this.matrix = matrix;
        this.checkAnswers = checkAnswers;
        factors = analyse();
        update();
    }

    private Factorisation analyse() {
        int n = matrix.getColumnCount();
        if (matrix.getRowCount() != n) {
            throw new MatrixException("the matrix is " + matrix.getRowCount() + " x " + n + ", and not square");
        }
        int[] start = matrix.getColumnStart();
        for (int j = 0; j < n; j++) {
            if (start[j] < 0) { // PowSyBl's mark for a column that was never begun
                throw new MatrixException("the matrix is singular: column " + j + " is empty");
            }
        }
        try {
            var transpose = org.krylane.SparseMatrix.fromCsr(n, n, start, matrix.getRowIndices(), matrix.getValues());
            Factorisation analysed = Factorisation.builder(transpose)
                    .kind(Factorisation.Kind.LU) // later values need not be symmetric, even if these are
                    .threads(1) // PowSyBl runs whole load flows in parallel
                    .checkAnswers(checkAnswers)
                    .analyse();
            analysedEntries = matrix.getValueCount();
            return analysed;
        } catch (IllegalArgumentException e) {
            throw refusal(e);
        }
    }

    /** Factors the matrix's present values. The flag is not needed: Krylane replaces pivots that have gone bad. */
    @Override
    public void update(boolean allowIncrementalUpdate) {
        if (matrix.getValueCount() != analysedEntries) { // entries can be added, but not moved or removed
            Factorisation next = analyse();
            factors.close();
            factors = next;
        }
        run(() -> factors.factorFromCsr(matrix.getValues()));
    }

    @Override
    public void solve(double[] b) {
        run(() -> factors.solveTransposed(b, b));
    }

    @Override
    public void solveTransposed(double[] b) {
        run(() -> factors.solve(b, b));
    }

    @Override
    public void solve(DenseMatrix b) {
        solveColumns(b, factors::solveTransposed);
    }

    @Override
    public void solveTransposed(DenseMatrix b) {
        solveColumns(b, factors::solve);
    }

    /** All columns go in one call, so that they share the passes over the factors. */
    private static void solveColumns(DenseMatrix b, BiConsumer<double[][], double[][]> solver) {
        double[][] columns = new double[b.getColumnCount()][b.getRowCount()];
        b.iterateNonZeroValue((i, j, value) -> columns[j][i] = value);
        run(() -> solver.accept(columns, columns));
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < columns[j].length; i++) {
                b.set(i, j, columns[j][i]);
            }
        }
    }

    @Override
    public void close() {
        factors.close();
    }

    /** Open Load Flow turns a {@link MatrixException} into a status, and lets any other end the run. */
    private static void run(Runnable work) {
        try {
            work.run();
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw refusal(e);
        }
    }

    private static MatrixException refusal(RuntimeException cause) {
        MatrixException refusal = new MatrixException("Krylane, working on the transpose: " + cause.getMessage());
        refusal.initCause(cause);
        return refusal;
    }
}
