package org.krylane.differential;

import java.util.stream.IntStream;

/** What applications do to the diagonal and to single rows. Sizes are relative to the row's largest entry. */
enum Values {
    PLAIN,
    TINY_DIAGONALS,
    ZERO_DIAGONALS,
    /** Rounding dust on the diagonal where there should be zeros. */
    DUST,
    /** A late interior-point step: diagonals from 1e-12 to 1e12 times what they were. */
    BARRIER,
    /** The same terms added to the diagonal, as bounds add them to a Hessian. */
    ADDED_BARRIER,
    PENALTIES,
    /** Rows of the identity among coefficients of any size. */
    IDENTITY_ROWS,
    IDENTITY_ROWS_AND_COLUMNS;

    void apply(Draft m, Dice dice) {
        int n = m.size();
        double share = dice.pick(0.0, 0.1, 0.3, isDiagonalOnly() ? 1.0 : 0.2);
        boolean[] chosen = new boolean[n];
        IntStream.range(0, n).forEach(i -> chosen[i] = dice.chance(share));
        chosen[dice.below(n)] = true;
        if (this == IDENTITY_ROWS || this == IDENTITY_ROWS_AND_COLUMNS) {
            double stiffness = dice.chance(0.4) ? 1 : dice.powerOfTen(-12, 12);
            boolean columns = this == IDENTITY_ROWS_AND_COLUMNS;
            m.change((i, j, v) -> chosen[i] || (columns && chosen[j]) ? 0 : stiffness * v);
        }
        double penalty = dice.chance(0.3) ? 1e30 : dice.powerOfTen(6, 30);
        double reach = dice.pick(4, 8, 12);
        boolean split = dice.chance(0.5);
        for (int i = 0; i < n; i++) {
            double barrier = split ? dice.powerOfTen(reach - 1, reach) : dice.powerOfTen(0, reach);
            barrier = dice.chance(0.5) ? barrier : 1 / barrier;
            double old = m.get(i, i);
            double next = diagonal(old, m.scale(i), chosen[i], this == PENALTIES ? penalty : barrier, dice);
            if (next != old) {
                m.set(i, i, next);
            }
        }
    }

    private boolean isDiagonalOnly() {
        return this == TINY_DIAGONALS || this == ZERO_DIAGONALS || this == ADDED_BARRIER;
    }

    private double diagonal(double old, double scale, boolean chosen, double weight, Dice dice) {
        return switch (this) {
            case PLAIN -> old;
            case TINY_DIAGONALS -> chosen ? 1e-17 * scale * dice.entry() : old;
            case ZERO_DIAGONALS -> chosen ? 0 : old;
            case DUST -> old == 0 && dice.chance(0.7) ? 1e-17 * scale * dice.entry() : old;
            case BARRIER -> old * weight;
            case ADDED_BARRIER -> chosen && old != 0 ? old + Math.copySign(scale * weight, old) : old;
            case PENALTIES -> chosen ? old + scale * weight : old;
            case IDENTITY_ROWS, IDENTITY_ROWS_AND_COLUMNS -> chosen ? 1 : old;
        };
    }
}
