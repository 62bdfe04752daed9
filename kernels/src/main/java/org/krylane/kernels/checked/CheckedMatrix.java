package org.krylane.kernels.checked;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.spmv.Layout;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/** A checked matrix in compressed sparse rows. Every {@code SparseMatrix} of the API is a subclass of this. */
public class CheckedMatrix {
    private final Csr csr;
    private final double largest;
    private final @Nullable GivenOrder givenOrder;
    private volatile @Nullable Layout layout;

    private CheckedMatrix(Csr csr, double largest, @Nullable GivenOrder givenOrder) {
        this.csr = csr;
        this.largest = largest;
        this.givenOrder = givenOrder;
    }

    /** Shares another's arrays. */
    protected CheckedMatrix(CheckedMatrix other) {
        this(other.csr, other.largest, other.givenOrder);
    }

    /** Copies a caller's arrays, and remembers their order for new values. */
    public static CheckedMatrix fromCsr(int rows, int columns, int[] start, int[] index, double[] value) {
        CheckedMatrix copy = adopt(rows, columns, start.clone(), index.clone(), value.clone());
        return new CheckedMatrix(copy.csr, copy.largest, new GivenOrder(false, start, index, copy.csr));
    }

    /** Does the same for compressed columns. */
    public static CheckedMatrix fromCsc(int rows, int columns, int[] start, int[] index, double[] value) {
        Checks.shape(rows, columns);
        checkStart("column", columns, start, Math.min(index.length, value.length));
        for (int column = 0; column < columns; column++) {
            for (int k = start[column]; k < start[column + 1]; k++) {
                Checks.entry(index[k], column, value[k], rows, columns);
            }
        }
        CheckedMatrix copy = adopt(new Csr(columns, rows, start, index, value).transpose());
        return new CheckedMatrix(copy.csr, copy.largest, new GivenOrder(true, start, index, copy.csr));
    }

    /** The order of the arrays that this was made from, or null if it was not made from compressed arrays. */
    public @Nullable GivenOrder givenOrder() {
        return givenOrder;
    }

    /** Checks the arrays and keeps them where it can, so the caller must not touch them again. */
    public static CheckedMatrix adopt(int rows, int columns, int[] start, int[] index, double[] value) {
        checkRowStart(rows, columns, start, Math.min(index.length, value.length));
        boolean sorted = true;
        for (int row = 0; row < rows; row++) {
            for (int k = start[row]; k < start[row + 1]; k++) {
                Checks.entry(row, index[k], value[k], rows, columns);
                sorted &= k == start[row] || index[k - 1] < index[k];
            }
        }
        Csr given = new Csr(rows, columns, start, index, value);
        if (sorted && index.length == start[rows] && value.length == start[rows]) {
            return new CheckedMatrix(given, Checks.largest("the matrix", value), null);
        }
        return adopt(Csr.assemble(Team.SERIAL, rows, columns, start[rows], (row, sum) -> sum.add(1, given, row)));
    }

    public static CheckedMatrix adopt(Csr csr) {
        return adopt(csr.rows(), csr.columns(), csr.start(), csr.index(), csr.value());
    }

    /** The arrays themselves, not a copy. */
    public Csr csr() {
        return csr;
    }

    /** The largest magnitude of an entry. */
    public double largest() {
        return largest;
    }

    /** [A B'; B -C], where null stands for a zero C. */
    public static CheckedMatrix saddlePoint(Csr a, Csr b, @Nullable Csr c) {
        int first = a.rows();
        if (a.columns() != first
                || b.columns() != first
                || (c != null && (c.rows() != b.rows() || c.columns() != b.rows()))) {
            throw new IllegalArgumentException(
                    "the blocks do not fit: A is " + first + " x " + a.columns() + ", B is " + b.rows() + " x "
                            + b.columns() + (c == null ? "" : ", and C is " + c.rows() + " x " + c.columns()));
        }
        Csr transposed = b.transpose();
        Csr corner = c == null ? Csr.empty(b.rows(), b.rows()) : c.scaled(-1);
        int size = Math.addExact(first, b.rows());
        return adopt(Csr.assemble(
                Team.SERIAL, size, size, a.nonzeros() + 2L * b.nonzeros() + corner.nonzeros(), (row, sum) -> {
                    int at = row < first ? row : row - first;
                    Csr right = row < first ? transposed : corner;
                    sum.add(1, row < first ? a : b, at);
                    for (int k = right.start()[at]; k < right.start()[at + 1]; k++) {
                        sum.add(first + right.index()[k], right.value()[k]);
                    }
                }));
    }

    public static void checkRowStart(int rows, int columns, int[] start, int available) {
        Checks.shape(rows, columns);
        checkStart("row", rows, start, available);
    }

    /** Checks where each of so many rows or columns starts. */
    private static void checkStart(String kind, int count, int[] start, int available) {
        if (start.length != count + 1) {
            throw new IllegalArgumentException(kind + "Start has " + start.length + " values, but " + count + " " + kind
                    + "s need " + (count + 1));
        }
        if (start[0] != 0) {
            throw new IllegalArgumentException(kind + "Start[0] is " + start[0] + ", but indices start at 0");
        }
        for (int k = 0; k < count; k++) {
            if (start[k + 1] < start[k]) {
                throw new IllegalArgumentException(
                        kind + "Start decreases after " + kind + " " + k + " (counting from 0)");
            }
        }
        if (start[count] > available) {
            throw new IllegalArgumentException(kind + "Start ends at " + start[count] + ", but the indices and "
                    + "values hold only " + available + " entries");
        }
    }

    public int rows() {
        return csr.rows();
    }

    public int columns() {
        return csr.columns();
    }

    public int nonzeros() {
        return csr.nonzeros();
    }

    public double get(int row, int column) {
        Checks.entry(row, column, 0, rows(), columns());
        return csr.get(row, column);
    }

    public int[] rowStart() {
        return csr.start().clone();
    }

    public int[] columnIndices() {
        return csr.index().clone();
    }

    public double[] values() {
        return csr.value().clone();
    }

    public void apply(double[] x, double[] y) {
        Checks.length("x", x, columns());
        Checks.length("y", y, rows());
        Checks.apart("x", x, "y", y);
        Layout chosen = layout;
        if (chosen == null) {
            chosen = Layouts.choose(csr, Diagonals.find(Team.SERIAL, csr));
            layout = chosen;
        }
        for (int from = 0; from < rows(); from = Blocks.end(from, rows())) {
            chosen.multiply(x, y, from, Blocks.end(from, rows()));
        }
    }

    @Override
    public String toString() {
        return rows() + " x " + columns() + " matrix with " + nonzeros() + " entries";
    }
}
