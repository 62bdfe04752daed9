package org.krylane.leastsquares;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.kernels.spmv.Product;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Operator;

/** A {@link Design} whose entries are known. No weight is zero: such a row has lost its entries. */
record Entries(Design design, Csr a, Csr transpose) {
    /** A row that is so many times its column leaves its unknown no variance, to rounding. */
    private static final double FIRM = 1e8;

    /** The largest entry of each row. */
    static double[] rowSizes(Csr a) {
        double[] sizes = new double[a.rows()];
        for (int row = 0; row < sizes.length; row++) {
            sizes[row] = a.largest(row);
        }
        return sizes;
    }

    static Entries of(Team team, Csr a, Csr transpose, double[] rowSizes, double[] weights, double damping) {
        double[] units = new double[a.columns()];
        for (int row = 0; row < a.rows(); row++) {
            double inverse = rowSizes[row] == 0 ? 0 : 1 / rowSizes[row];
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                units[a.index()[k]] = larger(units[a.index()[k]], Math.abs(a.value()[k]) * inverse);
            }
        }
        Arrays.setAll(units, j -> units[j] == 0 ? 0 : 1 / units[j]);
        return new Entries(
                new Design(team, productOf(team, a), productOf(team, transpose), weights, damping, rowSizes, units),
                a,
                transpose);
    }

    /** Sizes order as their bits do, and a maximum of those needs no branch. */
    private static double larger(double one, double other) {
        return Double.longBitsToDouble(Math.max(Double.doubleToRawLongBits(one), Double.doubleToRawLongBits(other)));
    }

    private static Operator productOf(Team team, Csr a) {
        return new Product(team, a, Layouts.named("csr", a, null))::multiply;
    }

    Entries undamped() {
        return new Entries(design.withDamping(0), a, transpose);
    }

    /** The problem of A', with no weights and no damping. */
    Entries transposed() {
        double[] ones = new double[a.columns()];
        Arrays.fill(ones, 1);
        return of(design.team(), transpose, a, rowSizes(transpose), ones, 0);
    }

    /** This problem with one more row for each of some unknowns, which ties it to zero. */
    Entries withDatum(int[] unknowns) {
        int rows = a.rows();
        Csr more = Csr.assemble(design.team(), rows + unknowns.length, a.columns(), a.nonzeros(), (row, sum) -> {
            if (row < rows) {
                sum.add(1, a, row);
            } else {
                sum.add(unknowns[row - rows], FIRM * columnSize(unknowns[row - rows]));
            }
        });
        double[] weights = Arrays.copyOf(design.weights(), more.rows());
        Arrays.fill(weights, rows, weights.length, 1);
        return of(design.team(), more, more.transpose(), rowSizes(more), weights, design.damping());
    }

    /** The largest entry in a column of W A, or D if that is larger. */
    double columnSize(int column) {
        double size = design.damping();
        for (int k = transpose.start()[column]; k < transpose.start()[column + 1]; k++) {
            size = Math.max(
                    size,
                    Math.abs(transpose.value()[k]) * design.weights()[transpose.index()[k]]);
        }
        return size;
    }

    /** The factors that give each column the size 1, or 0 for an empty one. */
    double[] columnScale() {
        double[] scale = new double[a.columns()];
        Arrays.setAll(scale, j -> design.units()[j] == 0 ? 0 : 1 / columnSize(j));
        return scale;
    }
}
