package org.krylane.operator;

import org.krylane.kernels.vector.Space;

/** Multiplication by a diagonal matrix. */
public record DiagonalOperator(Space space, double[] diagonal) implements Operator {
    @Override
    public void apply(double[] x, double[] y) {
        space.multiply(diagonal, x, y);
    }

    @Override
    public double applyAndDot(Space caller, double[] x, double[] y) {
        return caller.multiplyAndDot(diagonal, x, y);
    }

    @Override
    public boolean isSymmetric() {
        return true;
    }
}
