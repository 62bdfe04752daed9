package org.krylane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.mesh.Mesh;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Known;

class PreparedPreconditionerTest {
    private static double[] apply(PreparedPreconditioner m, double[] r) {
        double[] z = new double[r.length];
        m.apply(r, z);
        return z;
    }

    /** A tridiagonal matrix has no fill, so these are all exact on it. */
    @ParameterizedTest
    @ValueSource(strings = {"ilu0", "ic0", "ilut", "direct"})
    void aFactorisationOfALineIsItsInverseInAnyUnits(String name) {
        SparseMatrix line = Fixtures.scaled(Models.matrix("poisson2d:50x1"), 1, 0.5);
        try (PreparedPreconditioner m = Preconditioner.named(name).setUp(line)) {
            for (double unit : new double[] {1, 3, -2, 1e-100, 1e100}) {
                Known known = Known.of(Fixtures.scaled(line, unit, unit));
                m.update(known.a());
                assertThat(apply(m, known.b())).as("unit " + unit).containsExactly(known.x(), within(1e-5));
            }
        }
    }

    @Test
    void multigridIsASymmetricContractionBeforeAndAfterNewValues() {
        for (SparseMatrix a : new SparseMatrix[] {Models.matrix("diffusion3d:24"), new Mesh(1, 150, 120).diffusion()}) {
            try (PreparedPreconditioner m = Preconditioner.amg().setUp(a)) {
                assertThat(m.isLinear() && m.isSymmetric()).isTrue();
                double[] u = Fixtures.random(a.rows(), 1);
                double[] v = Fixtures.random(a.rows(), 2);
                double uv = Mesh.dot(u, apply(m, v));
                assertThat(Mesh.dot(v, apply(m, u))).isCloseTo(uv, within(1e-4 * Mesh.dot(u, apply(m, u))));
                checkInCg(a, m);
                SparseMatrix changed = Fixtures.scaled(a, 5, 0.01);
                m.update(changed.values());
                checkInCg(changed, m);
            }
        }
    }

    private static void checkInCg(SparseMatrix a, PreparedPreconditioner m) {
        Solver.Builder cg = Solver.builder(a).method(Method.cg()).preconditioner(Preconditioner.of(m));
        assertThat(Known.of(a).solveWith(cg).iterations()).isLessThan(25);
    }

    @Test
    void floatsInsideDoNotLimitTheSizeOfAVector() {
        SparseMatrix a = Models.matrix("diffusion3d:20");
        double[] r = Fixtures.random(a.rows(), 1);
        try (PreparedPreconditioner m = Preconditioner.amg().setUp(a)) {
            double[] tiny = apply(
                    m, Arrays.stream(r).map(value -> Math.scalb(value, -400)).toArray());
            assertThat(Arrays.stream(tiny).map(value -> Math.scalb(value, 400)).toArray())
                    .isEqualTo(apply(m, r));
        }
    }

    @Test
    void aRefusedUpdateLeavesEitherTheOldValuesOrAClearState() {
        double[] r = {2, 4};
        PreparedPreconditioner m = Preconditioner.jacobi().setUp(SparseMatrix.diagonal(2, 8));
        assertThatIllegalArgumentException().isThrownBy(() -> m.update(new double[] {1, Double.NaN}));
        assertThat(apply(m, r)).containsExactly(1, 0.5);
        assertThatIllegalArgumentException().isThrownBy(() -> m.update(new double[] {1, 0}));
        assertThatIllegalStateException().isThrownBy(() -> apply(m, r));
        m.update(new double[] {4, 4});
        assertThat(apply(m, r)).containsExactly(0.5, 1);
        assertThatIllegalArgumentException().isThrownBy(() -> m.apply(r, r));
        m.close();
        assertThatIllegalStateException().isThrownBy(() -> apply(m, r)).withMessageContaining("closed");
    }
}
