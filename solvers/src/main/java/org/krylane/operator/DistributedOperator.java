package org.krylane.operator;

import java.util.function.BooleanSupplier;
import org.krylane.kernels.spmv.Product;
import org.krylane.kernels.vector.Space;
import org.krylane.ranks.Border;

/** A rank's rows on their tuned layout. The ghosts travel while the rank's own columns are multiplied. */
record DistributedOperator(Product product, Border border, BooleanSupplier symmetry) implements Operator {
    @Override
    public void apply(double[] x, double[] y) {
        border.start(x);
        product.multiply(x, y);
        border.finish(1, x, y);
    }

    @Override
    public double applyAndDot(Space space, double[] x, double[] y) {
        border.start(x);
        double own = product.multiplyAndDot(x, y);
        return space.total(own + border.finish(1, x, y));
    }

    @Override
    public double residual(Space space, double[] b, double[] x, double[] r) {
        border.start(x);
        product.add(b, -1, x, r);
        border.finish(-1, x, r);
        return space.norm(r);
    }

    @Override
    public boolean isSymmetric() {
        return symmetry.getAsBoolean();
    }
}
