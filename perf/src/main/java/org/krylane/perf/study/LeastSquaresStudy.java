package org.krylane.perf.study;

import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.krylane.Factorisation;
import org.krylane.LeastSquares;
import org.krylane.LeastSquaresResult;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.perf.Sample;
import org.krylane.perf.Stopwatch;
import org.krylane.perf.Table;

/** Well-conditioned least-squares problems, beside a plain Cholesky solve of their normal equations. */
final class LeastSquaresStudy {
    /** Rounds that are timed, after as many that are not. */
    private static final int ROUNDS = 5;

    private LeastSquaresStudy() {}

    static void run(Experiment experiment) {
        Table table = experiment.table(
                "Least squares",
                "Warm medians of interleaved rounds on one core. The rows have random values, on unknowns that are"
                        + " near each other. The Cholesky solve includes forming A' A and A' b, and is not refined"
                        + " against A.",
                "unknowns",
                "rows",
                "entries in a row",
                "solver",
                "seconds",
                "Cholesky",
                "ours/Cholesky");
        int side = experiment.choose(20, 400);
        int edge = experiment.choose(6, 32);
        race(experiment, table, "a chain", side * side, 10, (first, k) -> first + k);
        race(experiment, table, "a plane", side * side, 4, (first, k) -> first + k % 2 + k / 2 * side);
        race(experiment, table, "a plane, wider rows", side * side, 9, (first, k) -> first + k % 3 + k / 3 * side);
        race(
                experiment,
                table,
                "a solid",
                edge * edge * edge,
                8,
                (first, k) -> first + k % 2 + edge * (k / 2 % 2 + k / 4 * edge));
    }

    private static void race(
            Experiment experiment, Table table, String name, int unknowns, int length, IntBinaryOperator column) {
        if (!experiment.starts(name)) {
            return;
        }
        Random random = new Random(1);
        SparseMatrix.Builder builder = SparseMatrix.builder(6 * unknowns, unknowns);
        for (int at = 0; at < 6 * unknowns * length; at++) {
            builder.add(at / length, column.applyAsInt(at / length / 6, at % length) % unknowns, random.nextGaussian());
        }
        SparseMatrix a = builder.build();
        double[] b = random.doubles(a.rows()).toArray();
        double[] x = new double[unknowns];
        double[][] seconds = new double[3][ROUNDS];
        String method = "";
        for (int round = -ROUNDS; round < ROUNDS; round++) {
            int at = Math.max(round, 0);
            Stopwatch watch = new Stopwatch();
            try (LeastSquares fit = LeastSquares.builder(a).threads(1).build()) {
                LeastSquaresResult result = fit.solve(b, x);
                method = result.converged() ? result.method() : result.status().toString();
            }
            seconds[0][at] = watch.lap();
            solveNormalEquations(a, b, x);
            seconds[1][at] = watch.lap();
            seconds[2][at] = seconds[0][at] / seconds[1][at];
        }
        table.add(
                name,
                a.rows(),
                length,
                method,
                Sample.of(seconds[0]).median(),
                Sample.of(seconds[1]).median(),
                Table.times(Sample.of(seconds[2]).median()));
    }

    private static void solveNormalEquations(SparseMatrix a, double[] b, double[] x) {
        SparseMatrix transpose = a.transpose();
        try (Factorisation factors = Factorisation.builder(transpose.times(a))
                .kind(Factorisation.Kind.CHOLESKY)
                .threads(1)
                .analyse()) {
            factors.factor();
            factors.solve(StoredMatrix.csrOf(transpose).times(b), x);
        }
    }
}
