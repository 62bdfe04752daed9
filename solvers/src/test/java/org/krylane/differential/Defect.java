package org.krylane.differential;

import java.util.TreeMap;

/** Ways to make a matrix exactly singular. Entries become multiples of 1/8, so that no sum of them is rounded. */
enum Defect {
    /** A graph's Laplacian with no value held: each separate part floats. */
    FLOATING,
    /** The diagonal is chosen to give a null vector of mixed signs and sizes. */
    HIDDEN_NULL_VECTOR,
    REPEATED_ROW,
    COMBINED_ROWS,
    EMPTY_ROW,
    EMPTY_COLUMN;

    /** A symmetric matrix stays so: what is done to a row is then done to its column. */
    void apply(Draft m, Dice dice) {
        boolean symmetric = m.isSymmetric();
        m.change((i, j, v) -> Math.signum(v) * Math.min(64, Math.max(1, Math.rint(8 * Math.abs(v)))) / 8);
        if (this == FLOATING) {
            m.change((i, j, v) -> -Math.abs(v));
            for (int i = 0; i < m.size(); i++) {
                m.set(i, i, m.offDiagonalSum(i));
            }
        } else if (this == HIDDEN_NULL_VECTOR) {
            hideNullVector(m, dice);
        } else {
            for (int count = dice.pick(1, 1, 2, 3); count > 0; count--) {
                spoilOne(m, symmetric, dice);
            }
        }
    }

    private static void hideNullVector(Draft m, Dice dice) {
        double[] v = new double[m.size()];
        for (int i = 0; i < v.length; i++) {
            v[i] = dice.sign() * dice.pick(1, 1, 2, 4);
        }
        double[] product = new double[v.length];
        m.forEach((i, j, value) -> product[i] += value * v[j]);
        for (int i = 0; i < v.length; i++) {
            m.add(i, i, -product[i] / v[i]);
        }
    }

    private void spoilOne(Draft m, boolean symmetric, Dice dice) {
        int n = m.size();
        int target = dice.below(n);
        boolean row = symmetric || this != EMPTY_COLUMN;
        boolean column = symmetric || this == EMPTY_COLUMN;
        m.change((i, j, v) -> (row && i == target) || (column && j == target) ? 0 : v);
        int sources = n == 1 ? 0 : this == REPEATED_ROW ? 1 : this == COMBINED_ROWS ? 3 : 0;
        for (int k = 0; k < sources; k++) {
            int source = (target + dice.from(1, n - 1)) % n;
            double weight = this == REPEATED_ROW ? 1 : dice.pick(1, -1, 2, -3);
            new TreeMap<>(m.row(source)).forEach((j, v) -> m.add(target, j, weight * v));
            for (int i = 0; i < n && symmetric; i++) {
                if (m.get(i, source) != 0) {
                    m.add(i, target, weight * m.get(i, source));
                }
            }
        }
    }
}
