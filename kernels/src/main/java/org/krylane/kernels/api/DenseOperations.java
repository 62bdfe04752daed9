package org.krylane.kernels.api;

import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.dense.Arena;
import org.krylane.kernels.dense.DenseAlgebra;
import org.krylane.kernels.dense.Panels;
import org.krylane.kernels.dense.Strips;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.team.UseGuard;

/**
 * Products, triangular solves and Cholesky factors of dense matrices: the GEMM, SYRK, TRSM and POTRF of BLAS and
 * LAPACK. Any operand may be a {@linkplain DenseMatrix#transposed transposed view}. Each method names the arrangement
 * that it works on directly; for any other it first copies the operand. An output must share no entries with an input.
 * It serves one caller at a time, together with the {@link Kernels} that prepared it.
 */
public final class DenseOperations {
    private final UseGuard guard;
    private final DenseAlgebra algebra;
    private final Arena<double[]> arena = new Arena<>(Strips.DOUBLES, 0);
    private final Panels<double[]> first = new Panels<>(Strips.DOUBLES, false);
    private final Panels<double[]> second = new Panels<>(Strips.DOUBLES, false);

    DenseOperations(Team team, UseGuard guard) {
        this.guard = guard;
        algebra = new DenseAlgebra(team);
    }

    /** Computes C = alpha A B + beta C. If beta is 0, C is not read. It works directly if only B is a view. */
    public void multiply(double alpha, DenseMatrix a, DenseMatrix b, double beta, DenseMatrix c) {
        if (a.columns() != b.rows() || a.rows() != c.rows() || b.columns() != c.columns()) {
            throw new IllegalArgumentException("the shapes do not fit: A is " + a + ", B is " + b + ", and C is " + c);
        }
        checkApart(a, c);
        checkApart(b, c);
        DenseMatrix left = c.flipped ? b.transposed() : a;
        DenseMatrix right = c.flipped ? a : b.transposed();
        enter();
        try {
            algebra.multiply(
                    alpha, stored(left, first), stored(right, second), beta, c.panels, right.rows(), right.columns());
        } finally {
            guard.leave();
        }
    }

    /**
     * Computes C = alpha A A' + beta C in half the work of a general product. It reads the lower triangle of C, unless
     * beta is 0, and writes no other. It works directly if neither is a view.
     */
    public void updateSymmetric(double alpha, DenseMatrix a, double beta, DenseMatrix c) {
        if (a.rows() != c.rows() || c.rows() != c.columns()) {
            throw new IllegalArgumentException("the shapes do not fit: A is " + a + ", and C is " + c);
        }
        checkApart(a, c);
        enter();
        try {
            Panels<double[]> target = stored(c, second);
            algebra.updateLower(alpha, stored(a, first), beta, target, a.rows(), a.columns());
            restore(target, c);
        } finally {
            guard.leave();
        }
    }

    /**
     * Solves T X = B for a triangle of a square matrix, and leaves X in B. The other entries of the matrix are ignored.
     * It works directly on a lower triangle if only B is a view.
     *
     * @throws IllegalArgumentException if the shapes do not fit, or a diagonal entry that counts is zero
     */
    public void solve(DenseMatrix t, Triangle part, DenseMatrix b) {
        int order = t.rows();
        if (order != t.columns() || order != b.rows()) {
            throw new IllegalArgumentException("the shapes do not fit: T is " + t + ", and B is " + b);
        }
        checkApart(t, b);
        for (int k = 0; k < order && !part.isUnit(); k++) {
            if (Double.isInfinite(1 / t.get(k, k))) {
                throw new IllegalArgumentException(
                        "the triangle is singular: its diagonal is zero in " + Checks.row(k));
            }
        }
        enter();
        try {
            Panels<double[]> x = stored(b.transposed(), second);
            if (part.isLower()) {
                algebra.solveTransposed(stored(t, first), part.isUnit(), x, order);
            } else {
                DenseAlgebra.reverseColumns(x, order);
                algebra.solveTransposed(reversed(t), part.isUnit(), x, order);
                DenseAlgebra.reverseColumns(x, order);
            }
            restore(x, b.transposed());
        } finally {
            guard.leave();
        }
    }

    /**
     * Overwrites the lower triangle of a symmetric positive definite matrix with the L of A = L L'. The other triangle
     * is neither read nor written. It works directly if A is no view.
     *
     * @return false, with A unchanged, if it is not positive definite to within rounding
     */
    public boolean cholesky(DenseMatrix a) {
        if (a.rows() != a.columns()) {
            throw new IllegalArgumentException("a Cholesky factor needs a square matrix, not " + a);
        }
        enter();
        try {
            Panels<double[]> target = stored(a, first);
            boolean definite = algebra.cholesky(target, a.rows());
            restore(target, a);
            return definite;
        } finally {
            guard.leave();
        }
    }

    private static void checkApart(DenseMatrix input, DenseMatrix output) {
        if (input.panels == output.panels) {
            throw new IllegalArgumentException("the output must be another matrix than the inputs");
        }
    }

    private void enter() {
        guard.enter();
        arena.release(0);
    }

    /** A matrix's own entries, or for a view a copy in a workspace. */
    private Panels<double[]> stored(DenseMatrix a, Panels<double[]> workspace) {
        if (!a.flipped) {
            return a.panels;
        }
        DenseAlgebra.placeZeros(workspace, arena, a.rows(), a.columns());
        DenseAlgebra.transpose(a.panels, a.columns(), a.rows(), workspace);
        return workspace;
    }

    private static void restore(Panels<double[]> stored, DenseMatrix a) {
        if (a.flipped) {
            DenseAlgebra.transpose(stored, a.rows(), a.columns(), a.panels);
        }
    }

    /** In the opposite order of its rows and columns, an upper triangle is a lower one. */
    private Panels<double[]> reversed(DenseMatrix t) {
        int last = t.rows() - 1;
        DenseAlgebra.placeZeros(first, arena, t.rows(), t.rows());
        for (int column = 0; column <= last; column++) {
            for (int row = column; row <= last; row++) {
                first.set(row, column, t.get(last - row, last - column));
            }
        }
        return first;
    }
}
