package org.krylane.perf.race;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.krylane.Factorisation;
import org.krylane.Preconditioner;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.bridge.mkl.Pardiso;
import org.krylane.operator.Probes;
import org.krylane.operator.SystemMatrix;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Sample;
import org.krylane.perf.Stopwatch;

/** The direct solver on one matrix, beside PARDISO and beside itself. Each ratio is NaN where it has no meaning. */
public final class DirectRace {
    private static final int ROUNDS = 3;
    private static final int RIGHT_HAND_SIDES = 32;

    /** Each of our tasks runs this long before it is timed, for the JIT. */
    private static final double WARM_UP_SECONDS = 1;

    /** A shorter task is repeated within a round. */
    private static final double ROUND_SECONDS = 0.05;

    /** An ordering that costs PARDISO this many times the other is not run again. */
    private static final double HOPELESS = 1.5;

    private final SparseMatrix a;
    private final TestCase testCase;
    private final SystemMatrix problem;

    /**
     * Ordering, factorisation and one solve.
     *
     * @param pardiso PARDISO's time at its better ordering, over ours
     * @param twoThreads our time on one thread over that on two
     */
    public record Whole(double seconds, double pardiso, double twoThreads) {}

    /**
     * What a kept factorisation gives.
     *
     * @param relativeEntries our entries over those of PARDISO's nested dissection
     * @param refactor PARDISO's time to factor again, over ours
     * @param block the time of a loop over the right-hand sides, over that of one call for all
     */
    public record Kept(String ordering, long entries, double relativeEntries, double refactor, double block) {}

    public DirectRace(SparseMatrix a) {
        this.a = a;
        testCase = TestCase.of(Operand.of(a));
        problem = testCase.problem();
    }

    public Whole whole() {
        DoubleSupplier dissection = () -> pardiso(Pardiso.Ordering.NESTED_DISSECTION);
        DoubleSupplier degree = () -> pardiso(Pardiso.Ordering.MINIMUM_DEGREE);
        boolean both = degree.getAsDouble() < HOPELESS * dissection.getAsDouble() + ROUND_SECONDS;
        double[] seconds = medians(
                both
                        ? List.of(() -> solve(1), () -> solve(2), dissection, degree)
                        : List.of(() -> solve(1), () -> solve(2), dissection));
        double peer = Math.min(seconds[2], seconds[seconds.length - 1]);
        return new Whole(seconds[0], peer / seconds[0], seconds[0] / seconds[1]);
    }

    private double solve(int threads) {
        double[] x = new double[a.rows()];
        Stopwatch clock = new Stopwatch();
        try (Solver solver = Solver.builder(a)
                .preconditioner(Preconditioner.direct())
                .threads(threads)
                .build()) {
            solver.solve(testCase.b(), x);
        }
        return ifSolved(clock.lap(), x);
    }

    private double pardiso(Pardiso.Ordering ordering) {
        TimedRun run = MklConfigurations.factor(testCase, problem, ordering);
        return ifSolved(run.seconds(), run.x());
    }

    private double ifSolved(double seconds, double[] x) {
        double residual = Matrices.relativeResidual(testCase.a().rows(), testCase.b(), x);
        return residual <= testCase.tolerance() ? seconds : Double.POSITIVE_INFINITY;
    }

    public Kept kept() {
        Mkl.useThreads(1);
        try (NativeMemory memory = new NativeMemory();
                Factorisation ours = Factorisation.builder(a).threads(1).analyse()) {
            Pardiso peer = new Pardiso(memory, problem.csr(), problem.isSymmetric());
            peer.analyseAndFactor(Pardiso.Ordering.NESTED_DISSECTION);
            double[] seconds = medians(List.of(timed(ours::factor), timed(peer::factor)));
            return new Kept(
                    ours.ordering(),
                    ours.entries(),
                    (double) ours.entries() / peer.entries(),
                    seconds[1] / seconds[0],
                    ours.isSingular() ? Double.NaN : block(ours));
        }
    }

    private double block(Factorisation factors) {
        double[][] b = new double[RIGHT_HAND_SIDES][];
        Arrays.setAll(b, seed -> Probes.random(a.rows(), seed));
        double[][] x = new double[RIGHT_HAND_SIDES][a.rows()];
        Runnable loop = () -> {
            for (int v = 0; v < b.length; v++) {
                factors.solve(b[v], x[v]);
            }
        };
        double[] seconds = medians(List.of(timed(loop), timed(() -> factors.solve(b, x))));
        return seconds[0] / seconds[1];
    }

    private static DoubleSupplier timed(Runnable task) {
        return () -> {
            Stopwatch clock = new Stopwatch();
            task.run();
            return clock.lap();
        };
    }

    /** The median seconds of each task, over rounds that take the tasks in turn. */
    private static double[] medians(List<DoubleSupplier> tasks) {
        Stopwatch.repeatFor(WARM_UP_SECONDS, tasks.getFirst());
        double[][] seconds = new double[tasks.size()][ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            for (int task = 0; task < tasks.size(); task++) {
                System.gc();
                seconds[task][round] = Stopwatch.repeatFor(ROUND_SECONDS, tasks.get(task));
            }
        }
        return Arrays.stream(seconds)
                .mapToDouble(all -> Sample.of(all).median())
                .toArray();
    }
}
