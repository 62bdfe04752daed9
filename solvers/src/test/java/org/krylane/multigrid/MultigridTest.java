package org.krylane.multigrid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Preconditioner;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.kernels.matrix.Grid;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class MultigridTest {
    private static int iterations(String model, String options) {
        return iterations(Models.matrix(model), options);
    }

    private static int iterations(SparseMatrix a, String options) {
        return Fixtures.converge(a, options).iterations();
    }

    @ParameterizedTest
    @CsvSource({
        "poisson3d:32, 7",
        "poisson3d:31x47x13, 9",
        "poisson3d:101x37x3, 9",
        "neumann3d:2x2x600, 16",
        "poisson2d:257x131, 9",
        "neumann3d:33, 9",
        "neumann3d:200x90x1, 9",
        "diffusion3d:48, 9",
        "anisotropic3d:48, 9",
        "jumps3d:48, 22",
        "convection3d:48, 16"
    })
    void theDefaultTakesFewIterationsOnAnyGrid(String model, int most) {
        SolveResult result = Fixtures.converge(Models.matrix(model), "");
        assertThat(result.preconditioner()).isEqualTo("amg");
        assertThat(result.iterations()).isLessThanOrEqualTo(most + 2); // a cycle alone is cheaper, and gains less
        assertThat(iterations(model, model.startsWith("convection") ? "solver=fgmres" : "solver=fcg"))
                .isLessThanOrEqualTo(most);
    }

    @Test
    void aWideStencilIsCoarsenedToo() {
        assertThat(3 * iterations(allNeighboursAlike(40), ""))
                .isLessThanOrEqualTo(4 * iterations(allNeighboursAlike(20), ""));
    }

    /** The 27-point stencil in which every coupling is a 26th of the diagonal. */
    private static SparseMatrix allNeighboursAlike(int n) {
        SparseMatrix.Builder entries = SparseMatrix.builder(n * n * n, n * n * n);
        for (int cell = 0; cell < n * n * n; cell++) {
            for (int k = 0; k < 27; k++) {
                int[] at = {cell % n + k % 3 - 1, cell / n % n + k / 3 % 3 - 1, cell / n / n + k / 9 - 1};
                if (Arrays.stream(at).allMatch(position -> position >= 0 && position < n)) {
                    entries.add(cell, (at[2] * n + at[1]) * n + at[0], k == 13 ? 26 : -1);
                }
            }
        }
        return entries.build();
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson3d", "diffusion3d", "neumann3d"})
    void iterationsStayFlatAsTheGridGrows(String model) {
        assertThat(3 * iterations(model + ":96", "")).isLessThanOrEqualTo(4 * iterations(model + ":32", ""));
    }

    @Test
    @Tag("full")
    void iterationsStayFlatUpTo256Cubed() {
        SparseMatrix a = Models.matrix("poisson3d:256");
        double[] x = new double[a.rows()];
        try (Solver solver = Solver.builder(a).build()) {
            SolveResult result = solver.solve(Fixtures.random(x.length, 1), x);
            assertThat(result.converged()).isTrue();
            assertThat(3 * result.iterations())
                    .isLessThanOrEqualTo(4
                            * Fixtures.converge(Models.matrix("poisson3d:32"), Fixtures.random(32_768, 1), "")
                                    .iterations());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-11, 1e-6, 1e-3, 0.1})
    void aReactionTermIsNotMistakenForDiffusion(double shift) {
        assertThat(iterations(Fixtures.scaled(Models.matrix("neumann3d:40"), 1, shift), "precond=amg"))
                .isLessThanOrEqualTo(16);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void obstaclesAndBoundaryRowsOfTheIdentityCostLittle(boolean symmetric) {
        Grid grid = new Grid(40, 40, 40);
        IntPredicate fixed = cell -> grid.coordinate(cell, 0) == 0
                || grid.coordinate(cell, 2) == 39
                || Math.hypot(grid.coordinate(cell, 0) - 17, grid.coordinate(cell, 1) - 22) < 7.5;
        assertThat(iterations(Fixtures.withFixedValues(Models.matrix("neumann3d:40"), fixed, symmetric), ""))
                .isLessThanOrEqualTo(14);
    }

    @Test
    void aShuffledMatrixNeedsNoGrid() {
        assertThat(iterations(Fixtures.shuffled(Models.matrix("diffusion3d:44"), false), ""))
                .isLessThanOrEqualTo(24);
    }

    @Test
    void manyFloatingPartsOfDifferentScalesAreAllSolved() {
        SparseMatrix[] parts = new SparseMatrix[60];
        Arrays.setAll(
                parts,
                i -> Fixtures.scaled(Models.matrix("neumann3d:" + (1 + i % 7) + "x3x" + (1 + i % 5)), 0.1 + i, 0));
        for (String coarsening : List.of("pairwise", "classical", "smoothed")) {
            assertThat(iterations(Fixtures.disconnected(parts), "precond=amg coarsening=" + coarsening))
                    .isLessThanOrEqualTo(20);
        }
    }

    @Test
    void rigidBodyModesMakeElasticityEasy() {
        Cantilever beam = new Cantilever(160, 16);
        Preconditioner.Multigrid blocks = Preconditioner.amg().blockSize(2);
        int translationsOnly = beam.iterations(blocks);
        int rigid = beam.iterations(blocks.nearNullVectors(beam.rigidBodyModes()));
        assertThat(rigid).isLessThanOrEqualTo(22).isLessThan(translationsOnly * 2 / 3);
        assertThat(beam.iterations(Preconditioner.auto())).isPositive();
    }

    @Test
    void incompleteFactorisationNeedsItsInnerStepsToStayFlat() {
        String options = "solver=fcg precond=mif ";
        assertThat(iterations("poisson3d:31", options + "levels=2")).isLessThanOrEqualTo(22);
        assertThat(iterations("poisson3d:63", options)).isLessThanOrEqualTo(24);
        assertThat(iterations("poisson3d:63", options + "steps=1")).isGreaterThan(40);
    }

    @Test
    void theUzawaTypeRecursionStaysFlat() {
        for (String size : List.of("63", "100x77", "255")) {
            assertThat(iterations("poisson2d:" + size, "precond=uzawa-mg")).isLessThanOrEqualTo(14);
        }
    }

    @Test
    void algorithmOneTakesAboutFiveStationaryIterations() {
        for (String model : List.of("poisson2d:64", "neumann3d:129x129x1", "poisson2d:256")) {
            assertThat(iterations(model, "solver=richardson precond=illu-mg")).isLessThanOrEqualTo(6);
        }
    }

    /** A plane-stress beam of square bilinear elements, clamped at one end. */
    private static final class Cantilever {
        private final int length;
        private final SparseMatrix stiffness;

        Cantilever(int length, int height) {
            this.length = length;
            SparseMatrix.Builder builder = SparseMatrix.builder(2 * length * (height + 1), 2 * length * (height + 1));
            for (int element = 0; element < length * height; element++) {
                for (int p = 0; p < 8; p++) {
                    for (int q = 0; q < 8; q++) {
                        int row = unknown(element, p);
                        int column = unknown(element, q);
                        builder = row < 0 || column < 0 ? builder : builder.add(row, column, elementEntry(p, q));
                    }
                }
            }
            stiffness = builder.build();
        }

        private int unknown(int element, int local) {
            int x = element % length + (local / 2 & 1) - 1;
            return x < 0 ? -1 : 2 * ((element / length + local / 4) * length + x) + local % 2;
        }

        /** Two-point Gauss quadrature of the strain energy, with Poisson's ratio 0.3. */
        private static double elementEntry(int p, int q) {
            double sum = 0;
            for (int point = 0; point < 4; point++) {
                double[] e = strain(p, point);
                double[] f = strain(q, point);
                sum += e[0] * f[0] + e[1] * f[1] + 0.3 * (e[0] * f[1] + e[1] * f[0]) + 0.35 * e[2] * f[2];
            }
            return sum;
        }

        private static double[] strain(int local, int point) {
            int sx = 2 * (local / 2 & 1) - 1;
            int sy = 2 * (local / 4) - 1;
            double dx = sx * (1 + sy * (2 * (point / 2) - 1) / Math.sqrt(3));
            double dy = sy * (1 + sx * (2 * (point % 2) - 1) / Math.sqrt(3));
            return local % 2 == 0 ? new double[] {dx, 0, dy} : new double[] {0, dy, dx};
        }

        double[][] rigidBodyModes() {
            double[][] modes = new double[3][stiffness.rows()];
            for (int i = 0; i < stiffness.rows(); i++) {
                modes[i % 2][i] = 1;
                modes[2][i] = i % 2 == 0 ? -(i / 2 / length) : i / 2 % length;
            }
            return modes;
        }

        int iterations(Preconditioner preconditioner) {
            SolveResult result = Fixtures.solve(
                    stiffness,
                    Fixtures.rhs(stiffness),
                    Solver.builder(stiffness).preconditioner(preconditioner));
            assertThat(result.converged()).isTrue();
            return result.iterations();
        }
    }

    /**
     * Cells that grow away from a cross, so that each axis is the strong one somewhere, around a block that is cut out.
     */
    @ParameterizedTest
    @CsvSource({"61, 50, 0", "200, 257, 0", "128, 64, 1"})
    void aStretchedFlatGridTakesFewIterations(int nx, int ny, double leak) {
        IntBinaryOperator distance = (i, n) -> 100 * Math.abs(2 * i - n) / n;
        IntPredicate cut = cell -> distance.applyAsInt(cell % nx, nx) < 20 && distance.applyAsInt(cell / nx, ny) < 10;
        SparseMatrix.Builder a = SparseMatrix.builder(nx * ny, nx * ny).add(0, 0, leak);
        Fixtures.forEach(Models.matrix("poisson2d:" + nx + "x" + ny), (i, j, value) -> {
            double aspect = Math.pow(
                    1.05, distance.applyAsInt(Math.min(i, j) / nx, ny) - distance.applyAsInt(Math.min(i, j) % nx, nx));
            double weight = i == j || cut.test(i) || cut.test(j) ? 0 : Math.abs(i - j) == 1 ? aspect : 1 / aspect;
            a.add(i, j, -weight).add(i, i, i == j && cut.test(i) ? 1 : weight);
        });
        assertThat(iterations(a.build(), "precond=amg")).isLessThanOrEqualTo(13);
    }
}
