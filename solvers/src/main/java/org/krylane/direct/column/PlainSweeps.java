package org.krylane.direct.column;

/** The sweeps for one vector, which read all entries of the factors in the order in which they are stored. */
final class PlainSweeps extends Sweeps {
    /** Without the couplings, the sweeps solve with the diagonal blocks alone. */
    private final boolean coupled;

    PlainSweeps(ColumnFactors factors, boolean coupled) {
        super(factors, 1);
        this.coupled = coupled;
    }

    private int lastCoupling(int stage) {
        return factors.firstCoupling[coupled ? stage + 1 : stage];
    }

    @Override
    void forward(int stage) {
        int from = factors.firstPivot[stage];
        int to = factors.firstPivot[stage + 1];
        if (transposed) {
            pivots.substituteTransposed(from, to, y, x);
        } else {
            factors.couplings.subtract(factors.firstCoupling[stage], lastCoupling(stage), x, y);
            factors.lower.subtract(pivots.firstBelow[from], pivots.firstBelow[to], y, y);
        }
    }

    @Override
    void backward(int stage) {
        int from = factors.firstPivot[stage];
        int to = factors.firstPivot[stage + 1];
        if (transposed) {
            factors.lower.subtractTransposed(pivots.firstBelow[from], pivots.firstBelow[to], x, x);
            factors.couplings.subtractTransposed(factors.firstCoupling[stage], lastCoupling(stage), x, y);
        } else {
            pivots.substitute(from, to, y, x);
        }
    }
}
