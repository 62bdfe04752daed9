package org.krylane.direct.column;

import org.krylane.kernels.dense.Strips;

/** The sweeps for several vectors, one in each lane, so that an entry of the factors is read once for all. */
final class LaneSweeps extends Sweeps {
    static final int LANES = Strips.DOUBLES.height();

    LaneSweeps(ColumnFactors factors) {
        super(factors, LANES);
    }

    /** Lanes that are left over repeat the last vector. */
    @Override
    void load(double[][] b, int first) {
        for (int i = 0; i < factors.size(); i++) {
            for (int lane = 0; lane < LANES; lane++) {
                y[i * LANES + lane] = b[Math.min(first + lane, b.length - 1)][i];
            }
        }
    }

    @Override
    void store(double[][] answers, int first) {
        int lanes = Math.min(LANES, answers.length - first);
        for (int i = 0; i < factors.size(); i++) {
            for (int lane = 0; lane < lanes; lane++) {
                answers[first + lane][i] = x[i * LANES + lane];
            }
        }
    }

    @Override
    void forward(int stage) {
        int from = factors.firstPivot[stage];
        int to = factors.firstPivot[stage + 1];
        if (!transposed) {
            subtract(factors.couplings, factors.firstCoupling[stage], factors.firstCoupling[stage + 1], x, y);
            subtract(factors.lower, pivots.firstBelow[from], pivots.firstBelow[to], y, y);
            return;
        }
        for (int k = from; k < to; k++) {
            for (int at = pivots.start[k]; at < pivots.start[k + 1]; at++) {
                subtract(pivots.value, at, y, pivots.columns[k], y, pivots.index[at]);
            }
            divide(k, pivots.columns[k], pivots.rows[k]);
        }
    }

    @Override
    void backward(int stage) {
        int from = factors.firstPivot[stage];
        int to = factors.firstPivot[stage + 1];
        if (transposed) {
            subtractTransposed(factors.lower, pivots.firstBelow[from], pivots.firstBelow[to], x);
            subtractTransposed(factors.couplings, factors.firstCoupling[stage], factors.firstCoupling[stage + 1], y);
            return;
        }
        for (int k = to - 1; k >= from; k--) {
            divide(k, pivots.rows[k], pivots.columns[k]);
            for (int at = pivots.start[k]; at < pivots.start[k + 1]; at++) {
                subtract(pivots.value, at, x, pivots.index[at], x, pivots.columns[k]);
            }
        }
    }

    private void divide(int k, int equation, int unknown) {
        double inverse = pivots.inverses[k];
        for (int lane = 0; lane < LANES; lane++) {
            x[unknown * LANES + lane] = inverse * y[equation * LANES + lane];
        }
    }

    private static void subtract(Entries entries, int from, int to, double[] known, double[] target) {
        for (int k = from; k < to; k++) {
            subtract(entries.values, k, known, entries.columns[k], target, entries.rows[k]);
        }
    }

    private static void subtract(double[] values, int k, double[] known, int source, double[] target, int place) {
        Strips.DOUBLES.multiplyVector(1, known, source * LANES, values, k, 0, target, place * LANES);
    }

    private void subtractTransposed(Entries entries, int from, int to, double[] target) {
        for (int k = to - 1; k >= from; k--) {
            subtract(entries.values, k, x, entries.rows[k], target, entries.columns[k]);
        }
    }
}
