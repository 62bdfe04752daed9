package example.powsybl;

import com.powsybl.math.matrix.AbstractMatrix;
import com.powsybl.math.matrix.DenseMatrix;
import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.Matrix;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrix;
import java.io.PrintStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * PowSyBl's own sparse matrix with another {@link #decomposeLU}. It wraps that class, because a subclass cannot reach
 * the constructor that makes a matrix to be filled.
 */
final class KrylaneMatrix extends AbstractMatrix {
    private final SparseMatrix entries;
    private final boolean checkAnswers;

    KrylaneMatrix(SparseMatrix entries, boolean checkAnswers) {
        this.entries = entries;
        this.checkAnswers = checkAnswers;
    }

    @Override
    public LUDecomposition decomposeLU() {
        return new KrylaneDecomposition(entries, checkAnswers);
    }

    @Override
    public Matrix times(Matrix other, double scalar) {
        return new KrylaneMatrix(entries.times(other.toSparse(), scalar), checkAnswers);
    }

    @Override
    public Matrix add(Matrix other, double alpha, double beta) {
        return new KrylaneMatrix(entries.add(other.toSparse(), alpha, beta), checkAnswers);
    }

    @Override
    public Matrix transpose() {
        return new KrylaneMatrix(entries.transpose(), checkAnswers);
    }

    @Override
    public Matrix to(MatrixFactory factory) {
        return entries.to(factory);
    }

    @Override
    public int getRowCount() {
        return entries.getRowCount();
    }

    @Override
    public int getColumnCount() {
        return entries.getColumnCount();
    }

    @Override
    public int getValueCount() {
        return entries.getValueCount();
    }

    @Override
    public void set(int i, int j, double value) {
        entries.set(i, j, value);
    }

    @Override
    public void add(int i, int j, double value) {
        entries.add(i, j, value);
    }

    @Override
    public Element addAndGetElement(int i, int j, double value) {
        return entries.addAndGetElement(i, j, value);
    }

    @Override
    public int addAndGetIndex(int i, int j, double value) {
        return entries.addAndGetIndex(i, j, value);
    }

    @Override
    public void setAtIndex(int index, double value) {
        entries.setAtIndex(index, value);
    }

    @Override
    public void setQuickAtIndex(int index, double value) {
        entries.setQuickAtIndex(index, value);
    }

    @Override
    public void addAtIndex(int index, double value) {
        entries.addAtIndex(index, value);
    }

    @Override
    public void addQuickAtIndex(int index, double value) {
        entries.addQuickAtIndex(index, value);
    }

    @Override
    public void reset() {
        entries.reset();
    }

    @Override
    public void iterateNonZeroValue(ElementHandler handler) {
        entries.iterateNonZeroValue(handler);
    }

    @Override
    public void iterateNonZeroValueOfColumn(int j, ElementHandler handler) {
        entries.iterateNonZeroValueOfColumn(j, handler);
    }

    @Override
    public DenseMatrix toDense() {
        return entries.toDense();
    }

    @Override
    public SparseMatrix toSparse() {
        return entries.toSparse();
    }

    @Override
    public void print(PrintStream out) {
        entries.print(out);
    }

    @Override
    public void print(PrintStream out, @Nullable List<String> rowNames, @Nullable List<String> columnNames) {
        entries.print(out, rowNames, columnNames);
    }
}
