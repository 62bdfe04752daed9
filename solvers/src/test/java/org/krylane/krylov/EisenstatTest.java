package org.krylane.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.Refresh;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class EisenstatTest {
    private static Solver solver(SparseMatrix a, String options) {
        return Solver.builder(a)
                .configure(Fixtures.options(options))
                .tolerance(1e-11)
                .refresh(Refresh.NEVER)
                .build();
    }

    private static SolveResult assertSolves(Solver solver, SparseMatrix a) {
        double[] exact = Fixtures.random(a.rows(), 1);
        double[] x = new double[exact.length];
        SolveResult result = solver.solve(Fixtures.times(a, exact), x);
        assertThat(x).containsExactly(exact, within(1e-7));
        return result;
    }

    /** The Krylov spaces are the same, so only the norm that ends the iteration differs. */
    @ParameterizedTest
    @CsvSource({
        "diffusion3d:14, ic0, cg",
        "diffusion3d:14, ssor, cg",
        "poisson2d:40, cif, cg",
        "convection3d:12, ilu0, fgmres"
    })
    void takesAboutTheIterationsOfThePlainMethod(String model, String preconditioner, String method) {
        SparseMatrix a = Models.matrix(model);
        try (Solver fused = solver(a, "precond=" + preconditioner);
                Solver plain = solver(a, "precond=" + preconditioner + " solver=" + method)) {
            assertThat(assertSolves(fused, a).iterations())
                    .isCloseTo(assertSolves(plain, a).iterations(), within(5));
            assertThat(fused.explain().methodReason()).contains("Eisenstat");
            assertThat(plain.explain().methodReason()).doesNotContain("Eisenstat");
        }
    }

    @Test
    void isNotUsedWhereEliminationChangesTheTriangles() {
        SparseMatrix a = new Mesh(1, 6, 6, 6).diffusion();
        try (Solver solver = solver(a, "precond=ic0")) {
            assertSolves(solver, a);
            assertThat(solver.explain().methodReason()).doesNotContain("Eisenstat");
        }
    }

    @Test
    void givesWayOnceTheMatrixHasOtherValuesThanTheFactors() {
        SparseMatrix a = Models.matrix("poisson2d:30");
        SparseMatrix shifted = Fixtures.scaled(a, 1, 0.3);
        try (Solver solver = solver(a, "precond=ic0")) {
            assertSolves(solver, a);
            solver.update(shifted);
            assertSolves(solver, shifted);
            assertThat(solver.explain().methodReason()).doesNotContain("Eisenstat");
        }
    }
}
