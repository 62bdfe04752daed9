package org.krylane.differential;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A right-hand side, and what is known of its answer.
 *
 * @param solution the solution of a regular system, or one of a singular system's if b was made from it
 */
record Load(String name, Oracle oracle, double[] b, Optional<double[]> solution) {
    static Load draw(Oracle oracle, Dice dice) {
        int n = oracle.rows().size();
        int kind = dice.below(oracle.isSingular() ? 5 : 6);
        double[] v = IntStream.range(0, n).mapToDouble(i -> dice.entry()).toArray();
        if (kind < 3) {
            double zeros = kind == 0 ? dice.pick(0.3, 0.8) : 0;
            Arrays.setAll(v, i -> dice.chance(zeros) ? 0 : v[i]);
            double[] x = oracle.units().unknowns(v);
            double[] b = oracle.rows().times(x);
            if (Rows.largest(b) > 0) {
                String name = kind == 0 ? "A x with zeros in x" : "A x";
                return new Load(name, oracle, b, oracle.isSingular() ? Optional.of(x) : oracle.solve(b));
            }
        }
        double[] b = new double[n];
        if (kind == 3) {
            int row = dice.below(n);
            b[row] = oracle.units().row()[row];
        } else {
            Arrays.setAll(b, i -> dice.entry() * oracle.units().row()[i]);
        }
        return new Load(kind == 3 ? "unit vector" : "random b", oracle, b, oracle.solve(b));
    }

    /** Changes one entry, more often than not in a row that holds a value: the shortest, or the one with most in b. */
    Load withOneEntryChanged(Dice dice) {
        double[] unit = oracle.units().row();
        double[] rowSize = oracle.rows()
                .terms(
                        new double[b.length],
                        oracle.units().unknowns(Units.natural(b.length).row()));
        int way = dice.below(3);
        int row = dice.below(b.length);
        for (int i : dice.permutation(b.length)) {
            boolean heavier = Math.abs(b[i]) / unit[i] > Math.abs(b[row]) / unit[row];
            boolean shorter = oracle.rows().length(i) < oracle.rows().length(row);
            row = (way == 0 && heavier) || (way == 1 && shorter) ? i : row;
        }
        double[] next = b.clone();
        next[row] = b[row] != 0 ? 1.2 * b[row] : 0.2 * rowSize[row];
        return new Load(name + ", changed in row " + row, oracle, next, oracle.solve(next));
    }
}
