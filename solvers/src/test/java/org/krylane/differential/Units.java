package org.krylane.differential;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The factors in A = R M C, where M is a matrix in its natural units. The library sees only A. The checks measure x as
 * C x, so that no choice of units makes them easier or harder.
 */
record Units(double[] row, double[] column, String name) {
    static Units natural(int n) {
        double[] ones = new double[n];
        Arrays.fill(ones, 1);
        return new Units(ones, ones, "natural");
    }

    Units transposed() {
        return new Units(column, row, name);
    }

    /** Returns the unknowns of A that stand for these unknowns of M. */
    double[] unknowns(double[] natural) {
        return IntStream.range(0, natural.length)
                .mapToDouble(j -> natural[j] / column[j])
                .toArray();
    }

    /** Returns the largest of A's unknowns, in natural units. */
    double size(double[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(j -> Math.abs(x[j] * column[j]))
                .max()
                .orElse(0);
    }

    double distance(double[] x, double[] y) {
        return size(IntStream.range(0, x.length).mapToDouble(j -> x[j] - y[j]).toArray());
    }
}
