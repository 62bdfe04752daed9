package org.krylane.precond;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.catalog.Catalog;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.models.Models;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;
import org.krylane.recipe.Recipe;
import org.krylane.testing.Fixtures;

class PreconditionersTest {
    private static final SparseMatrix FLOW = Models.matrix("convection3d:5x4x3");

    private static Operator setUp(SparseMatrix a, String name, String options) {
        Recipe<PreconditionerFactory> recipe = Catalog.preconditioner(name);
        for (Map.Entry<String, String> option : Fixtures.options(options).entrySet()) {
            recipe = recipe.with(option.getKey(), option.getValue());
        }
        return PreconditionerFactory.setUp(recipe, Normalisation.of(Team.SERIAL, StoredMatrix.csrOf(a)));
    }

    private static double[] apply(Operator m, double[] r) {
        double[] z = new double[r.length];
        m.apply(r, z);
        return z;
    }

    @ParameterizedTest
    @ValueSource(strings = {"ilu0", "ic0", "cif", "ilut", "lu", "lines", "illu"})
    void factorisationsAreExactWhereThereIsNoFill(String name) {
        SparseMatrix a = Models.matrix("diffusion3d:200x1x1");
        assertThat(Fixtures.converge(a, "solver=bicgstab precond=" + name).iterations())
                .isOne();
    }

    @Test
    void ssorIsAForwardAndABackwardSweep() {
        double[][] a = Fixtures.toDense(FLOW);
        double[] r = Fixtures.random(a.length, 1);
        double[] expected = new double[a.length];
        for (int step = 0; step < 2 * a.length; step++) {
            int i = step < a.length ? step : 2 * a.length - 1 - step;
            expected[i] += 1.4 * (r[i] - Fixtures.times(FLOW, expected)[i]) / a[i][i];
        }
        assertThat(apply(setUp(FLOW, "ssor", "omega=1.4"), r)).containsExactly(expected, within(1e-13));
    }

    @ParameterizedTest
    @CsvSource({"cif, theta=1", "mif, theta=1 steps=1", "spai, theta=1"})
    void fullCompensationKeepsTheRowSums(String name, String options) {
        SparseMatrix a = Models.matrix("diffusion3d:11x10x9");
        double[] ones = DoubleStream.generate(() -> 1).limit(a.rows()).toArray();
        Operator m = setUp(a, name, options);
        double[] roundTrip =
                name.equals("spai") ? Fixtures.times(a, apply(m, ones)) : apply(m, Fixtures.times(a, ones));
        assertThat(roundTrip).containsExactly(ones, within(1e-7));
    }

    @Test
    void noCompensationOnAGridIsIlu0() {
        double[] r = Fixtures.random(FLOW.rows(), 1);
        assertThat(apply(setUp(FLOW, "cif", "theta=0"), r))
                .containsExactly(apply(setUp(FLOW, "ilu0", ""), r), within(1e-14));
    }

    @Test
    void eachColumnOfSpaiMeetsItsNormalEquations() {
        Operator m = setUp(FLOW, "spai", "");
        double[][] a = Fixtures.toDense(FLOW);
        for (int j = 0; j < a.length; j++) {
            double[] unit = new double[a.length];
            unit[j] = 1;
            double[] column = apply(m, unit);
            double[] image = Fixtures.times(FLOW, column);
            for (int k = 0; k < a.length; k++) {
                int at = k;
                double gradient = IntStream.range(0, a.length)
                        .mapToDouble(i -> a[i][at] * (image[i] - unit[i]))
                        .sum();
                assertThat(a[k][j] == 0 ? column[k] : gradient).isCloseTo(0, within(1e-13));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ssor",
                "ic0",
                "cif",
                "spai",
                "lines",
                "illu",
                "illu-mg",
                "uzawa-mg cycle=w",
                "mif linear=true",
                "amg linear=true coarsening=pairwise",
                "amg coarsening=smoothed smoother=chebyshev linear=true",
                "amg coarsening=classical",
                "amg linear=true",
                "lu"
            })
    void aSymmetricMatrixGetsASymmetricPositivePreconditioner(String recipe) {
        SparseMatrix a = Models.matrix("diffusion3d:170x150x1");
        String[] words = (recipe + " ").split(" ", 2);
        Operator m = setUp(a, words[0], words[1]);
        Space space = new Space(Team.SERIAL, a.rows());
        double[] u = Fixtures.random(a.rows(), 1);
        double[] v = Fixtures.random(a.rows(), 2);
        double energy = space.dot(u, apply(m, u));
        assertThat(m.isSymmetric() && m.isLinear()).isTrue();
        assertThat(energy).isPositive();
        assertThat(space.dot(u, apply(m, v))).isCloseTo(space.dot(v, apply(m, u)), within(1e-6 * energy));
    }

    @Test
    void pivotsThatVanishOrTurnNegativeAreShiftedAndReported() {
        SparseMatrix zeroPivot = Fixtures.dense(new double[] {1, 1, 0}, new double[] {1, 1, 1}, new double[] {0, 1, 3});
        assertThat(Fixtures.converge(zeroPivot, "solver=gmres precond=ilu0").notes())
                .anyMatch(note -> note.contains("shifted 1 zero pivots"));
        SparseMatrix kershaw = Fixtures.dense(
                new double[] {3, -2, 0, 2}, new double[] {-2, 3, -2, 0}, new double[] {0, -2, 3, -2}, new double[] {
                    2, 0, -2, 3
                });
        assertThat(Fixtures.converge(kershaw, "solver=cg precond=ic0").notes())
                .anyMatch(note -> note.contains("ic0 shifted the diagonal"));
    }

    @Test
    void linesFindTheStrongAxis() {
        SparseMatrix a = Models.matrix("anisotropic3d:20");
        assertThat(Fixtures.converge(a, "precond=lines").iterations())
                .isEqualTo(Fixtures.converge(a, "precond=lines axis=x").iterations())
                .isLessThan(Fixtures.converge(a, "precond=lines axis=z").iterations() / 3);
    }
}
