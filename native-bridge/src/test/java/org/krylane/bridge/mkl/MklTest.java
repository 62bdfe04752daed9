package org.krylane.bridge.mkl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.io.MatrixFiles;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

class MklTest {
    @BeforeEach
    void needsMkl() {
        Needs.require(Mkl.isAvailable(), "MKL: run native-bridge/install-peers");
    }

    /** The runs are short: over hundreds of steps, the order of a sum alone moves CG's count by more than 2%. */
    @ParameterizedTest
    @CsvSource({
        "poisson3d:20, cg, none, none",
        "diffusion3d:20, cg, ilu0, mkl-ilu0",
        "convection3d:16, fgmres restart=12, none, none",
        "convection3d:16, fgmres restart=12, ilu0, mkl-ilu0",
        "poisson2d:40, fgmres, ilu0, mkl-ilu0"
    })
    void ourIterationsAgreeWithMkls(String model, String method, String ours, String theirs) {
        SparseMatrix a = Models.matrix(model);
        int expected = Fixtures.converge(a, "solver=mkl-" + method + " precond=" + theirs)
                .iterations();
        assertThat(Fixtures.converge(a, "solver=" + method + " precond=" + ours).iterations())
                .isCloseTo(expected, within(1 + expected / 100));
    }

    @Test
    void ourProductAndIlu0AgreeWithMklsOnARealMatrix() throws IOException {
        SystemMatrix system = Normalisation.of(
                Team.SERIAL, StoredMatrix.csrOf(MatrixFiles.readMatrix(Needs.data("matrices/sherman5.mtx.gz"))));
        Csr a = system.csr();
        try (NativeMemory memory = new NativeMemory()) {
            check(memory, system.operator(), MklMatrix.product(memory, a), a.rows());
            check(
                    memory,
                    PreconditionerFactory.setUp(IncompleteFactorisation.ILU0, system),
                    MklIlu0.setUp(memory, a),
                    a.rows());
        }
    }

    private static void check(NativeMemory memory, Operator ours, SegmentOperator theirs, int size) {
        double[] x = Fixtures.random(size, 1);
        double[] actual = new double[size];
        double[] expected = new double[size];
        MemorySegment image = memory.doubles(size);
        ours.apply(x, actual);
        theirs.apply(memory.doubles(x), image);
        NativeMemory.get(image, expected);
        assertThat(actual).containsExactly(expected, within(1e-13 * Checks.largest("y", expected)));
    }

    @Test
    void pardisoTakesEveryKindOfMatrix() {
        for (SparseMatrix a : List.of(
                Models.matrix("convection3d:8"),
                Fixtures.scaled(Models.matrix("poisson2d:20"), 1, -1.1),
                Fixtures.dense(new double[] {0, 1}, new double[] {1, 0}))) {
            assertThat(Fixtures.converge(a, "solver=gmres precond=pardiso").iterations())
                    .isOne();
        }
    }

    @Test
    void theVersionNamesTheCodePath() {
        assertThat(Mkl.version()).contains("Math Kernel Library");
    }

    @Test
    void mklRootComesFirstAndTheNewestReleaseInIt() {
        assertThat(Mkl.candidates("/mkl"))
                .containsSubsequence(
                        "/mkl/lib/libmkl_rt.so.3",
                        "/mkl/lib/libmkl_rt.so.2",
                        NativeLibrary.peersFolder() + "/mkl/libmkl_rt.so.2",
                        "libmkl_rt.so.3");
    }

    @Test
    void anOperatorsThreadCountHoldsOnTheThreadThatAppliesIt() throws Exception {
        SystemMatrix system = Normalisation.of(Team.SERIAL, StoredMatrix.csrOf(Models.matrix("poisson2d:3")));
        List<Integer> seen = new ArrayList<>();
        try (Operator m = MklOperator.of(system, memory -> (x, y) -> seen.add(localThreads()))) {
            onAThreadWithItsOwnCount(() -> m.apply(new double[9], new double[9]));
        }
        assertThat(seen).containsExactly(1);
    }

    @Test
    void aMethodsThreadCountHoldsOnTheThreadThatSolves() throws Exception {
        SparseMatrix a = Models.matrix("poisson2d:20");
        List<Integer> seen = new ArrayList<>();
        try (Solver solver = Solver.builder(a)
                .configure(Fixtures.options("solver=mkl-cg threads=1"))
                .listener((iteration, residual) -> seen.add(localThreads()))
                .build()) {
            onAThreadWithItsOwnCount(() -> solver.solve(Fixtures.rhs(a), new double[a.rows()]));
        }
        assertThat(seen.subList(1, 5)).containsOnly(1);
    }

    private static void onAThreadWithItsOwnCount(Runnable work) throws Exception {
        FutureTask<Integer> countAfterwards = new FutureTask<>(() -> {
            Mkl.useThreads(5);
            work.run();
            return localThreads();
        });
        Thread.ofPlatform().start(countAfterwards);
        assertThat(countAfterwards.get()).isEqualTo(5);
    }

    private static int localThreads() {
        int threads = Mkl.useThreads(0);
        Mkl.useThreads(threads);
        return threads;
    }

    @Test
    void theErrorsOfIlu0AreToldApart() {
        int[] start = {0, 2, 4};
        int[] index = {0, 1, 0, 1};
        Map.of(
                        "every diagonal entry",
                                new Csr(2, 2, new int[] {0, 2, 3}, new int[] {0, 1, 0}, new double[] {1, 1, 1}),
                        "zero pivot", new Csr(2, 2, start, index, new double[] {1, 1, 1, 1}),
                        "factors overflow", new Csr(2, 2, start, index, new double[] {1e-320, 1, 1, 1}),
                        "at least one row", Csr.empty(0, 0),
                        "ascending order", new Csr(2, 2, start, new int[] {1, 0, 0, 1}, new double[] {1, 2, 1, 2}))
                .forEach((cause, a) -> {
                    try (NativeMemory memory = new NativeMemory()) {
                        assertThatIllegalArgumentException()
                                .as(cause)
                                .isThrownBy(() -> MklIlu0.setUp(memory, a))
                                .withMessageContaining(cause);
                    }
                });
    }

    @ParameterizedTest
    @CsvSource({
        "Intel(R) Advanced Vector Extensions 512 (Intel(R) AVX-512) enabled processors, 512",
        "Intel(R) Advanced Vector Extensions 2 (Intel(R) AVX2) enabled processors, 256",
        "Intel(R) Streaming SIMD Extensions 4.2 (Intel(R) SSE4.2) enabled processors, 128",
        "Intel(R) Architecture processors, 0"
    })
    void theVectorWidthIsReadFromTheNameOfItsCode(String name, int bits) {
        assertThat(Mkl.bitsOf(name)).isEqualTo(bits);
    }
}
