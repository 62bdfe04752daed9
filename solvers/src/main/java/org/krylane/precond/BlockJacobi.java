package org.krylane.precond;

import org.krylane.operator.Operator;

/** One rank's part of a block diagonal preconditioner, with what holds for the parts of all ranks. */
record BlockJacobi(Operator local, boolean isSymmetric, boolean isLinear) implements Operator {
    @Override
    public void apply(double[] r, double[] z) {
        local.apply(r, z);
    }

    @Override
    public void close() {
        local.close();
    }
}
