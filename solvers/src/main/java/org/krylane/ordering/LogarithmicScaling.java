package org.krylane.ordering;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.DenseKernels;

/**
 * The scaling of Curtis and Reid (1972), which minimises the sum of (ln |a_ij| + u_i + v_j)^2 over the nonzeros. Unlike
 * one that goes by largest entries, it gives the same scaled matrix whatever the units were. But it takes many passes,
 * and its factors compound along a chain, so it is a last resort. Conjugate gradients solve its normal equations.
 */
public final class LogarithmicScaling {
    private static final int MOST_ITERATIONS = 1000;
    private static final double SOLVED = 1e-12;

    /** Factors beyond this logarithm would overflow in a product of two. */
    private static final double LARGEST = 300;

    /** Half the digits. */
    private static final double DUST = 1e-8;

    private LogarithmicScaling() {}

    public static Scaling of(Team team, Csr a) {
        int n = a.rows();
        double[] counts = sumOverEntries(a, (row, k) -> 1);
        double[] r = sumOverEntries(a, (row, k) -> -Math.log(Math.abs(a.value()[k])));
        double[] x = new double[2 * n];
        double[] p = new double[2 * n];
        double rho = 1;
        for (int step = 0; step < MOST_ITERATIONS; step++) {
            team.poll();
            double previous = rho;
            rho = IntStream.range(0, r.length)
                    .mapToDouble(i -> r[i] * r[i] / Math.max(1, counts[i]))
                    .sum();
            if (rho < SOLVED) {
                break;
            }
            double beta = rho / previous;
            Arrays.setAll(p, i -> r[i] / Math.max(1, counts[i]) + beta * p[i]);
            double[] q = sumOverEntries(a, (row, k) -> p[row] + p[n + a.index()[k]]);
            double alpha = rho / DenseKernels.BEST.dot(p, q, 0, p.length);
            Arrays.setAll(x, i -> x[i] + alpha * p[i]);
            Arrays.setAll(r, i -> r[i] - alpha * q[i]);
        }
        boolean usable = Checks.largest(x) < LARGEST;
        Arrays.setAll(x, i -> usable ? Math.exp(x[i]) : 1);
        return new Scaling(
                Arrays.copyOf(x, n),
                Arrays.copyOfRange(x, n, 2 * n),
                IntStream.range(0, n).toArray());
    }

    /** The same once more without the entries that it finds tiny in their rows, since they pull all others askew. */
    public static Scaling withoutDust(Team team, Csr a) {
        Scaling first = of(team, a);
        Csr scaled = a.scaled(first.rows(), first.columns());
        double[] largest =
                IntStream.range(0, a.rows()).mapToDouble(scaled::largest).toArray();
        return of(team, a.filter((row, column) -> Math.abs(scaled.get(row, column)) > DUST * largest[row]));
    }

    @FunctionalInterface
    private interface Term {
        double of(int row, int place);
    }

    /** The sums over the nonzeros of each row, and then those of each column. */
    private static double[] sumOverEntries(Csr a, Term term) {
        double[] sums = new double[2 * a.rows()];
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                double value = a.value()[k] == 0 ? 0 : term.of(row, k);
                sums[row] += value;
                sums[a.rows() + a.index()[k]] += value;
            }
        }
        return sums;
    }
}
