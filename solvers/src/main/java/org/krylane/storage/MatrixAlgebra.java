package org.krylane.storage;

import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;

/** Sums, products and mirror images of callers' matrices, with their shapes and their results checked. */
public final class MatrixAlgebra {
    private MatrixAlgebra() {}

    public static CheckedMatrix sum(double alpha, Csr a, double beta, Csr b) {
        if (a.rows() != b.rows() || a.columns() != b.columns()) {
            throw misfit("a sum", a, b);
        }
        return CheckedMatrix.adopt(CsrAlgebra.sum(Team.SERIAL, alpha, a, beta, b));
    }

    public static CheckedMatrix product(Csr a, Csr b) {
        if (a.columns() != b.rows()) {
            throw misfit("a product", a, b);
        }
        return CheckedMatrix.adopt(CsrAlgebra.product(Team.SERIAL, a, b));
    }

    private static IllegalArgumentException misfit(String what, Csr a, Csr b) {
        return new IllegalArgumentException("the shapes do not fit " + what + ": " + a.rows() + " x " + a.columns()
                + " and " + b.rows() + " x " + b.columns());
    }

    /** A triangle with its mirror image. */
    public static CheckedMatrix mirrored(Csr triangle) {
        if (triangle.rows() != triangle.columns()) {
            throw new IllegalArgumentException(
                    "a symmetric matrix must be square, not " + triangle.rows() + " x " + triangle.columns());
        }
        Csr lower = triangle.lower();
        Csr upper = triangle.upper();
        if (lower.nonzeros() > 0 && upper.nonzeros() > 0) {
            throw new IllegalArgumentException("expected one triangle, but " + Checks.row(firstRow(lower))
                    + " has an entry before the diagonal, and row " + firstRow(upper) + " one after it");
        }
        return CheckedMatrix.adopt(CsrAlgebra.mirrored(upper.nonzeros() > 0 ? triangle.transpose() : triangle));
    }

    private static int firstRow(Csr a) {
        int row = 0;
        while (a.length(row) == 0) {
            row++;
        }
        return row;
    }
}
