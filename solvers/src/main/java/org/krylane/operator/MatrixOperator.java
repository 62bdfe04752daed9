package org.krylane.operator;

import java.util.function.BooleanSupplier;
import org.krylane.kernels.spmv.Product;
import org.krylane.kernels.vector.Space;

/** A stored matrix on its tuned layout. */
public record MatrixOperator(Product product, BooleanSupplier symmetry) implements Operator {
    @Override
    public void apply(double[] x, double[] y) {
        product.multiply(x, y);
    }

    @Override
    public double applyAndDot(Space space, double[] x, double[] y) {
        return space.total(product.multiplyAndDot(x, y));
    }

    @Override
    public double residual(Space space, double[] b, double[] x, double[] r) {
        return product.residual(b, x, r);
    }

    @Override
    public boolean isSymmetric() {
        return symmetry.getAsBoolean();
    }
}
