package org.krylane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.krylane.catalog.Catalog;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Launch;
import org.krylane.testing.SolverContract;

/** The contract for our own methods, which also promise the same bits and no allocation. */
class ContractTest extends SolverContract {
    private static final SparseMatrix LARGE = Fixtures.scaled(Models.matrix("diffusion3d:270x250x1"), 1, 0.01);

    /**
     * Those that iterate on a reduced system have tests of their own. Every other method with a weak preconditioner and
     * with multigrid; every preconditioner with the two usual methods.
     */
    @Override
    protected Stream<String> pairs() {
        Stream<String> methods = Catalog.methods().stream()
                .filter(method -> !method.takes("velocity") && !method.takes("outer"))
                .flatMap(method ->
                        Stream.of("none", "ssor", "amg", "auto").map(m -> "solver=" + method.name() + " precond=" + m))
                .filter(pair -> !pair.equals("solver=richardson precond=none"));
        Stream<String> preconditioners = Catalog.preconditioners().stream()
                .filter(m -> !m.takes("velocity"))
                .flatMap(m -> Stream.of("auto", "bicgstab").map(method -> "solver=" + method + " precond=" + m.name()));
        Stream<String> multigrids = Stream.of(
                        "coarsening=pairwise",
                        "coarsening=pairwise cycle=v",
                        "coarsening=smoothed",
                        "coarsening=smoothed cycle=w",
                        "cycle=k",
                        "cycle=v sweeps=1",
                        "smoother=chebyshev",
                        "smoother=spai",
                        "smoother=ilu",
                        "smoother=lines")
                .map(options -> "precond=amg " + options);
        Stream<String> others = Stream.of(
                "solver=fgmres restart-rule=cost precond=jacobi",
                "solver=chebyshev bounds=gershgorin precond=jacobi",
                "solver=fgmres basis=float precond=ssor",
                "solver=fgmres gram-schmidt=modified precond=ssor",
                "precond=schwarz variant=restricted overlap=2 local=ssor",
                "precond=spai theta=0.3",
                "precond=ilut drop=0 fill=0 order=amd matching=false",
                "precond=uzawa-mg coarse-degree=8");
        return Stream.of(methods, preconditioners, multigrids, others)
                .flatMap(Function.identity())
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void anyNumberOfThreadsGivesTheSameBits(String pair) {
        double[] b = Fixtures.rhs(LARGE);
        double[][] answers = new double[2][b.length];
        Fixtures.solve(LARGE, b, answers[0], builder(LARGE, pair).threads(1).maxIterations(3));
        Fixtures.solve(LARGE, b, answers[1], builder(LARGE, pair).threads(3).maxIterations(3));
        assertThat(Arrays.mismatch(answers[0], answers[1])).isEqualTo(-1);
    }

    /**
     * Vector code allocates until the JIT has compiled it. Under {@code -Xbatch} a caller waits for the compiler, so
     * that happens after a fixed number of calls, however busy the machine is.
     */
    @Test
    void aWarmIterationAllocatesNothing() throws Exception {
        Launch probe = Launch.of(
                List.of(
                        Launch.JAVA,
                        "-Xbatch",
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        AllocationProbe.class.getName()),
                Map.of());
        assertThat(probe.status()).as(probe.err()).isZero();
        assertThat(probe.out().lines()).as("the pairs that allocate").isEmpty();
    }

    /** A program that prints the pairs whose iterations allocate. */
    static final class AllocationProbe {
        private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        private static final int ITERATIONS = 3;

        /** Enough for C2 to take up a method that is called once in each iteration. */
        private static final int MOST_RUNS = 5000;

        /**
         * Runs in a row without allocation. The count may have to start again, because the JVM allocates a few
         * bytes now and then on a thread that sets off a compilation.
         */
        private static final int CLEAN_RUNS = 100;

        private AllocationProbe() {}

        public static void main(String[] arguments) {
            new ContractTest().pairs().filter(AllocationProbe::allocates).forEach(System.out::println);
        }

        private static boolean allocates(String pair) {
            long[] allocated = new long[ITERATIONS + 1];
            double[] b = Fixtures.random(GRID.rows(), 1);
            double[] x = new double[b.length];
            Solver.Builder builder = builder(GRID, pair)
                    .tolerance(0)
                    .maxIterations(ITERATIONS)
                    .listener((iteration, residual) -> allocated[iteration] = THREADS.getCurrentThreadAllocatedBytes());
            try (Solver solver = builder.build()) {
                int clean = 0;
                for (int run = 0; run < MOST_RUNS && clean < CLEAN_RUNS; run++) {
                    solver.apply(b, x);
                    clean = allocated[0] > 0 && allocated[ITERATIONS] == allocated[0] ? clean + 1 : 0;
                }
                return clean < CLEAN_RUNS;
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void aSingularMatrixIsSolvedOrCalledInconsistent(String pair) {
        SparseMatrix part = Models.matrix("neumann3d:22x15x1");
        SparseMatrix a = Fixtures.disconnected(part, Fixtures.scaled(part, 3, 0));
        double[] b = Fixtures.rhs(a);
        if (pair.contains("cholesky")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(builder(a, pair)::build)
                    .withMessageContainingAll("positive definite", "ldlt");
        } else if (!pair.contains("theta=0.3")) { // that must invert the matrix
            Fixtures.converge(a, b, pair);
            b[0] += 1;
            SolveResult result = Fixtures.solve(a, b, builder(a, pair));
            double floor = 1
                    / Math.sqrt(part.rows())
                    / Math.sqrt(Arrays.stream(b).map(value -> value * value).sum());
            assertThat(result.status()).isEqualTo(Status.INCONSISTENT);
            assertThat(result.relativeResidual()).isCloseTo(floor, withinPercentage(0.01));
        }
    }
}
