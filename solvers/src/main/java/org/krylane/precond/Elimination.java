package org.krylane.precond;

import org.krylane.operator.Operator;
import org.krylane.operator.Partition;

/**
 * A block factorisation over two sets of unknowns: y = F^-1 r1, x2 = S^-1 (r2 - A21 y), x1 = F^-1 (r1 - A12 x2), where
 * F^-1 and S^-1 stand in for the inverses of the first block and of its Schur complement.
 */
public final class Elimination implements Operator {
    private final Partition blocks;
    private final Operator firstSolve;
    private final Operator schurSolve;
    private final boolean symmetric;
    private final double[][] first;
    private final double[][] second;

    public Elimination(Partition blocks, Operator firstSolve, Operator schurSolve, boolean symmetric) {
        this.blocks = blocks;
        this.firstSolve = firstSolve;
        this.schurSolve = schurSolve;
        this.symmetric = symmetric;
        first = new double[3][blocks.first().size()];
        second = new double[2][blocks.second().size()];
    }

    @Override
    public void apply(double[] r, double[] z) {
        double[] r1 = first[0];
        double[] x1 = first[1];
        double[] x2 = second[0];
        blocks.first().gather(r, r1);
        blocks.second().gather(r, x2);
        firstSolve.apply(r1, x1);
        blocks.lowerProduct().add(x2, -1, x1, second[1]);
        schurSolve.apply(second[1], x2);
        blocks.upperProduct().add(r1, -1, x2, first[2]);
        firstSolve.apply(first[2], x1);
        blocks.first().scatter(x1, z);
        blocks.second().scatter(x2, z);
    }

    @Override
    public boolean isSymmetric() {
        return symmetric;
    }

    @Override
    public boolean isLinear() {
        return firstSolve.isLinear() && schurSolve.isLinear();
    }
}
