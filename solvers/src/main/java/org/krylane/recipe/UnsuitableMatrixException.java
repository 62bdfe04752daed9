package org.krylane.recipe;

import org.krylane.kernels.checked.Checks;

/**
 * Says that a method or preconditioner cannot work on this matrix, though another may. It is the only failure of a
 * set-up after which {@code auto} tries something else. To a caller who named the method, it is a bad argument.
 */
public class UnsuitableMatrixException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public UnsuitableMatrixException(String message) {
        super(message);
    }

    public static UnsuitableMatrixException zeroDiagonal(String user, int row) {
        return new UnsuitableMatrixException(
                user + " needs a nonzero diagonal, but it is zero or absent in " + Checks.row(row));
    }
}
