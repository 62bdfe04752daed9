package org.krylane.perf.race;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.bridge.mkl.MklIlu0;
import org.krylane.bridge.mkl.MklKrylov;
import org.krylane.bridge.mkl.MklMatrix;
import org.krylane.bridge.mkl.Pardiso;
import org.krylane.bridge.mkl.SegmentOperator;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;
import org.krylane.perf.Stopwatch;

/** MKL's Krylov methods with its ILU(0) and without, and its direct solver. */
final class MklConfigurations {
    private static final int RESTART = 30;

    private MklConfigurations() {}

    static List<Configuration> krylov(TestCase testCase) {
        SystemMatrix problem = testCase.problem();
        boolean definite =
                problem.isSymmetric() && Arrays.stream(problem.diagonal()).allMatch(entry -> entry > 0);
        String method = definite ? "CG" : "FGMRES(" + RESTART + ")";
        int restart = definite ? 0 : RESTART;
        List<Configuration> configurations = new ArrayList<>();
        for (boolean halved : problem.isSymmetric() ? List.of(false, true) : List.of(false)) {
            for (boolean preconditioned : List.of(true, false)) {
                configurations.add(new Configuration(
                        method + (preconditioned ? ", ILU(0)" : "") + (halved ? ", symmetric product" : ""),
                        () -> iterate(testCase, problem, restart, preconditioned, halved)));
            }
        }
        return configurations;
    }

    private static TimedRun iterate(
            TestCase testCase, SystemMatrix problem, int restart, boolean preconditioned, boolean halved) {
        Mkl.useThreads(testCase.threads());
        Csr a = problem.csr();
        double[] rhs = testCase.rhsFor(problem);
        double target = testCase.tolerance() * problem.space().norm(rhs);
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment b = memory.doubles(rhs);
            MemorySegment x = memory.doubles(rhs.length);
            long before = Mkl.nanosInCalls();
            SegmentOperator m = preconditioned ? MklIlu0.setUp(memory, a) : null;
            SegmentOperator product = halved ? MklMatrix.symmetricProduct(memory, a) : MklMatrix.product(memory, a);
            MklKrylov krylov = new MklKrylov(memory, rhs.length, restart, product, m);
            double setup = (Mkl.nanosInCalls() - before) / 1e9;
            AtomicInteger iterations = new AtomicInteger();
            Stopwatch clock = new Stopwatch();
            krylov.solve(b, x, norm -> iterations.incrementAndGet() < TestCase.PEER_ITERATIONS && norm > target);
            return timedRun(x, rhs, iterations.get(), setup, clock.lap());
        }
    }

    static List<Configuration> pardiso(TestCase testCase) {
        SystemMatrix problem = testCase.problem();
        return List.of(
                new Configuration(
                        "nested dissection", () -> factor(testCase, problem, Pardiso.Ordering.NESTED_DISSECTION)),
                new Configuration("minimum degree", () -> factor(testCase, problem, Pardiso.Ordering.MINIMUM_DEGREE)));
    }

    static TimedRun factor(TestCase testCase, SystemMatrix problem, Pardiso.Ordering ordering) {
        Mkl.useThreads(testCase.threads());
        double[] rhs = testCase.rhsFor(problem);
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment b = memory.doubles(rhs);
            MemorySegment x = memory.doubles(rhs.length);
            Pardiso solver = new Pardiso(memory, problem.csr(), problem.isSymmetric());
            Stopwatch clock = new Stopwatch();
            solver.analyseAndFactor(ordering);
            double setup = clock.lap();
            solver.apply(b, x);
            return timedRun(x, rhs, 1, setup, clock.lap());
        }
    }

    private static TimedRun timedRun(MemorySegment x, double[] answer, int iterations, double setup, double solve) {
        NativeMemory.get(x, answer);
        return new TimedRun(answer, iterations, setup, solve);
    }
}
