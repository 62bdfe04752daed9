package org.krylane.multigrid.structured;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.RowList;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.Operator;

/**
 * A preconditioner for a grid's cells with a few more unknowns after them, from one for the cells. With D for the
 * border's diagonal, it is a symmetric block Gauss-Seidel step for [A B; C D]:
 *
 * <pre> x = A^-1 (r - B D^-1 s),    y = D^-1 (s - C x)
 * </pre>
 *
 * That is exact but for one mode to each well, which a Krylov method soon finds. One unknown may have no diagonal
 * entry, as the multiplier of a constraint on the mean has not. That is solved for exactly.
 */
final class BorderedGrid implements Operator {
    private final Border border;
    private final Operator cells;
    private final Space space;
    private final double[] rhs;
    private final double[] x;

    /** The multiplier's column of B, and what its correction of x is in proportion to. */
    private final double[] load;

    private final double[] response;
    private final boolean floating;

    /**
     * The rows and the columns of the unknowns that are no cells.
     *
     * @param columns B', with a row for each of those
     * @param rows C
     * @param multiplier the one that has no diagonal entry, or -1
     */
    record Border(Csr columns, Csr rows, double[] diagonal, int multiplier) {
        /** The border of a matrix, or null if it has several multipliers. */
        static @Nullable Border of(Csr a, int cells, boolean symmetric) {
            int extra = a.rows() - cells;
            double[] diagonal = IntStream.range(cells, a.rows())
                    .mapToDouble(row -> a.get(row, row))
                    .toArray();
            int[] hollow =
                    IntStream.range(0, extra).filter(e -> diagonal[e] == 0).toArray();
            if (hollow.length > 1) {
                return null;
            }
            RowList rows = new RowList(extra, a.nonzeros() - a.start()[cells]);
            for (int row = cells; row < a.rows(); row++) {
                for (int k = a.start()[row]; k < a.start()[row + 1] && a.index()[k] < cells; k++) {
                    rows.add(a.index()[k], a.value()[k]);
                }
                rows.endRow();
            }
            Csr c = RowList.join(cells, rows);
            return new Border(symmetric ? c : columnsOf(a, cells), c, diagonal, hollow.length == 0 ? -1 : hollow[0]);
        }

        private static Csr columnsOf(Csr a, int cells) {
            RowList b = new RowList(cells, 0);
            for (int row = 0; row < cells; row++) {
                int k = a.start()[row + 1];
                while (k > a.start()[row] && a.index()[k - 1] >= cells) {
                    k--;
                }
                for (; k < a.start()[row + 1]; k++) {
                    b.add(a.index()[k] - cells, a.value()[k]);
                }
                b.endRow();
            }
            return RowList.join(a.rows() - cells, b).transpose();
        }
    }

    /** {@code floating} says whether the constants are a null vector of A. */
    BorderedGrid(Team team, Border border, Operator cells, boolean floating) {
        this.border = border;
        this.cells = cells;
        this.floating = floating;
        space = new Space(team, border.rows.columns());
        rhs = space.newVector();
        x = space.newVector();
        load = border.multiplier < 0 ? new double[0] : space.newVector();
        response = new double[load.length];
        if (border.multiplier >= 0) {
            addColumn(border.multiplier, 1, load);
            Arrays.fill(response, 1);
            if (!floating) {
                cells.apply(load, response);
            }
        }
    }

    private void addColumn(int e, double factor, double[] sum) {
        Csr b = border.columns;
        for (int k = b.start()[e]; k < b.start()[e + 1]; k++) {
            sum[b.index()[k]] += factor * b.value()[k];
        }
    }

    @Override
    public void apply(double[] r, double[] z) {
        int first = rhs.length;
        int m = border.multiplier;
        System.arraycopy(r, 0, rhs, 0, first);
        for (int e = 0; e < border.diagonal.length; e++) {
            if (e != m) {
                addColumn(e, -r[first + e] / border.diagonal[e], rhs);
            }
        }
        if (m >= 0 && floating) { // the multiplier takes what the cells cannot reach, and the constant is still free
            z[first + m] = space.dot(response, rhs) / space.dot(response, load);
            space.axpy(-z[first + m], load, rhs);
        }
        cells.apply(rhs, x);
        if (m >= 0) {
            double excess = (border.rows.dot(m, x) - r[first + m]) / border.rows.dot(m, response);
            space.axpy(-excess, response, x);
            z[first + m] = floating ? z[first + m] : excess;
        }
        System.arraycopy(x, 0, z, 0, first);
        for (int e = 0; e < border.diagonal.length; e++) {
            if (e != m) {
                z[first + e] = (r[first + e] - border.rows.dot(e, x)) / border.diagonal[e];
            }
        }
    }

    @Override
    public boolean isSymmetric() {
        return cells.isSymmetric() && border.multiplier < 0;
    }

    @Override
    public boolean isLinear() {
        return cells.isLinear();
    }

    @Override
    public List<LevelSummary> levels() {
        return cells.levels();
    }
}
