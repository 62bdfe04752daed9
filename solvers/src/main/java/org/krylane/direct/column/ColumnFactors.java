package org.krylane.direct.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.ordering.BlockTriangular;
import org.krylane.ordering.Scaling;
import org.krylane.storage.HeapLimit;

/**
 * The sparse part of a factorisation. The matrix is taken in {@link BlockTriangular} form, and only the diagonal blocks
 * are factored, so the entries outside them cause no fill. Within each stage, {@link Markowitz} eliminates while that
 * is cheap, and may leave a {@link Remainder}. All is kept in the matrix's own numbering, so a solve permutes nothing.
 */
public final class ColumnFactors {

    /** A pivot that is less than this share of its terms has few digits left. */
    private static final double CANCELLED = 1e-12;

    final Pivoting pivoting;
    final Weights weights;
    final Pivots pivots;

    /** The entries of L, each in the column of its pivot's row, and the matrix's entries outside the blocks. */
    final Entries lower;

    final Entries couplings;

    /** Where each stage begins among the pivots and among the couplings. */
    final int[] firstPivot;

    final int[] firstCoupling;
    final int[] stageOfColumn;
    final List<Remainder> remainders = new ArrayList<>();
    private final double work;

    private @Nullable MultiplyAdds list;
    private @Nullable Refactorisation again;

    private ColumnFactors(Team team, Csr a, Pivoting pivoting, BlockTriangular form, Sparsity sparsity) {
        this.pivoting = pivoting;
        int n = a.rows();
        int stages = form.rows().count();
        weights = Weights.of(a, pivoting != Pivoting.ROWS);
        stageOfColumn = form.stageOfColumn();
        couplings = new Entries(stages == 1 ? 0 : countCouplings(a, form) + 1);
        int inside = a.nonzeros() - couplings.values.length + 1;
        pivots = new Pivots(n, Math.max(0, inside - n));
        lower = new Entries(pivots.index.length);
        firstPivot = new int[stages + 1];
        firstCoupling = new int[stages + 1];
        ActiveMatrix active = new ActiveMatrix(n);
        Markowitz markowitz = new Markowitz(active, pivoting, sparsity, weights, pivots, lower);
        int[] rows = new int[n];
        for (int stage = 0; stage < stages; stage++) {
            team.poll(stage);
            int size = 0;
            for (int m = form.rows().start()[stage]; m < form.rows().start()[stage + 1]; m++) {
                rows[size] = form.rows().members()[m];
                size += pivoting == Pivoting.ROWS && splitRow(a, rows[size], stage) ? 0 : 1;
            }
            active.load(a, form, stage, rows, size);
            if (markowitz.eliminate(team, rows, size) > 0) {
                remainders.add(Remainder.of(stage, Arrays.copyOf(rows, size), form.columnOfRow(), active, markowitz));
            }
            firstPivot[stage + 1] = pivots.count;
            firstCoupling[stage + 1] = couplings.size;
        }
        markowitz.sortLower();
        work = markowitz.work();
    }

    /**
     * Eliminates the sparse part of a matrix. Returns null if there is too little of that, or it is singular.
     *
     * @param repeated whether the pivots are to serve for many sets of values
     */
    public static @Nullable ColumnFactors of(Team team, Csr a, Pivoting pivoting, boolean repeated) {
        Sparsity sparsity = Sparsity.of(a, pivoting != Pivoting.ROWS, repeated);
        if (a.rows() == 0 || (sparsity.mostCost() == 0 && pivoting != Pivoting.ROWS)) {
            return null;
        }
        BlockTriangular form =
                pivoting == Pivoting.ROWS ? BlockTriangular.of(team, a) : BlockTriangular.whole(a.rows());
        return form == null || (sparsity.mostCost() == 0 && !Sparsity.fallsApart(form))
                ? null
                : new ColumnFactors(team, a, pivoting, form, sparsity);
    }

    /** Whether a matrix is so reducible that factoring only its diagonal blocks saves much. */
    public static boolean fallsApart(Team team, Csr a) {
        BlockTriangular form = a.rows() == 0 ? null : BlockTriangular.of(team, a);
        return form != null && Sparsity.fallsApart(form);
    }

    private static int countCouplings(Csr a, BlockTriangular form) {
        int count = 0;
        for (int stage = 1; stage < form.rows().count(); stage++) {
            for (int m = form.rows().start()[stage]; m < form.rows().start()[stage + 1]; m++) {
                int row = form.rows().members()[m];
                for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
                    count += (form.stageOfColumn()[a.index()[k]] - stage) >>> 31;
                }
            }
        }
        return count;
    }

    /** Lists a row's couplings. If it is a block by itself and has a pivot, that is taken, and true returned. */
    private boolean splitRow(Csr a, int row, int stage) {
        int before = couplings.size;
        int own = a.start()[row];
        for (int k = own, end = a.start()[row + 1]; k < end && stage > 0; k++) {
            int outside = (stageOfColumn[a.index()[k]] - stage) >>> 31;
            couplings.add(row, a.index()[k], a.value()[k]);
            couplings.size -= 1 - outside;
            own += (k - own) & (outside - 1);
        }
        if (a.length(row) - (couplings.size - before) > 1 || !Double.isFinite(1 / a.value()[own])) {
            return false;
        }
        pivots.alone.set(pivots.count);
        pivots.add(row, a.index()[own], a.value()[own], 0);
        pivots.firstBelow[pivots.count] = lower.size;
        return true;
    }

    /** The weights of a remainder's rows and columns. */
    public Scaling unitsOf(Remainder left) {
        double[] ofRows = pivoting == Pivoting.ROWS ? weights.rows() : weights.columns();
        int size = left.rows().length;
        Scaling units = new Scaling(new double[size], new double[size], new int[size]);
        for (int i = 0; i < size; i++) {
            units.rows()[i] = ofRows[left.rows()[i]];
            units.columns()[i] = weights.columns()[left.columns()[i]];
            units.rowOfColumn()[i] = i;
        }
        return units;
    }

    /** The factored matrix without its couplings. It has the same determinant. */
    public Csr diagonalBlocks(Csr a) {
        int[] stageOfRow = new int[a.rows()];
        for (int row = 0; row < a.rows() && couplings.size > 0; row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                stageOfRow[row] = Math.max(stageOfRow[row], stageOfColumn[a.index()[k]]);
            }
        }
        return couplings.size == 0 ? a : a.filter((row, column) -> stageOfColumn[column] == stageOfRow[row]);
    }

    public List<Remainder> remainders() {
        return remainders;
    }

    int size() {
        return stageOfColumn.length;
    }

    int stages() {
        return firstPivot.length - 1;
    }

    /** The entries of L and U with the pivots, and those outside the blocks. */
    public long entries() {
        return (long) pivots.count + pivots.entries() + lower.size + couplings.size;
    }

    /** The multiply-adds. */
    public double work() {
        return work;
    }

    /** The memory, with what factoring again takes. */
    public long bytes() {
        return 32 * entries() + Integer.BYTES * (long) work + 56L * size();
    }

    /** The weight of a row, under which its largest entry is about 1. */
    public double weight(int row) {
        return weights.rows()[row];
    }

    /** The largest weight of a row, on side 0, or of a column over the smallest. */
    public double spread(int side) {
        return Scaling.spread(side == 0 ? weights.rows() : weights.columns());
    }

    /** Lists the multiply-adds if that has not been done. Returns null if the list would be too long. */
    @Nullable
    MultiplyAdds multiplyAdds(Csr a) {
        if (list == null && bytes() <= Integer.MAX_VALUE && HeapLimit.allows((double) bytes())) {
            list = new MultiplyAdds(this, a);
            again = new Refactorisation(this, list);
        }
        return list;
    }

    /**
     * Factors new values with the same pivots, and writes the remainders. From the second time on, that allocates
     * nothing. Returns false if a pivot has gone bad, or if the list of the multiply-adds would be too long. There are
     * then no factors.
     */
    public boolean refactor(Csr a) {
        return multiplyAdds(a) != null && Objects.requireNonNull(again).run(a.value());
    }

    /** A pivot's magnitude as a share of what its row was. A block of one entry has lost nothing. */
    public double size(int pivot) {
        if (pivots.alone.get(pivot)) {
            return 1;
        }
        return weights.rows()[pivots.rows[pivot]]
                * weights.columns()[pivots.columns[pivot]]
                / Math.abs(pivots.inverses[pivot]);
    }

    /**
     * Whether a diagonal pivot of a symmetric matrix is so small beside what was taken from it that its sign may be
     * that of a rounding error. The factors can still be accurate then, but they do not tell the inertia.
     */
    public boolean hasCancelledPivot() {
        double[] taken = new double[size()];
        double[] upper = new double[size()];
        for (int k = 0; k < pivots.count; k++) {
            if (pivots.rows[k] == pivots.columns[k] && Math.abs(pivot(k)) < CANCELLED * taken[pivots.rows[k]]) {
                return true;
            }
            for (int at = pivots.start[k]; at < pivots.start[k + 1]; at++) {
                upper[pivots.index[at]] = pivots.value[at] * pivot(k);
            }
            for (int at = pivots.firstBelow[k]; at < pivots.firstBelow[k + 1]; at++) {
                taken[lower.rows[at]] += Math.abs(lower.values[at] * upper[lower.rows[at]]);
            }
            for (int at = pivots.start[k]; at < pivots.start[k + 1]; at++) {
                upper[pivots.index[at]] = 0;
            }
        }
        return false;
    }

    /** The smallest row of a remainder, as a share of what it was. */
    public double leastRow(int remainder) {
        Remainder left = remainders.get(remainder);
        Csr s = left.matrix();
        double least = 1;
        for (int i = 0; i < s.rows(); i++) {
            double largest = 0;
            for (int k = s.start()[i]; k < s.start()[i + 1]; k++) {
                largest = Magnitudes.larger(
                        largest, Math.abs(s.value()[k]) * weights.columns()[left.columns()[s.index()[k]]]);
            }
            least = Math.min(least, largest * weights.rows()[left.rows()[i]]);
        }
        return least;
    }

    public int pivots() {
        return pivots.count;
    }

    public double pivot(int k) {
        return 1 / pivots.inverses[k];
    }

    /** The row of a pivot, on side 0, or its column. */
    public int place(int k, int side) {
        return side == 0 ? pivots.rows[k] : pivots.columns[k];
    }

    /** Whether a pivot is the first of a symmetric pair, which has one eigenvalue of each sign. */
    public boolean startsAPair(int k) {
        return pivots.paired.get(k);
    }
}
