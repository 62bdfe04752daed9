package org.krylane.bridge.mkl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.SparseMatrix;
import org.krylane.bridge.NativeMemory;
import org.krylane.io.MatrixFiles;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.operator.Operator;
import org.krylane.operator.Problem;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.storage.Checks;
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
        Problem problem = Problem.of(
                Team.SERIAL, MatrixFiles.readMatrix(Needs.data("matrices/sherman5.mtx.gz")), "auto", note -> {});
        Csr a = problem.matrix("the test");
        try (NativeMemory memory = new NativeMemory()) {
            check(memory, problem.operator(), MklMatrix.product(memory, a), a.rows());
            check(
                    memory,
                    PreconditionerFactory.setUp(IncompleteFactorisation.ILU0, problem),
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
}
