package org.krylane.direct.column;

/** The sweeps for one vector, which read all entries of the factors in the order in which they are stored. */
final class PlainSweeps extends Sweeps {
    PlainSweeps(ColumnFactors factors) {
        super(factors, 1);
    }

    @Override
    void forward(int stage) {
        int from = factors.firstPivot[stage];
        int to = factors.firstPivot[stage + 1];
        if (transposed) {
            pivots.substituteTransposed(from, to, y, x);
        } else {
            factors.couplings.subtract(factors.firstCoupling[stage], factors.firstCoupling[stage + 1], x, y);
            factors.lower.subtract(pivots.firstBelow[from], pivots.firstBelow[to], y, y);
        }
    }

    @Override
    void backward(int stage) {
        int from = factors.firstPivot[stage];
        int to = factors.firstPivot[stage + 1];
        if (transposed) {
            factors.lower.subtractTransposed(pivots.firstBelow[from], pivots.firstBelow[to], x, x);
            factors.couplings.subtractTransposed(factors.firstCoupling[stage], factors.firstCoupling[stage + 1], x, y);
        } else {
            pivots.substitute(from, to, y, x);
        }
    }
}
