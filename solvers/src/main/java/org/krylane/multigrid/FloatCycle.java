package org.krylane.multigrid;

import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.krylane.operator.Cyclic;

/**
 * A grid's whole cycle, between vectors of doubles.
 *
 * @param load hands a right-hand side to the top level
 * @param store takes the top level's iterate
 * @param square the squared norm of the top level's residual
 */
record FloatCycle(
        Visit top,
        Consumer<double[]> load,
        Consumer<double[]> store,
        DoubleSupplier square,
        boolean isSymmetric,
        boolean isLinear)
        implements Cyclic {
    @Override
    public void apply(double[] r, double[] z) {
        load.accept(r);
        top.run(false);
        store.accept(z);
    }

    @Override
    public void begin(double[] b) {
        load.accept(b);
        top.descend();
    }

    @Override
    public double repeat() {
        top.correct();
        top.turn();
        return Math.sqrt(square.getAsDouble());
    }

    @Override
    public void end(double[] x) {
        store.accept(x);
    }
}
